#pragma once

#include <optional>
#include <string_view>

namespace rookery {

/// The first year of a season such as 1998/99 or 1998-1999.
std::optional<int> parse_season(std::string_view cell);

struct Date {
  int year = 0;
  int month = 1;
  int day = 1;
  /// Written as two numbers before the year, which were taken as day then month. Either may then be invalid
  /// as such: the column as a whole decides the order.
  bool order_unknown = false;
};

/// A date with a four-digit year, in numbers or with the month's name. A time of day is ignored.
std::optional<Date> parse_date(std::string_view cell);

/// A whole number that could be a calendar year, or a season's first year.
std::optional<int> parse_year(std::string_view cell);

}  // namespace rookery
