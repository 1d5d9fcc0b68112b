#include "table/time_column.hpp"

#include <chrono>
#include <cmath>
#include <set>
#include <utility>

#include "base/text.hpp"
#include "table/encoding.hpp"
#include "table/times.hpp"

namespace rookery {
namespace {

class TimeReader {
 public:
  TimeReader(const Table& table, std::size_t column, const std::vector<std::size_t>& rows, Problems& problems)
      : table_(table), column_(column), rows_(rows), problems_(problems) {}

  Times read(const TimeOptions& options, std::optional<std::size_t> harvests) {
    bool any_date = false;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      if (cell(i).empty()) fail(i, "this row has no time. Fill it in, or leave the row out.");
      if (parse_number(cell(i)) || parse_season(cell(i))) continue;
      if (!parse_date(cell(i))) {
        fail(i, fmt::format("{} is not a time. Write a number, a season such as 1998/99, or a date with a "
                            "four-digit year.",
                            in_quotes(cell(i))));
      }
      any_date = true;
    }
    Times times = any_date ? from_dates(options) : from_numbers(options.season_year);
    if (options.step) times.step = *options.step;
    if (!options.step && first_off_step(times)) times.step = fractional_step(times);
    times.are_between_steps = harvests && has_surveys_between_harvests(times, *harvests);
    if (const std::optional<std::size_t> odd = first_off_step(times); odd && !times.are_between_steps) {
      fail(*odd,
           fmt::format("{} is not a whole number of steps (of {}) from the first time. Round it, or set the "
                       "length of a step (--time-step).",
                       cell(*odd), rounded_text(times.step, 6)));
    }
    warn_of_lone_time(times);
    return times;
  }

 private:
  [[nodiscard]] const std::string& cell(std::size_t i) const { return table_.cell(rows_[i], column_); }

  [[noreturn]] void fail(std::size_t i, std::string message) const {
    throw InputError({table_.problem_at({rows_[i], column_}, std::move(message))});
  }

  void note(std::size_t i, std::string message) {
    problems_.push_back(table_.problem_at({rows_[i], column_}, std::move(message), Severity::note));
  }

  void warn(std::size_t i, std::string message) {
    problems_.push_back(table_.problem_at({rows_[i], column_}, std::move(message), Severity::warning));
  }

  Times from_numbers(std::optional<SeasonYear> season_year) {
    const bool headed_date =
        contains(split("date datum fecha data datetime", ' '), folded(table_.columns[column_].name));
    Times times;
    bool told = season_year.has_value();
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      const std::optional<int> season = parse_season(cell(i));
      const double value =
          season ? *season + (season_year == SeasonYear::end ? 1 : 0) : parse_number(cell(i)).value_or(0);
      if (std::abs(value) > 1e12) fail(i, "this time is too large.");
      if (headed_date && value > 10'000) {
        fail(i,
             fmt::format("{} looks like a date stored as a number. Save the column as dates (2013-08-07) or "
                         "years; or rename it, if it counts steps.",
                         cell(i)));
      }
      if (season && !std::exchange(told, true)) {
        note(i, fmt::format("seasons are dated by the year they start, so {} is {} (--season-year).", cell(i),
                            *season));
      }
      times.values.push_back(value);
    }
    return times;
  }

  Times from_dates(const TimeOptions& options) {
    const std::optional<DateUnit> chosen = options.date_unit;
    std::vector<Date> dates;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      const std::optional<Date> date = parse_date(cell(i));
      const std::optional<int> bare_year =
          chosen.value_or(DateUnit::year) == DateUnit::year && !parse_season(cell(i)) ? parse_year(cell(i))
                                                                                      : std::nullopt;
      if (!date && !bare_year)
        fail(i, fmt::format("{} is not a date, as others in the column are.", in_quotes(cell(i))));
      dates.push_back(date ? *date : Date{*bare_year});
    }
    const bool order_known = settle_order(dates);
    const DateUnit unit = chosen ? *chosen : likely_unit(dates, order_known);
    if (unit != DateUnit::year && !order_known) {
      fail(0,
           fmt::format("{} could be day/month or month/day. Write the dates as 2013-08-07, or count in years "
                       "(--date-unit year).",
                       cell(0)));
    }
    if (!chosen) note(0, fmt::format("dates are counted in whole {}s (--date-unit).", name_of(unit)));
    if (unit == DateUnit::year) assign_years(dates, options, order_known);
    Times times{{}, unit == DateUnit::month ? 1.0 / 12 : 1};
    for (const Date& date : dates) {
      times.values.push_back(unit == DateUnit::day
                                 ? day_number(date)
                                 : date.year + (unit == DateUnit::month ? (date.month - 1) / 12.0 : 0));
    }
    const double origin = unit == DateUnit::day ? std::ranges::min(times.values) - 1 : 0;
    for (double& value : times.values) value -= origin;
    return times;
  }

  /// Gives each date the year that its season is dated by.
  void assign_years(std::vector<Date>& dates, const TimeOptions& options, bool order_known) {
    if (!options.first_month) {
      if (const std::optional<int> month = order_known ? first_month_of_winters(dates) : std::nullopt) {
        warn(0, fmt::format(
                    "the counts were made about New Year, yet are dated by the calendar year, which splits "
                    "each winter in two. Let the year begin in month {0} (--first-month {0}).",
                    *month));
      }
      return;
    }
    if (*options.first_month == 1) return;
    if (!order_known)
      fail(0, fmt::format("{} could be day/month or month/day. Write the dates as 2013-08-07.", cell(0)));
    for (std::size_t i = 0; i < dates.size(); ++i) {
      if (!parse_date(cell(i))) continue;
      dates[i].year +=
          (options.season_year == SeasonYear::end ? 1 : 0) - (dates[i].month < *options.first_month ? 1 : 0);
    }
  }

  /// A mistyped year usually lands far outside the others.
  void warn_of_lone_time(const Times& times) {
    const std::set<double> different(times.values.begin(), times.values.end());
    const std::vector<double> sorted(different.begin(), different.end());
    if (sorted.size() < 4) return;
    const std::size_t last = sorted.size() - 1;
    for (const bool is_last : {false, true}) {
      const double lone = is_last ? sorted[last] : sorted[0];
      const double gap = is_last ? lone - sorted[last - 1] : sorted[1] - lone;
      const double rest = sorted[last] - sorted[0] - gap;
      constexpr double most_usual_gaps = 6;
      if (gap <= rest / 2 || gap <= most_usual_gaps * rest / static_cast<double>(last - 1)) continue;
      const auto i = static_cast<std::size_t>(std::ranges::find(times.values, lone) - times.values.begin());
      warn(i,
           fmt::format("{} lies far from the other times, which run from {} to {}. Is it mistyped?", cell(i),
                       time_text(sorted[is_last ? 0 : 1]), time_text(sorted[is_last ? last - 1 : last])));
    }
  }

  static double day_number(const Date& date) {
    const auto first = std::chrono::year(date.year) / date.month / 1;
    return static_cast<double>(std::chrono::sys_days(first).time_since_epoch().count() + date.day);
  }

  /// Months, for one count a month all year round; otherwise years, whose counts are replicates.
  static DateUnit likely_unit(const std::vector<Date>& dates, bool order_known) {
    std::set<std::array<int, 3>> days;
    std::set<std::array<int, 2>> months;
    std::set<int> years;
    for (const Date& date : dates) {
      days.insert({date.year, date.month, date.day});
      months.insert({date.year, order_known ? date.month : 32 * date.month + date.day});
      years.insert(date.year);
    }
    return days.size() == months.size() && months.size() > 6 * years.size() ? DateUnit::month
                                                                            : DateUnit::year;
  }

  static std::optional<std::size_t> first_off_step(const Times& times) {
    const double first = std::ranges::min(times.values);
    for (std::size_t i = 0; i < times.values.size(); ++i) {
      const double steps = (times.values[i] - first) / times.step;
      // Months written as 1990.08 are within a twentieth of a step.
      if (std::abs(steps - std::round(steps)) > (times.step < 1 ? 0.06 : 1e-6)) return i;
    }
    return std::nullopt;
  }

  /// Several such times are wanted, so that a mistyped one is still refused.
  bool has_surveys_between_harvests(const Times& times, std::size_t harvests) {
    constexpr std::size_t several = 3;
    const double first = std::ranges::min(times.values);
    std::set<double> between;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      if (!first_off_step({{first, times.values[i]}, times.step})) continue;
      if (parse_number(table_.cell(rows_[i], harvests))) return false;
      between.insert(times.values[i]);
    }
    if (between.size() < several) return false;
    note(0, "the harvests set the steps. Counts that lie between two steps are of the size between them.");
    return true;
  }

  /// A usual fraction of the unit, if the times are mostly that far apart; so one mistyped year is not taken
  /// for one.
  double fractional_step(Times times) {
    const std::set<double> different(times.values.begin(), times.values.end());
    for (const double parts : {2, 3, 4, 5, 6, 10, 12}) {
      times.step = 1 / parts;
      const double steps = (*different.rbegin() - *different.begin()) * parts;
      if (first_off_step(times) || static_cast<double>(different.size()) < 0.75 * (steps + 1)) continue;
      note(0,
           fmt::format("times advance in steps of 1/{}, so rates are per step of that length (--time-step).",
                       parts));
      return times.step;
    }
    return 1;
  }

  const Table& table_;
  std::size_t column_;
  const std::vector<std::size_t>& rows_;
  Problems& problems_;
};

}  // namespace

bool settle_order(std::vector<Date>& dates) {
  const auto any = [&](auto shows) {
    return std::ranges::any_of(dates, [&](const Date& date) { return date.order_unknown && shows(date); });
  };
  const bool month_first = any([](const Date& date) { return date.month > 12; });
  const bool day_first = any([](const Date& date) { return date.day > 12; });
  for (Date& date : dates) {
    if (date.order_unknown && month_first && !day_first) std::swap(date.day, date.month);
  }
  return month_first != day_first || !any([](const Date& date) { return date.day != date.month; });
}

std::optional<int> first_month_of_winters(const std::vector<Date>& dates) {
  std::set<int> months;
  for (const Date& date : dates) months.insert(date.month);
  if (months.size() < 2 || *months.rbegin() > 12) return std::nullopt;
  // The pause between seasons must be long, and longer than any pause at New Year.
  constexpr int shortest_pause = 4;
  int longest = std::max(shortest_pause - 1, *months.begin() + 12 - *months.rbegin());
  std::optional<int> first;
  for (auto month = months.begin(); std::next(month) != months.end(); ++month) {
    const int pause = *std::next(month) - *month;
    if (pause <= longest) continue;
    longest = pause;
    first = *month + (pause + 1) / 2;
  }
  // Spring and autumn counts are two seasons, not one that spans New Year.
  constexpr int longest_pause_within_a_winter = 3;
  return *months.begin() + 12 - *months.rbegin() <= longest_pause_within_a_winter ? first : std::nullopt;
}

Times read_times(const Table& table, std::size_t column, const std::vector<std::size_t>& rows,
                 const TimeOptions& options, Problems& problems, std::optional<std::size_t> harvests) {
  if (rows.empty()) return {};
  try {
    return TimeReader(table, column, rows, problems).read(options, harvests);
  } catch (const InputError& error) {
    merge(problems, error.problems());
    return {};
  }
}

}  // namespace rookery
