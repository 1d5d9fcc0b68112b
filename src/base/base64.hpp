#pragma once

#include <optional>
#include <span>
#include <string>

/// As RFC 4648 has it, with padding and without line breaks.
namespace rookery {

std::string to_base64(std::span<const std::byte> bytes);
/// Nothing if the text is not base 64.
std::optional<std::string> from_base64(std::string_view text);

}  // namespace rookery
