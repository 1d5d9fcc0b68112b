#include "table/meaning/totals.hpp"

#include <cmath>

#include "base/text.hpp"
#include "math/constants.hpp"
#include "table/derived_columns.hpp"
#include "table/meaning/steps.hpp"

namespace rookery {
namespace {

/// The running sum of some series.
struct Sum {
  explicit Sum(std::size_t length) : values(length), known(length) {}

  void add(const NamedSeries& part, double sign = 1) {
    for (std::size_t t = 0; t < values.size(); ++t) {
      if (!(part.values[t] > 0)) continue;
      values[t] += sign * part.values[t];
      known[t] += sign;
    }
  }

  std::vector<double> values;
  /// How many parts are above 0.
  std::vector<double> known;
};

/// Published totals are rounded and mistyped, so most times must agree rather than all. Small numbers agree
/// by chance, which is why a series that is not called a total must agree closely, and over several times.
bool is_total_of(const NamedSeries& whole, bool is_called_one, const Sum& sum, double divisor = 1) {
  std::size_t compared = 0;
  std::size_t agreeing = 0;
  double evidence = 0;
  for (std::size_t t = 0; t < whole.values.size(); ++t) {
    const double value = whole.values[t];
    if (std::isnan(value) || sum.known[t] == 0) continue;
    ++compared;
    const bool agrees = std::abs(value - sum.values[t] / divisor) <= (is_called_one ? 0.03 : 0.002) * value;
    agreeing += agrees ? 1U : 0U;
    evidence += agrees && sum.known[t] > 1 ? std::min(log1p(value), log(100.0)) : 0;
  }
  constexpr double least_evidence = 12;
  return is_called_one ? agreeing > 0 && 2 * agreeing >= compared
                       : evidence >= least_evidence && 10 * agreeing >= 9 * compared;
}

std::optional<Cells> parts_of(const std::vector<NamedSeries>& series, std::size_t whole, bool is_called_one,
                              const Sum& of_all) {
  const auto size = std::ssize(series);
  // Beyond this, only the grand total is looked for, so that the search stays linear.
  constexpr std::ptrdiff_t most_neighbours = 60;
  Sum others = of_all;
  others.add(series[whole], -1);
  if (is_total_of(series[whole], is_called_one, others) ||
      (is_called_one && is_total_of(series[whole], true, others, static_cast<double>(size - 1)))) {
    Cells parts = names_in(series);
    std::erase(parts, series[whole].name);
    return parts;
  }
  if (!is_called_one && size > most_neighbours) return std::nullopt;
  for (const std::ptrdiff_t direction : {-1, 1}) {
    Sum sum(series[whole].values.size());
    Cells parts;
    for (auto k = static_cast<std::ptrdiff_t>(whole) + direction; k >= 0 && k < size; k += direction) {
      sum.add(series[static_cast<std::size_t>(k)]);
      parts.push_back(series[static_cast<std::size_t>(k)].name);
      if (parts.size() > 1 && is_total_of(series[whole], is_called_one, sum)) return parts;
    }
  }
  return std::nullopt;
}

double size_of(const NamedSeries& series) {
  double total = 0;
  for (const double value : series.values) total += value > 0 ? value : 0;
  return total;
}

/// Takes out the smallest total that there is, so that subtotals go before the grand total that they would
/// hide.
std::optional<Total> take_total(std::vector<NamedSeries>& series, const Cells& called_totals) {
  Sum of_all(series.front().values.size());
  for (const NamedSeries& own : series) of_all.add(own);
  std::optional<std::size_t> best;
  Total total;
  for (std::size_t k = 0; k < series.size(); ++k) {
    if (best && size_of(series[k]) >= size_of(series[*best])) continue;
    if (std::optional<Cells> parts = parts_of(series, k, contains(called_totals, series[k].name), of_all)) {
      best = k;
      total = {series[k].name, std::move(*parts)};
    }
  }
  if (!best) return std::nullopt;
  series.erase(series.begin() + static_cast<std::ptrdiff_t>(*best));
  return total;
}

/// The series of one label column within one group of rows, each with a value for every time.
std::vector<NamedSeries> series_of(const Cells& labels, const std::vector<double>& counts,
                                   const std::vector<std::size_t>& rows, const Partition& times) {
  const Partition by_label(labels, rows);
  constexpr std::size_t most_values = 5'000'000;
  if (by_label.size() * times.size() > most_values) return {};
  std::vector<NamedSeries> series(by_label.size(), {"", std::vector(times.size(), no_value)});
  for (std::size_t i = 0; i < rows.size(); ++i) {
    NamedSeries& own = series[by_label.group_of(i)];
    own.name = labels[rows[i]];
    double& value = own.values[times.group_of(i)];
    value = std::fmax(value, 0) + counts[rows[i]];
  }
  return series;
}

/// "Total" itself, where parts are missing from the table, is still no smaller than any of them.
bool bounds_the_others(const NamedSeries& whole, const std::vector<NamedSeries>& series) {
  return std::ranges::all_of(series, [&](const NamedSeries& part) {
    return names_a_total(part.name) ||
           std::ranges::equal(part.values, whole.values, [](double p, double w) { return !(p > w); });
  });
}

/// A census of a whole region is rarer than counts of its main places, and somewhat above their sum.
bool may_include_the_others(const NamedSeries& whole, const Sum& of_all) {
  constexpr std::size_t fewest_times = 4;
  Sum others = of_all;
  others.add(whole, -1);
  std::size_t shared_times = 0;
  std::size_t times_without = 0;
  for (std::size_t t = 0; t < whole.values.size(); ++t) {
    const double value = whole.values[t];
    times_without += std::isnan(value) ? 1U : 0U;
    if (std::isnan(value) || others.known[t] < 2) continue;
    if (value < others.values[t] || value > 2 * others.values[t]) return false;
    ++shared_times;
  }
  return shared_times >= fewest_times && times_without >= shared_times;
}

void warn_of_regional_counts(Reading& reading, const std::vector<NamedSeries>& series) {
  Sum of_all(series.front().values.size());
  for (const NamedSeries& own : series) of_all.add(own);
  for (const NamedSeries& own : series) {
    if (!may_include_the_others(own, of_all)) continue;
    reading.warn(
        fmt::format("{} is always somewhat above the sum of the other series. If it includes them, the total "
                    "counts those animals twice: keep either it or them with a filter (--where).",
                    in_quotes(own.name)));
  }
}

Cells totals_in_column(Reading& reading, const std::string& column, const std::vector<std::size_t>& rows) {
  Partition times = reading.groups_by({Role::time, Role::survey}, rows);
  if (column != reading.roles.at(Role::population) && reading.column(Role::species) != nullptr &&
      column != reading.roles.at(Role::species))
    times = times.crossed_with({*reading.column(Role::species)->cells, rows});
  const std::vector<NamedSeries> series =
      series_of(reading.cells(column), numbers_of(*reading.column(Role::count)->cells), rows, times);
  Cells found;
  for (const Total& total : totals_among(series)) {
    // A project's table was read without this search when the project was made.
    if (reading.choices.is_complete && !names_a_total(total.name)) continue;
    found.push_back(total.name);
    const std::string message = fmt::format(
        "{} is the total or the mean of {}, so its rows are set aside. To fit it alone, keep it with a "
        "filter (--where).",
        in_quotes(total.name), quoted_list(total.parts, 4));
    reading.report(names_a_total(total.name), message);
  }
  for (const NamedSeries& own : series) {
    if (series.size() < 2 || contains(found, own.name) || !names_a_total(own.name) ||
        !bounds_the_others(own, series))
      continue;
    found.push_back(own.name);
    reading.warn(
        fmt::format("{} is never below the other series, though it is not their sum. It is taken for a "
                    "total, and its rows "
                    "are set aside. To fit it alone, keep it with a filter (--where).",
                    in_quotes(own.name)));
  }
  if (found.empty() && !series.empty() && !reading.choices.is_complete)
    warn_of_regional_counts(reading, series);
  return found.size() < series.size() ? found : Cells{};
}

}  // namespace

std::vector<Total> totals_among(std::vector<NamedSeries> series) {
  Cells called_totals = names_in(series);
  std::erase_if(called_totals, [](const std::string& name) { return !names_a_total(name); });
  constexpr std::size_t most_totals = 40;
  std::vector<Total> totals;
  while (series.size() > 2 && totals.size() < most_totals) {
    std::optional<Total> total = take_total(series, called_totals);
    if (!total) break;
    totals.push_back(std::move(*total));
  }
  return totals;
}

std::vector<Total> total_columns(const Reading& reading, const Cells& columns) {
  constexpr std::size_t rows_examined = 2000;
  std::vector<NamedSeries> series;
  for (const std::string& name : columns) {
    const Cells& cells = reading.cells(name);
    series.push_back({name, numbers_of({cells.begin(), cells.begin() + static_cast<std::ptrdiff_t>(std::min(
                                                                           cells.size(), rows_examined))})});
  }
  return totals_among(std::move(series));
}

void drop_total_series(Reading& reading) {
  if (reading.column(Role::count) == nullptr || reading.column(Role::time) == nullptr ||
      reading.column(Role::population) == nullptr)
    return;
  // In a label of several parts, any one part may say "total".
  Cells columns = split(reading.roles.at(Role::population), '+');
  if (!std::ranges::all_of(columns,
                           [&](const std::string& name) { return reading.table.index_of(name).has_value(); }))
    columns = {reading.roles.at(Role::population)};
  for (const std::string& column : columns) {
    if (column == reading.choices.batch_by) continue;
    const Cells totals = totals_in_column(reading, column, reading.counted_rows());
    if (!totals.empty())
      reading.table = reading.table.with_rows(filtered_rows(reading.table, {}, {{column, totals}}));
  }
}

}  // namespace rookery
