#include <cmath>
#include <numeric>

#include "base/text.hpp"
#include "math/constants.hpp"
#include "table/derived_columns.hpp"
#include "table/meaning/count_columns.hpp"
#include "table/meaning/steps.hpp"

namespace rookery {
namespace {

/// The sum in each group, as the text of a cell. A faulty cell or a code for a missing value stands in the
/// sum's place, where it will be reported.
Cells sums_by_group(const Cells& cells, const std::vector<std::size_t>& rows, const Partition& groups) {
  std::vector<double> sums(groups.size(), no_value);
  Cells result(groups.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const std::string& cell = cells[rows[i]];
    const std::optional<double> number = parse_number(cell);
    double& sum = sums[groups.group_of(i)];
    if (number >= 0.0) sum = std::fmax(sum, 0) + number.value_or(0);
    if (!cell.empty() && !(number >= 0.0)) result[groups.group_of(i)] = cell;
  }
  for (std::size_t g = 0; g < sums.size(); ++g) {
    if (result[g].empty()) result[g] = cell_for(sums[g]);
  }
  return result;
}

/// Leaves one row for each series and time. Rows that the filters leave out stay as they are.
void sum_repeats(Reading& reading) {
  const std::vector<std::size_t> rows = reading.kept_rows();
  const Partition groups =
      reading.groups_by({Role::time, Role::population, Role::survey, Role::species}, rows);
  if (groups.repeats() == 0 || reading.column(Role::count) == nullptr) return;
  for (const Role role : {Role::count, Role::harvest, Role::effort}) {
    if (reading.column(role) == nullptr) continue;
    Shared<Cells>& own = find_named(reading.table.columns, reading.roles.at(role))->cells;
    // A value that all the rows of a time repeat was written out for each, and is not a part.
    if (role != Role::count && groups.determines({*own, rows})) continue;
    const Cells sums = sums_by_group(*own, rows, groups);
    Cells cells = *own;
    for (std::size_t i = 0; i < rows.size(); ++i) cells[rows[i]] = sums[groups.group_of(i)];
    own = std::move(cells);
  }
  for (const Role role : {Role::se, Role::cv}) {
    if (reading.column(role) == nullptr) continue;
    reading.warn(fmt::format("{} is not used, since it is the error of a part and not of the sum.",
                             in_quotes(reading.roles.at(role))));
    reading.roles[role] = "";
  }
  std::vector<std::size_t> kept;
  for (std::size_t row = 0, i = 0, next_group = 0; row < reading.table.rows(); ++row) {
    const bool is_used = i < rows.size() && rows[i] == row;
    const bool is_first = is_used && groups.group_of(i++) == next_group;
    next_group += is_first ? 1U : 0U;
    if (is_first || !is_used) kept.push_back(row);
  }
  reading.table = reading.table.with_rows(kept);
  reading.note(fmt::format("{} are added up into {}, one for each series and time (--repeats).",
                           counted(rows.size(), "row"), groups.size()));
}

/// Where each survey's row has its own fleet's catch, the stock has lost their sum. A filter on the surveys
/// does not bring any fish back, so it is not applied.
void sum_fleets(Reading& reading) {
  const Column* harvest = reading.column(Role::harvest);
  if (harvest == nullptr || reading.column(Role::survey) == nullptr || reading.column(Role::time) == nullptr)
    return;
  std::vector<std::size_t> all(reading.table.rows());
  std::iota(all.begin(), all.end(), 0);
  std::vector<std::size_t> rows = all;
  std::erase_if(rows, [&](std::size_t row) { return (*harvest->cells)[row].empty(); });
  const auto by_stock = [&](const std::vector<std::size_t>& own) {
    return reading.groups_by({Role::time, Role::population, Role::species}, own);
  };
  const Partition stocks = by_stock(rows);
  const Partition fleets = stocks.crossed_with({*reading.column(Role::survey)->cells, rows});
  // A few disagreements among repeats of one catch are mistakes, which the model will name.
  const std::size_t differing = stocks.crossed_with({*harvest->cells, rows}).size() - stocks.size();
  if (2 * differing <= stocks.repeats() || fleets.repeats() > 0) return;
  const Partition groups = by_stock(all);
  const Cells sums = sums_by_group(*harvest->cells, all, groups);
  Cells cells(all.size());
  for (const std::size_t row : all) cells[row] = sums[groups.group_of(row)];
  const Column parts = *harvest;
  reading.ignored.push_back(parts.name);
  reading.roles[Role::harvest] = add_column(reading.table, parts.name + " of all fleets", std::move(cells));
  reading.table.columns.back().doubt = parts.doubt;
  reading.warn(fmt::format(
      "{} differs between the values of {}, so they are taken as fleets, and their catches are added up.",
      in_quotes(parts.name), in_quotes(reading.roles.at(Role::survey))));
}

/// "Weight" is more often that of an animal, so it must be the same for all of a site's rows.
void find_weight(Reading& reading) {
  if (!reading.is_open(Role::weight) || reading.column(Role::population) == nullptr ||
      reading.choices.is_complete)
    return;
  const std::vector<std::size_t> rows = reading.counted_rows();
  for (const std::string& name : columns_named_as(reading, Role::weight)) {
    const Partition weights(reading.cells(name), rows);
    if (!reading.groups_by({Role::population}, rows).determines(weights) ||
        reading.groups_by({Role::species}, rows).determines(weights) || !(reading.profile(name).least > 0))
      continue;
    reading.roles[Role::weight] = name;
    return reading.warn(fmt::format(
        "{} is taken as each site's weight: the number of times that it counts in the total (--weight).",
        in_quotes(name)));
  }
}

}  // namespace

void combine_rows(Reading& reading) {
  if (reading.used.repeats == Repeats::sum) sum_repeats(reading);
  sum_fleets(reading);
  find_weight(reading);
}

}  // namespace rookery
