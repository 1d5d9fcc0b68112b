#pragma once

#include <fmt/format.h>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

/// What is needed to write a message, fmt included.
namespace rookery {

/// Without white space at the ends, no-break and zero-width spaces included.
std::string_view trimmed(std::string_view text);
std::string ascii_lower(std::string_view text);
std::vector<std::string> split(std::string_view text, char separator);
std::string join(const std::vector<std::string>& parts, std::string_view separator);
/// "a, b and c", cut short after `most` items.
std::string listed(const std::vector<std::string>& items, std::size_t most = 8);
/// In quotation marks and cut to a length that suits a message.
std::string in_quotes(std::string_view text);
/// "1 row", "3 rows".
std::string counted(std::size_t count, std::string_view noun);

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
/// An ASCII letter, or a byte of a character beyond ASCII.
constexpr bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || static_cast<unsigned char>(c) >= 0x80;
}

/// A finite number with a decimal point, whatever the locale.
std::optional<double> parse_number(std::string_view text);
/// The shortest text that reads back as `value`.
std::string exact_text(double value);
/// For reading: `digits` significant figures, with an exponent only for extreme values.
std::string rounded_text(double value, int digits = 3);
/// A year or another time, in full.
std::string time_text(double time);
double rounded(double value, int digits);
/// A probability as a percentage that never rounds to a false 0% or 100%.
std::string percent_text(double probability);

/// ` Did you mean "x"?` for the nearest of `known`, or nothing if there are none.
std::string suggestion(std::string_view name, const std::vector<std::string>& known);

}  // namespace rookery
