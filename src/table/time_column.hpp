#pragma once

#include "table/table.hpp"
#include "table/times.hpp"

namespace rookery {

enum class SeasonYear { start, end };

constexpr auto names_of(SeasonYear /*tag*/) {
  return std::to_array<Named<SeasonYear>>(
      {{SeasonYear::start, "start", "The year it starts"}, {SeasonYear::end, "end", "The year it ends"}});
}

enum class DateUnit { year, month, day };

constexpr auto names_of(DateUnit /*tag*/) {
  return std::to_array<Named<DateUnit>>({{DateUnit::year, "year", "Years"},
                                         {DateUnit::month, "month", "Months"},
                                         {DateUnit::day, "day", "Days"}});
}

/// How the time column becomes numbers and steps. What is left unset is worked out from the column.
struct TimeOptions {
  std::optional<double> step{};
  std::optional<SeasonYear> season_year{};
  std::optional<DateUnit> date_unit{};
  /// The month, from 1, in which a year of dates begins. With 7, December and the next January are one
  /// winter.
  std::optional<int> first_month{};

  bool operator==(const TimeOptions&) const = default;
};

struct Times {
  std::vector<double> values;
  /// The length of one model step, in the units of `values`.
  double step = 1;
  /// Some lie between the steps.
  bool are_between_steps = false;
};

/// Puts day and month right if some date shows their order, and says whether one did.
bool settle_order(std::vector<Date>& dates);

/// For counts that are made about New Year: a month in the middle of the part of the year that has none.
std::optional<int> first_month_of_winters(const std::vector<Date>& dates);

/// The times of `rows`, each a whole number of steps from the first. Errors and notes go to `problems`.
/// Counts may lie between the steps if the column `harvests` has its values on them.
Times read_times(const Table& table, std::size_t column, const std::vector<std::size_t>& rows,
                 const TimeOptions& options, Problems& problems, std::optional<std::size_t> harvests = {});

}  // namespace rookery
