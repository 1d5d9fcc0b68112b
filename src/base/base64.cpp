#include "base/base64.hpp"

#include <algorithm>
#include <array>

namespace rookery {
namespace {

constexpr std::string_view base64_digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

}  // namespace

std::string to_base64(std::span<const std::byte> bytes) {
  std::string text((bytes.size() + 2) / 3 * 4, '=');
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    const std::size_t count = std::min<std::size_t>(3, bytes.size() - at);
    unsigned bits = 0;
    for (std::size_t k = 0; k < count; ++k) bits |= std::to_integer<unsigned>(bytes[at + k]) << (16 - 8 * k);
    for (std::size_t k = 0; k <= count; ++k) text[at / 3 * 4 + k] = base64_digits[bits >> (18 - 6 * k) & 63U];
  }
  return text;
}

std::optional<std::string> from_base64(std::string_view text) {
  if (text.size() % 4 != 0) return std::nullopt;
  for (int padding = 0; padding < 2 && text.ends_with('='); ++padding) text.remove_suffix(1);
  std::array<unsigned, 256> values{};
  values.fill(64);
  for (unsigned value = 0; value < 64; ++value)
    values[static_cast<unsigned char>(base64_digits[value])] = value;
  std::string bytes(text.size() * 3 / 4, '\0');
  unsigned bits = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const unsigned value = values[static_cast<unsigned char>(text[at])];
    if (value == 64) return std::nullopt;
    bits = bits << 6U | value;
    if (at % 4 > 0) bytes[at * 3 / 4] = static_cast<char>(bits >> (6 - 2 * (at % 4)));
  }
  return bytes;
}

}  // namespace rookery
