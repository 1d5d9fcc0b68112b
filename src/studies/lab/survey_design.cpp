#include "studies/lab/survey_design.hpp"

#include "base/limits.hpp"
#include "base/text.hpp"

namespace rookery {
namespace {

std::size_t step_of_row(const Dataset& data, std::size_t i) {
  if (!data.has(Role::time)) return i;
  return static_cast<std::size_t>(
      std::llround((data.number(Role::time, i) - data.number(Role::time, 0)) / data.time_step()));
}

/// The rows of each population's last step with a count. All rows of pairs, whose spawners must vary.
std::vector<std::size_t> last_surveys(const Dataset& data) {
  const auto name = [&](std::size_t i) {
    return data.has(Role::population) ? data.label(Role::population, i) : std::string();
  };
  std::map<std::string, std::size_t> last;
  for (std::size_t i = 0; i < data.size(); ++i) {
    if (!std::isnan(data.number(Role::count, i))) last[name(i)] = step_of_row(data, i);
  }
  std::vector<std::size_t> rows;
  for (std::size_t i = 0; i < data.size(); ++i) {
    if (data.has(Role::recruits) || (last.contains(name(i)) && last[name(i)] == step_of_row(data, i)))
      rows.push_back(i);
  }
  return rows;
}

void check_length(std::size_t length, std::size_t rows_in_a_step) {
  if (length < 3 || length > limits::time_steps || length * rows_in_a_step > limits::rows)
    throw InputError("length", "must be from 3 to {} steps, but is {}.",
                     std::min(limits::time_steps, limits::rows / rows_in_a_step), length);
}

}  // namespace

std::size_t length_of(const Dataset& data) {
  return data.size() == 0 ? 0 : step_of_row(data, data.size() - 1) + 1;
}

DataSpec design_from(const DataSpec& data, std::optional<std::size_t> length, bool unharvested) {
  Problems faults;
  const Dataset given(data, faults);
  throw_on_error(faults);
  const std::size_t own_length = length_of(given);
  const std::size_t steps = length.value_or(own_length);
  const std::vector<std::size_t> pattern = last_surveys(given);
  if (steps != own_length && !data.tables.empty())
    throw InputError("length", "cannot be changed for a project with further tables, which have their own.");
  const bool are_pairs = given.has(Role::recruits);
  if (length) check_length(steps, are_pairs ? 1 : std::max<std::size_t>(1, pattern.size()));

  // Each is a row of the table, and its time.
  std::vector<std::pair<std::size_t, double>> picked;
  for (std::size_t i = 0; i < given.size() && step_of_row(given, i) < steps; ++i)
    picked.emplace_back(given.table_row(i), given.number(Role::time, i));
  std::ranges::sort(picked, {}, &std::pair<std::size_t, double>::first);
  const std::size_t first_new = picked.size();
  for (std::size_t step = own_length; step < steps; ++step) {
    const double time = given.number(Role::time, 0) + static_cast<double>(step) * given.time_step();
    for (const std::size_t i : are_pairs ? std::span(pattern).subspan(step % pattern.size(), 1) : pattern)
      picked.emplace_back(given.table_row(i), time);
  }
  std::vector<std::size_t> rows;
  Cells times;
  for (const auto& [row, time] : picked) {
    rows.push_back(row);
    times.push_back(std::isnan(time) ? "" : exact_text(time));
  }
  DataSpec design{.table = {data.table.with_rows(rows).columns}, .columns = data.columns};
  for (const FurtherTable& further : data.tables)
    design.tables.push_back({.name = further.name, .table = further.table});
  if (given.has(Role::effort)) design.reference_effort = given.reference_effort();
  if (given.has(Role::time)) {
    design.time.step = given.time_step();
    find_named(design.table.columns, given.column_name(Role::time))->cells = std::move(times);
  }
  if (unharvested && given.has(Role::harvest)) {
    Shared<Cells>& cells = find_named(design.table.columns, given.column_name(Role::harvest))->cells;
    Cells harvests = *cells;
    std::ranges::fill(std::span(harvests).subspan(first_new), "0");
    cells = std::move(harvests);
  }
  return design;
}

DataSpec yearly_design(std::size_t length, std::size_t populations) {
  check_length(length, populations);
  Cells names;
  Cells years;
  Cells counts;
  for (std::size_t row = 0; row < length * populations; ++row) {
    names.push_back(fmt::format("P{}", row / length + 1));
    years.push_back(std::to_string(row % length + 1));
    // They are all replaced, but no model is built on counts that never vary.
    counts.emplace_back(row % 3 == 0 ? "110" : "100");
  }
  DataSpec design{.table = {{{"year", years}, {"count", counts}}},
                  .columns = {{Role::time, "year"}, {Role::count, "count"}}};
  if (populations == 1) return design;
  design.table.columns.insert(design.table.columns.begin(), {"population", names});
  design.columns[Role::population] = "population";
  return design;
}

DataSpec spawner_design(std::size_t length, double least, Random& random) {
  check_length(length, 1);
  Cells spawners(length, "1");
  for (std::size_t row = 0; row + 1 < length; ++row)
    spawners[row] = exact_text(rounded(std::lerp(least, 1.0, random.uniform()), 6));
  return {.table = {{{"spawners", spawners}, {"recruits", Cells(length, "1")}}},
          .columns = {{Role::spawners, "spawners"}, {Role::recruits, "recruits"}}};
}

}  // namespace rookery
