#include "base/text.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numeric>

namespace rookery {
namespace {

constexpr std::array<std::string_view, 4> wide_spaces{"\u00A0", "\u202F", "\u200B", "\uFEFF"};

constexpr bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; }

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
    while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
    if (text.empty() || (is_digit(text.front()) && is_digit(text.back()))) break;
    for (const std::string_view space : wide_spaces) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::string ascii_lower(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find(separator), text.size());
    if (const std::string_view part = trimmed(text.substr(0, end)); !part.empty()) parts.emplace_back(part);
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return parts;
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
  return fmt::format("{}", fmt::join(parts, separator));
}

std::string listed(const std::vector<std::string>& items, std::size_t most) {
  if (items.size() < 2) return items.empty() ? "" : items.front();
  const bool cut = items.size() > most;
  const auto last = items.begin() + static_cast<std::ptrdiff_t>(cut ? most : items.size() - 1);
  return fmt::format("{} and {}", fmt::join(items.begin(), last, ", "),
                     cut ? fmt::format("{} more", items.size() - most) : items.back());
}

std::string in_quotes(std::string_view text) {
  std::size_t length = 60;
  if (text.size() <= length) return fmt::format("\"{}\"", text);
  while (length > 0 && (static_cast<unsigned char>(text[length]) & 0xC0U) == 0x80U) --length;
  return fmt::format("\"{}…\"", text.substr(0, length));
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::optional<double> parse_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size() || !std::isfinite(value)) return std::nullopt;
  return value;
}

std::string exact_text(double value) { return fmt::format("{}", value == 0 ? 0.0 : value); }

std::string time_text(double time) { return rounded_text(time, 8); }

double rounded(double value, int digits) {
  return parse_number(fmt::format("{:.{}g}", value, digits)).value_or(value);
}

std::string rounded_text(double value, int digits) {
  if (std::isnan(value)) return "";
  const double size = std::abs(value);
  if (size != 0 && (size < 1e-4 || size >= 1e10)) return fmt::format("{:.{}g}", value, digits);
  return exact_text(rounded(value, digits));
}

std::string percent_text(double probability) {
  if (std::isnan(probability)) return "";
  if (probability < 0.001) return "<0.1%";
  if (probability > 0.999) return ">99.9%";
  return fmt::format("{:.{}f}%", 100 * probability, probability < 0.0195 || probability > 0.9805 ? 1 : 0);
}

std::string suggestion(std::string_view name, const std::vector<std::string>& known) {
  if (known.empty()) return "";
  const std::string wanted = ascii_lower(name.substr(0, 100));
  const auto nearest = std::ranges::min_element(known, {}, [&](const std::string& candidate) {
    const std::string lower = ascii_lower(candidate.substr(0, 100));
    const bool overlaps =
        wanted.size() > 2 && lower.size() > 2 &&
        (lower.find(wanted) != std::string::npos || wanted.find(lower) != std::string::npos);
    const std::size_t distance = edit_distance(wanted, lower);
    return overlaps ? 1.5 - 1.0 / static_cast<double>(1 + distance) : static_cast<double>(distance);
  });
  return fmt::format(" Did you mean {}?", in_quotes(*nearest));
}

}  // namespace rookery
