#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>

namespace rookery::workbook {

/// As it would come from a text file: valid UTF-8, composed and trimmed, with plain line ends.
std::string clean_text(std::string_view text);

/// Text that cannot be taken for grouped thousands: 1.234 becomes 1.2340.
std::string plain_text(double value);

/// A length of time or a time of day, as "08:30:00".
std::string clock_text(double days);

/// A date that is stored as "2001-06-30T08:30:00", in the form that other dates are given.
std::string iso_date_text(std::string_view stored);

inline std::string truth_text(bool value) { return value ? "TRUE" : "FALSE"; }

/// What a number format makes of a number. A percentage is a number: 12% is stored, and read, as 0.12.
enum class Shown : std::uint8_t { number, date, date_and_time, time, duration };

/// Excel's number formats and calendar, which xls and xlsx share.
class NumberFormats {
 public:
  void define(std::size_t format, std::string_view code);
  void count_from_1904(bool from_1904) { from_1904_ = from_1904; }

  /// Dates are written as 2001-06-30, whatever the format's own order.
  [[nodiscard]] std::string text(double value, std::size_t format) const;

 private:
  [[nodiscard]] std::string date_text(std::int64_t day) const;

  std::map<std::size_t, Shown> defined_;
  bool from_1904_ = false;
};

}  // namespace rookery::workbook
