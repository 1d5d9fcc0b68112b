#include <chrono>
#include <cmath>
#include <numeric>
#include <set>

#include "base/text.hpp"
#include "table/derived_columns.hpp"
#include "table/meaning/steps.hpp"
#include "table/number_format.hpp"

namespace rookery {
namespace {

/// Days from the end of 1899, as spreadsheets count them, for the years 1927 to 2064.
bool is_serial_date(const std::string& cell) {
  const std::optional<double> number = parse_number(cell);
  return number && *number > 10'000 && *number < 60'000;
}

std::string iso_date(int year, int month, int day) { return fmt::format("{}-{:02}-{:02}", year, month, day); }

std::string date_of_serial(const std::string& cell) {
  using namespace std::chrono;
  const year_month_day date =
      sys_days(year(1899) / December / 30) + days(static_cast<int>(parse_number(cell).value_or(0)));
  return iso_date(static_cast<int>(date.year()), static_cast<int>(static_cast<unsigned>(date.month())),
                  static_cast<int>(static_cast<unsigned>(date.day())));
}

/// 20130807 or 201308, with dashes put in.
std::string date_of_digits(const std::string& cell) {
  if (cell.size() != 8 && cell.size() != 6) return "";
  const std::string dashed =
      fmt::format("{}-{}-{}", cell.substr(0, 4), cell.substr(4, 2), cell.size() == 8 ? cell.substr(6) : "01");
  return parse_date(dashed) ? dashed : "";
}

/// Two-digit years are taken to lie from 1930 to 2029, as spreadsheets take them.
int full_year(int two_digits) { return two_digits + (two_digits < 30 ? 2000 : 1900); }

/// 7/8/13 or 7-Aug-13, with the century put in.
std::string date_with_century(const std::string& cell) {
  const std::string date =
      cell.substr(0, cell.find(':') == std::string::npos ? cell.size() : cell.rfind(' ', cell.find(':')));
  const std::size_t last = date.find_last_of("/-. ");
  if (last == std::string::npos || last + 3 != date.size() || last == date.find_first_of("/-. ") ||
      !is_digit(date[last + 1]) || !is_digit(date[last + 2]))
    return "";
  const std::string full =
      date.substr(0, last + 1) + std::to_string(full_year(std::stoi(date.substr(last + 1))));
  return parse_date(full) ? full : "";
}

template <class Test>
bool nearly_all(const Cells& cells, Test test) {
  const auto filled = std::ssize(cells) - std::ranges::count(cells, "");
  const auto passing =
      std::ranges::count_if(cells, [&](const std::string& cell) { return !cell.empty() && test(cell); });
  return 2 * filled >= std::ssize(cells) && 10 * passing >= 9 * filled;
}

bool are_years(const Cells& cells) {
  return nearly_all(cells, [](const std::string& cell) { return parse_year(cell).has_value(); });
}

bool are_dates(const Cells& cells) {
  return nearly_all(cells, [](const std::string& cell) { return parse_date(cell) && !parse_season(cell); });
}

bool are_coded_dates(const Cells& cells) {
  return nearly_all(cells, [](const std::string& cell) {
    return !date_of_digits(cell).empty() || !date_with_century(cell).empty();
  });
}

/// By steps of about `step`.
bool rises_by(const Cells& cells, double step) {
  const std::vector<double> values = numbers_of(cells);
  const bool rises =
      std::ranges::adjacent_find(values, [](double a, double b) { return !(b > a); }) == values.end();
  return rises && values.size() > 1 &&
         values.back() - values.front() < 2 * step * static_cast<double>(values.size());
}

/// Serial numbers that fall at one season of the year, or a month apart, as no counts would.
bool are_survey_days(const Cells& cells) {
  if (!nearly_all(cells, is_serial_date)) return false;
  std::vector<double> days = numbers_of(distinct(cells));
  std::erase_if(days, [](double day) { return std::isnan(day); });
  std::ranges::sort(days);
  const auto fits = [&](double period, double leeway) {
    return days.size() > 3 && days.back() - days.front() > 2 * period &&
           std::ranges::all_of(days, [&](double day) {
             return std::abs(std::remainder(day - days.front(), period)) < leeway;
           });
  };
  return fits(365.25, 45) || fits(30.44, 3.5);
}

std::optional<int> month_in(const std::string& cell) {
  const std::optional<Date> date = parse_date("2000-" + comparable(cell) + "-15");
  return date ? std::optional(date->month) : std::nullopt;
}

class TimeFinder {
 public:
  explicit TimeFinder(Reading& reading) : reading_(reading) {}

  void find() {
    const bool was_open = reading_.is_open(Role::time);
    if (was_open && !reading_.choices.is_complete) choose_column();
    if (!was_open && !reading_.table.index_of(name())) {
      const Cells parts = columns_named(reading_.table, name());
      if (parts.size() == 2) join_year_and_month(parts[0], parts[1], true);
    }
    if (reading_.column(Role::time) == nullptr) return;
    decode_dates();
    if (reading_.choices.is_complete) return;
    if (!reading_.is_chosen(Role::time) && are_calendar_years()) look_for_finer_times();
    if (are_dates(times())) choose_calendar();
  }

 private:
  [[nodiscard]] const std::string& name() const { return reading_.roles.at(Role::time); }
  [[nodiscard]] const Cells& times() const { return reading_.cells(name()); }

  void choose_column() {
    using Test = std::function<bool(const Cells&, const HeaderMeaning&)>;
    const auto named = [](const HeaderMeaning& m) { return m.role == Role::time; };
    const auto unclaimed = [&](const HeaderMeaning& m) { return named(m) || !m.exact; };
    const std::array<Test, 11> tests{
        [&](auto& c, auto& m) { return named(m) && m.exact && are_years(c); },
        [&](auto& c, auto& m) { return named(m) && (are_years(c) || parse_year(c.front())); },
        [&](auto& c, auto& m) { return named(m) && are_dates(c); },
        [&](auto& c, auto& m) { return named(m) && m.exact && m.topic == Topic::unknown && is_numeric(c); },
        [&](auto& c, auto& m) { return !m.exact && are_years(c) && rises_by(c, 1); },
        [&](auto& c, auto& m) { return unclaimed(m) && (are_years(c) || are_dates(c)); },
        [&](auto& c, auto& m) { return unclaimed(m) && (are_coded_dates(c) || are_survey_days(c)); },
        [&](auto& c, auto& m) { return named(m) && m.exact && is_numeric(c); },
        [&](auto& /*c*/, auto& m) { return named(m); },
        [&](auto& c, auto& m) { return !m.exact && rises_by(c, 1); },
        [&](auto& c, auto& m) {
          return !m.role && nearly_all(c, is_serial_date) && rises_by(c, 365) &&
                 &c == &*reading_.table.columns.front().cells;
        }};
    for (const Test& test : tests) {
      const Cells found = reading_.free_columns([&](const std::string& column, const HeaderMeaning& meaning) {
        return test(reading_.cells(column), meaning);
      });
      if (found.empty()) continue;
      reading_.roles[Role::time] = found.front();
      if (!named(reading_.meaning(name())) && !are_years(times()) && !are_dates(times()) &&
          !is_placeholder(name()))
        reading_.warn(fmt::format("no column is named as the time, so {} is taken for it (--time).",
                                  in_quotes(name())));
      return;
    }
  }

  /// Adds the column of dates that `convert` makes, and gives it the role.
  void rewrite(std::string_view written_as, const std::function<std::string(const std::string&)>& convert) {
    Cells dates = times();
    std::string example;
    for (std::string& cell : dates) {
      const std::string date = convert(cell);
      if (date.empty()) continue;
      if (example.empty()) example = fmt::format("{} is {}", cell, date);
      cell = date;
    }
    reading_.warn(fmt::format("{} is read as {}: {}.", in_quotes(name()), written_as, example));
    reading_.ignored.push_back(name());
    reading_.roles[Role::time] = add_column(reading_.table, name() + " (decoded)", std::move(dates));
  }

  void decode_dates() {
    // A step that the user gives is in the column's own units.
    if (reading_.time.step && !reading_.time.date_unit) return;
    if (nearly_all(times(), is_serial_date) && !(rises_by(times(), 1) && reading_.choices.is_complete)) {
      rewrite("a spreadsheet's serial numbers of dates",
              [](auto& cell) { return is_serial_date(cell) ? date_of_serial(cell) : ""; });
    } else if (are_coded_dates(times()) && !are_dates(times())) {
      rewrite("dates",
              [](auto& cell) { return parse_number(cell) ? date_of_digits(cell) : date_with_century(cell); });
    } else if (!reading_.choices.is_complete && spans_the_century()) {
      rewrite("years without their century", [](auto& cell) {
        return parse_number(cell)
                   ? std::to_string(full_year(static_cast<int>(parse_number(cell).value_or(0))))
                   : "";
      });
    }
  }

  /// 98, 99, 0, 1.
  [[nodiscard]] bool spans_the_century() const {
    const NumberProfile profile = reading_.profile(name());
    return profile.whole == 1 && profile.least >= 0 && profile.least <= 2 && profile.greatest >= 97 &&
           profile.greatest <= 99 &&
           std::ranges::none_of(numbers_of(times()), [](double year) { return year >= 35 && year < 45; });
  }

  /// As against seasons, which have been dated by whoever made the table.
  [[nodiscard]] bool are_calendar_years() const {
    return are_years(times()) && reading_.holds_numbers(name()) && !names_a_season(name());
  }

  /// A month or a date beside the year matters if the counts run all year, or over New Year.
  void look_for_finer_times() {
    const Cells months = reading_.free_columns([](auto& /*column*/, const HeaderMeaning& meaning) {
      return meaning.topic == Topic::month || meaning.topic == Topic::quarter;
    });
    const Cells seasons = reading_.free_columns([&](const std::string& column, auto& /*meaning*/) {
      return names_a_season(column) && reading_.holds_numbers(column) && are_years(reading_.cells(column));
    });
    // Beside a month, the year is that of the calendar, and the season is the one that the count belongs to.
    if (!months.empty() && !seasons.empty()) {
      reading_.roles[Role::time] = seasons.front();
      return;
    }
    if (!months.empty()) return join_year_and_month(std::string(name()), months.front(), false);
    for (const std::string& column :
         reading_.free_columns([&](const std::string&own, const HeaderMeaning&meaning) {
           return meaning.role == Role::time && are_dates(reading_.cells(own));
         })) {
      const Cells& dates = reading_.cells(column);
      bool agrees = true;
      for (std::size_t row = 0; row < dates.size() && agrees; ++row)
        agrees = parse_date(dates[row]).value_or(Date{}).year == parse_year(times()[row]);
      if (!agrees || !first_month_of_winters(dates_in(dates))) continue;
      reading_.ignored.push_back(name());
      reading_.roles[Role::time] = column;
      return;
    }
  }

  void join_year_and_month(const std::string& years, const std::string& months, bool was_asked) {
    const bool are_quarters = reading_.meaning(months).topic == Topic::quarter;
    Cells dates;
    for (std::size_t row = 0; row < reading_.table.rows(); ++row) {
      const std::string& cell = reading_.cells(months)[row];
      const std::optional<int> year = parse_year(reading_.cells(years)[row]);
      const int number = month_in(are_quarters && cell.size() == 2 ? cell.substr(1) : cell).value_or(0);
      const int month = are_quarters ? 3 * number - 2 : number;
      dates.push_back(year && month >= 1 && month <= 12 ? iso_date(*year, month, 1) : "");
    }
    const std::vector<Date> parsed = dates_in(dates);
    const int step = months_between_counts(parsed);
    if (!was_asked && (!are_dates(dates) || (step == 0 && !first_month_of_winters(parsed)))) return;
    if (!was_asked && std::ranges::count(dates, "") > std::ranges::count(reading_.cells(years), "")) {
      return reading_.warn(fmt::format(
          "some rows have no month in {}, so the time is the calendar year alone.", in_quotes(months)));
    }
    if (!was_asked && reading_.time.date_unit == DateUnit::year && step > 0) return;
    reading_.ignored.insert(reading_.ignored.end(), {years, months});
    reading_.roles[Role::time] =
        add_column(reading_.table, name_for_several({years, months}), std::move(dates));
    if (step == 0 || reading_.time.date_unit) return;
    reading_.time.date_unit = DateUnit::month;
    if (!reading_.time.step && step > 1) reading_.time.step = step / 12.0;
    reading_.note(fmt::format(
        "{} and {} give the time, in steps of {}. For yearly steps, choose the year alone (--time).",
        in_quotes(years), in_quotes(months), counted(static_cast<std::size_t>(step), "month")));
  }

  /// None if day and month cannot be told apart.
  static std::vector<Date> dates_in(const Cells& cells) {
    std::vector<Date> dates;
    for (const std::string& cell : distinct(cells)) {
      if (const std::optional<Date> date = parse_date(cell)) dates.push_back(*date);
    }
    return settle_order(dates) ? dates : std::vector<Date>{};
  }

  /// If the counts go on all year round; otherwise 0.
  static int months_between_counts(const std::vector<Date>& dates) {
    std::set<int> months;
    std::set<int> of_the_year;
    for (const Date& date : dates) {
      months.insert(12 * date.year + date.month);
      of_the_year.insert(date.month);
    }
    if (months.size() < 4) return 0;
    int step = 0;
    for (const int month : months) step = std::gcd(step, month - *months.begin());
    const int span = *months.rbegin() - *months.begin() + step;
    constexpr int fewest_months_covered = 10;
    const bool covers_the_year = std::ssize(of_the_year) * step >= std::min(fewest_months_covered, span);
    return step <= 4 && covers_the_year && 2 * std::ssize(months) * step > span ? step : 0;
  }

  void choose_calendar() {
    TimeOptions& options = reading_.time;
    const std::vector<Date> dates = dates_in(times());
    if (dates.empty() || options.first_month || options.date_unit.value_or(DateUnit::year) != DateUnit::year)
      return;
    const auto [first, last] =
        std::ranges::minmax(dates, {}, [](const Date& date) { return 12 * date.year + date.month; });
    const int months = 12 * (last.year - first.year) + last.month - first.month + 1;
    constexpr std::ptrdiff_t fewest_days = 5;
    if (!options.date_unit && months < 12 && std::ssize(dates) >= fewest_days) {
      options.date_unit = std::ssize(dates) > months ? DateUnit::day : DateUnit::month;
      reading_.warn(fmt::format("the dates span less than a year, so time is counted in {}s (--date-unit).",
                                name_of(*options.date_unit)));
    } else if ((options.first_month = first_month_of_winters(dates))) {
      options.date_unit = DateUnit::year;
      reading_.note(fmt::format(
          "the counts were made about New Year, so each winter is one time, dated by the year in which it {} "
          "(--first-month, --season-year).",
          options.season_year == SeasonYear::end ? "ends" : "starts"));
    }
  }

  Reading& reading_;
};

}  // namespace

void find_time(Reading& reading) { TimeFinder(reading).find(); }

}  // namespace rookery
