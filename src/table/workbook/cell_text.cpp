#include "table/workbook/cell_text.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>

#include "base/text.hpp"
#include "table/encoding.hpp"

namespace rookery::workbook {
namespace {

constexpr double seconds_per_day = 86'400;
/// The years 1 to 9999. LibreOffice stores a date before 1900 as a negative number.
constexpr double first_serial = -693'593;
constexpr double last_serial = 2'958'465;

struct BuiltInFormats {
  std::size_t first;
  std::size_t last;
  Shown shown;
};

// Those from 27 to 58 are East Asian, and those from 71 Thai. A few are dates in one country and times in
// another, which the size of the number then tells apart.
constexpr std::array<BuiltInFormats, 17> built_in_formats{{{14, 17, Shown::date},
                                                           {18, 21, Shown::time},
                                                           {22, 22, Shown::date_and_time},
                                                           {27, 31, Shown::date},
                                                           {32, 33, Shown::time},
                                                           {34, 36, Shown::date},
                                                           {45, 45, Shown::time},
                                                           {46, 46, Shown::duration},
                                                           {47, 47, Shown::time},
                                                           {50, 58, Shown::date},
                                                           {71, 74, Shown::date},
                                                           {75, 76, Shown::time},
                                                           {77, 77, Shown::date_and_time},
                                                           {78, 78, Shown::time},
                                                           {79, 79, Shown::duration},
                                                           {80, 80, Shown::time},
                                                           {81, 81, Shown::date}}};

Shown shown_by_built_in(std::size_t format) {
  for (const auto& [first, last, shown] : built_in_formats) {
    if (format >= first && format <= last) return shown;
  }
  return Shown::number;
}

/// The first section of a format code without its literal text, colours and locale. An elapsed time, such as
/// [h], leaves its bracket.
std::string placeholders_of(std::string_view code) {
  std::string kept;
  for (std::size_t i = 0; i < code.size() && code[i] != ';'; ++i) {
    const char c = code[i];
    if (c == '\\' || c == '_' || c == '*') {
      ++i;
    } else if (c == '"' || c == '[') {
      const std::size_t end = std::min(code.find(c == '[' ? ']' : c, i + 1), code.size());
      const std::string_view inside = code.substr(i + 1, end - i - 1);
      if (c == '[' && !inside.empty() && inside.find_first_not_of("hms") == std::string_view::npos)
        kept += '[';
      i = end;
    } else {
      kept += c;
    }
  }
  return kept;
}

Shown shown_by_code(std::string_view code) {
  const std::string letters = placeholders_of(ascii_lower(code));
  const auto has = [&](std::string_view word) { return letters.find(word) != std::string::npos; };
  const auto has_any = [&](std::string_view of) { return letters.find_first_of(of) != std::string::npos; };
  if (has("[")) return Shown::duration;
  const bool has_digits = has_any("#?") || (has("0") && !has("s.0") && !has("s,0"));
  if (has_digits || has("general") || has("standard")) return Shown::number;
  if (has_any("hs")) return has_any("yd") ? Shown::date_and_time : Shown::time;
  return has_any("ymd") ? Shown::date : Shown::number;
}

}  // namespace

std::string clean_text(std::string_view text) {
  std::string plain;
  plain.reserve(text.size());
  char before = 0;
  for (const char c : text) {
    if (c == '\r') {
      plain += '\n';
    } else if (c != '\n' || before != '\r') {
      plain += c == '\0' ? ' ' : c;
    }
    before = c;
  }
  return composed(as_valid_utf8(trimmed(plain)));
}

std::string plain_text(double value) {
  if (!std::isfinite(value)) return "#NUM!";
  constexpr int digits_shown = 15;  // by a spreadsheet itself
  const std::string text = exact_text(rounded(value, digits_shown));
  const std::size_t point = text.find('.');
  const bool looks_grouped = point != std::string::npos && text.size() - point == 4 && std::abs(value) >= 1 &&
                             std::abs(value) < 1000;
  return looks_grouped ? text + "0" : text;
}

std::string clock_text(double days) {
  if (!(std::abs(days) <= last_serial)) return plain_text(days);
  const std::int64_t seconds = std::llround(std::abs(days) * seconds_per_day);
  return fmt::format("{}{:02}:{:02}:{:02}", days < 0 ? "-" : "", seconds / 3600, seconds / 60 % 60,
                     seconds % 60);
}

std::string iso_date_text(std::string_view stored) {
  const std::size_t mark = stored.find('T');
  if (mark == std::string_view::npos) return clean_text(stored);
  const std::string_view date = stored.substr(0, mark);
  const std::string_view time = stored.substr(mark + 1, std::string_view("08:30:00").size());
  return clean_text(time == "00:00:00" ? std::string(date) : fmt::format("{} {}", date, time));
}

void NumberFormats::define(std::size_t format, std::string_view code) {
  if (!code.empty()) defined_[format] = shown_by_code(code);
}

std::string NumberFormats::text(double value, std::size_t format) const {
  const auto defined = defined_.find(format);
  const Shown shown = defined == defined_.end() ? shown_by_built_in(format) : defined->second;
  const bool in_calendar = value >= first_serial && value < last_serial + 1;
  if (shown == Shown::number || !in_calendar) return plain_text(value);
  const bool has_no_day = shown == Shown::time ? value < 1 : value >= 0 && value < 1 && !from_1904_;
  if (shown == Shown::duration || has_no_day) return clock_text(value);
  // Arithmetic leaves midnight a hair short, which must not become the day before.
  const double moment = std::round(value * seconds_per_day) / seconds_per_day;
  const double day = std::floor(moment);
  const std::string date = date_text(static_cast<std::int64_t>(day));
  return shown == Shown::date || moment == day ? date : date + " " + clock_text(moment - day);
}

std::string NumberFormats::date_text(std::int64_t day) const {
  using namespace std::chrono;
  // Excel counts a 29th of February in 1900, which had none.
  constexpr std::int64_t false_leap_day = 60;
  if (!from_1904_ && day == false_leap_day) return "1900-02-29";
  if (!from_1904_ && day > 0 && day < false_leap_day) ++day;
  const sys_days origin = from_1904_ ? 1904y / 1 / 1 : 1899y / 12 / 30;
  const year_month_day date(origin + days(day));
  return fmt::format("{:04}-{:02}-{:02}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                     static_cast<unsigned>(date.day()));
}

}  // namespace rookery::workbook
