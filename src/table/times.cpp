#include "table/times.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "base/text.hpp"
#include "table/encoding.hpp"

namespace rookery {
namespace {

std::optional<int> digits_as_number(std::string_view text, std::size_t least, std::size_t most) {
  if (text.size() < least || text.size() > most) return std::nullopt;
  int value = 0;
  for (const char c : text) {
    if (!is_digit(c)) return std::nullopt;
    value = 10 * value + (c - '0');
  }
  return value;
}

std::optional<int> four_digit_year(std::string_view text) {
  const std::optional<int> year = digits_as_number(text, 4, 4);
  return year && *year >= 1500 && *year <= 2200 ? year : std::nullopt;
}

std::optional<int> month_named(std::string_view word) {
  static const std::array<std::string_view, 12> names{
      "january janvier januar enero gennaio janeiro januari",
      "february fevrier februar febrero febbraio fevereiro februari",
      "march mars marz marzo marco maart mrz",
      "april avril abril aprile",
      "may mai mayo maggio maio mei maj",
      "june juin juni junio giugno junho",
      "july juillet juli julio luglio julho",
      "august aout agosto augustus",
      "september septembre septiembre settembre setembro",
      "october octobre oktober octubre ottobre outubro",
      "november novembre noviembre novembro",
      "december decembre dezember diciembre dicembre dezembro"};
  if (word.size() < 3 || !is_letter(word.front())) return std::nullopt;
  const std::string start = folded(word);
  for (std::size_t month = 0; month < names.size() && start.size() >= 3; ++month) {
    for (const std::string& name : split(names.at(month), ' ')) {
      if (name.starts_with(start)) return static_cast<int>(month) + 1;
    }
  }
  return std::nullopt;
}

/// The parts of a date, without its time of day.
std::vector<std::string> date_parts(std::string_view cell) {
  if (const std::size_t colon = cell.find(':'); colon != std::string_view::npos) {
    const std::size_t end = cell.find_last_of(" T", colon);
    const bool clock_follows =
        end != std::string_view::npos && colon - end <= 3 &&
        cell.find_first_not_of("0123456789:.+- ZAPMUTCGapm", colon) == std::string_view::npos;
    if (!clock_follows) return {};
    cell = cell.substr(0, end);
  }
  std::string spaced(cell);
  const bool has_word = std::ranges::any_of(cell, is_letter);
  for (char& c : spaced) {
    if (c == ' ' && !has_word) return {};
    if (c == '-' || c == '/' || c == '.' || (c == ',' && has_word)) c = ' ';
  }
  return split(spaced, ' ');
}

}  // namespace

std::optional<int> parse_season(std::string_view cell) {
  const std::optional<int> first = four_digit_year(cell.substr(0, 4));
  if (!first) return std::nullopt;
  const std::string_view rest = trimmed(cell.substr(4));
  for (const std::string_view dash : {"/", "-", "–", "_"}) {
    if (!rest.starts_with(dash)) continue;
    const std::string_view second = trimmed(rest.substr(dash.size()));
    const int modulus = std::array{1, 10, 100, 1, 10000}.at(std::min<std::size_t>(second.size(), 4));
    if (modulus > 1 && digits_as_number(second, 1, 4) == (*first + 1) % modulus) return first;
  }
  return std::nullopt;
}

std::optional<Date> parse_date(std::string_view cell) {
  if (cell.size() > 40 || parse_number(cell)) return std::nullopt;
  std::vector<std::string> parts = date_parts(cell);
  if (parts.size() < 2 || parts.size() > 3) return std::nullopt;
  const bool year_first = four_digit_year(parts.front()).has_value();
  const std::optional<int> year = four_digit_year(year_first ? parts.front() : parts.back());
  if (!year) return std::nullopt;
  parts.erase(year_first ? parts.begin() : parts.end() - 1);
  if (parts.size() == 1) parts.emplace(year_first ? parts.end() : parts.begin(), "1");
  const bool day_is_written = date_parts(cell).size() == 3;

  const bool month_leads = year_first || month_named(parts[0]);
  const std::string& month_part = parts[month_leads ? 0 : 1];
  const std::optional<int> named = month_named(month_part);
  const int month = named ? *named : digits_as_number(month_part, 1, 2).value_or(0);
  const int day = digits_as_number(parts[month_leads ? 1 : 0], 1, 2).value_or(0);
  const bool order_unknown = !year_first && !named && day_is_written;
  const bool valid =
      month >= 1 && day >= 1 && std::max(month, day) <= 31 && (month <= 12 || (order_unknown && day <= 12));
  return valid ? std::optional(Date{*year, month, day, order_unknown}) : std::nullopt;
}

std::optional<int> parse_year(std::string_view cell) {
  if (cell.ends_with(".0")) cell.remove_suffix(2);
  return cell.size() == 4 ? four_digit_year(cell) : parse_season(cell);
}

}  // namespace rookery
