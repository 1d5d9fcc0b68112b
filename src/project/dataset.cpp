#include "project/dataset.hpp"

#include <numeric>
#include <unordered_set>
#include <utility>

#include "base/text.hpp"
#include "math/statistics.hpp"
#include "table/numbers.hpp"
#include "table/vocabulary.hpp"

namespace rookery {
namespace {

void check_filters(const Table& table, const ValuesByColumn& filters, const std::string& key,
                   Problems& problems) {
  for (const auto& [name, values] : filters) {
    const std::string place = fmt::format("data.{}.{}", key, name);
    const Column* column = find_named(table.columns, name);
    if (column == nullptr) problems.push_back(no_such_column(table, place, name));
    if (column == nullptr) continue;
    Cells present = distinct(*column->cells);
    std::ranges::transform(present, present.begin(), comparable);
    const auto absent = std::ranges::find_if(
        values, [&](const std::string& value) { return !contains(present, comparable(value)); });
    if (absent == values.end()) continue;
    problems.warn(place, "no row has {}.{}", in_quotes(*absent), suggestion(*absent, present));
  }
}

void check_references(const DataSpec& data, Problems& problems) {
  const Table& table = data.table;
  const auto refuse = [&](std::string place, std::string message) {
    problems.error(std::move(place), std::move(message));
  };
  std::map<std::string, Role> role_of;
  for (const auto& [role, name] : data.columns) {
    const std::string place = "data.columns." + name_of(role);
    if (!table.index_of(name)) problems.push_back(no_such_column(table, place, name));
    // The species may be what names the populations.
    if (role == Role::species) continue;
    if (const auto [other, is_new] = role_of.emplace(name, role); !is_new) {
      refuse(place, fmt::format("the column {} is already the {}.", in_quotes(name), name_of(other->second)));
    }
  }
  for (const Role role : {Role::time, Role::count}) {
    // Harvests may stand alone, but only where no column could be the count that was meant.
    const bool has_only_harvests =
        data.columns.contains(Role::harvest) && data.columns.size() == table.columns.size();
    if (data.columns.contains(role) || data.columns.contains(Role::recruits) ||
        (role == Role::count && has_only_harvests))
      continue;
    refuse("data.columns." + name_of(role),
           fmt::format("it is not clear which column is the {0}. Choose one (--{0}) of {1}.", name_of(role),
                       listed(names_in(table.columns), 12)));
  }
  for (const std::string& name : data.covariates) {
    if (!table.index_of(name)) problems.push_back(no_such_column(table, "data.columns.covariate", name));
  }
  check_filters(table, data.where, "where", problems);
  check_filters(table, data.where_not, "where_not", problems);
  for (const std::size_t row : data.exclude) {
    if (row < 1 || row > table.rows())
      refuse("data.exclude", fmt::format("the table has no row {}; it has {}.", row, table.rows()));
  }
  if (distinct(names_in(data.tables)).size() != data.tables.size() || find_named(data.tables, "") != nullptr)
    refuse("data.tables", "each table needs a name of its own.");
  if (data.time.step && !(*data.time.step > 0)) refuse("data.time_step", "must be above 0.");
  if (data.reference_effort && !(*data.reference_effort > 0))
    refuse("data.reference_effort", "must be above 0.");
  if (const int month = data.time.first_month.value_or(1); month < 1 || month > 12)
    refuse("data.first_month", "must be from 1 to 12.");
}

}  // namespace

Problem no_such_column(const Table& table, std::string place, const std::string& name) {
  const Cells names = names_in(table.columns);
  return {Severity::error, std::move(place),
          fmt::format("the table has no column {}.{} Its columns are {}.", in_quotes(name),
                      suggestion(name, names), listed(names, 12))};
}

std::vector<std::size_t> kept_rows(const DataSpec& data) {
  std::vector<std::size_t> rows = filtered_rows(data.table, data.where, data.where_not);
  const std::unordered_set<std::size_t> left_out(data.exclude.begin(), data.exclude.end());
  std::erase_if(rows, [&](std::size_t row) { return left_out.contains(row + 1); });
  return rows;
}

DataSpec data_or_stand_in(const Project& project) {
  if (!project.is_without_data()) return project.data;
  const double today = project.projection ? project.projection->start.value_or(0) : 0;
  return {.table = {{{"time", Cells{exact_text(today)}}, {"count", Cells{""}}}},
          .columns = {{Role::time, "time"}, {Role::count, "count"}},
          .time = {.step = 1},
          .is_stand_in = true};
}

DataSpec reduced(const DataSpec& data, const std::vector<std::string>& also,
                 const std::vector<std::string>& tables) {
  DataSpec result{.table = data.table,
                  .columns = data.columns,
                  .time = data.time,
                  .reference_effort = data.reference_effort,
                  .is_stand_in = data.is_stand_in};
  for (const FurtherTable& further : data.tables) {
    if (contains(tables, further.name))
      result.tables.push_back({.name = further.name, .table = further.table});
  }
  std::erase_if(result.table.columns, [&](const Column& column) {
    const auto names_it = [&](const auto& role) { return role.second == column.name; };
    return !contains(also, column.name) && std::ranges::none_of(data.columns, names_it);
  });
  const std::vector<std::size_t> rows = kept_rows(data);
  if (rows.size() < data.table.rows()) result.table = result.table.with_rows(rows);
  return result;
}

Dataset::Dataset(const DataSpec& data, Problems& problems)
    : table_(data.table),
      further_tables_(data.tables),
      covariates_(data.covariates),
      count_kind_(data.count_kind),
      believes_codes_(data.believes_codes),
      is_stand_in_(data.is_stand_in) {
  Problems found;
  if (table_.rows() == 0) found.error("data.file", "the project has no table of counts.");
  if (found.empty()) check_references(data, found);
  if (!has_error(found)) {
    rows_ = kept_rows(data);
    if (rows_.empty()) found.error("data.where", "the filter leaves no rows.");
    for (const auto& [role, name] : data.columns) columns_[role] = table_.index_of(name).value_or(0);
    for (const auto& [role, column] : columns_) read_role(role, found);
  }
  if (has(Role::time)) {
    Times times = read_times(table_, columns_.at(Role::time), rows_, data.time, found,
                             has(Role::harvest) ? std::optional(columns_.at(Role::harvest)) : std::nullopt);
    has_times_between_steps_ = times.are_between_steps;
    numbers_[Role::time] = std::move(times.values);
    time_step_ = times.step;
  }
  if (has_error(found)) rows_.clear();
  if (!rows_.empty() && has(Role::time)) sort_rows();
  if (!rows_.empty() && has(Role::effort)) settle_effort(data.reference_effort, found);
  merge(problems, found);
}

void Dataset::read_role(Role role, Problems& problems) {
  const Column& column = table_.columns[columns_.at(role)];
  if (role == Role::time && column.doubt.empty()) return;
  if (holds_labels(role)) return check_labels(role, problems);
  numbers_[role] = numbers_in(columns_.at(role), problems);
  check_for_codes(columns_.at(role), numbers_[role], all_rows(), problems);
  if (role == Role::cv) settle_percent(numbers_[role], problems);
}

void Dataset::check_labels(Role role, Problems& problems) const {
  const auto first_with = [&](const std::string& text) {
    std::size_t i = 0;
    while (label(role, i) != text) ++i;
    return i;
  };
  for (std::size_t i = 0; i < size() && role != Role::species; ++i) {
    // A year with only a catch belongs to no survey.
    if (!label(role, i).empty() ||
        (role == Role::survey && has(Role::count) && std::isnan(number(Role::count, i))))
      continue;
    problems.push_back(problem_at(
        i, role, fmt::format("this row names no {}. Fill it in, or leave the row out.", name_of(role))));
    break;
  }
  const Cells labels = levels(role);
  for (const std::string& name : labels) {
    if (role == Role::population && labels.size() > 1 && names_a_total(name)) {
      problems.push_back(problem_at(first_with(name), role,
                                    fmt::format("{} looks like a sum or a mean of the other populations, yet "
                                                "is added to them. If it is one, leave its rows out.",
                                                in_quotes(name)),
                                    Severity::warning));
    }
  }
}

/// Cells that were written as 12%, or formatted so in a workbook, are fractions already, whatever the
/// column's name.
void Dataset::settle_percent(std::vector<double>& cvs, Problems& problems) const {
  const std::string name = ascii_lower(column_name(Role::cv));
  const auto mentions = [&](std::string_view word) { return name.find(word) != std::string::npos; };
  std::vector<double> given = cvs;
  std::erase_if(given, [](double cv) { return std::isnan(cv); });
  if (given.empty() || !(mentions("%") || mentions("percent") || mentions("pct"))) return;
  constexpr double largest_fraction = 5;
  const bool is_plain = std::ranges::max(given) > largest_fraction;
  if (!is_plain && median(given) < 1) {
    problems.push_back(problem_at(0, Role::cv,
                                  "the name says percent, but the values are so small that they are taken as "
                                  "fractions: 0.5 is 50%. If they are percentages, divide them by 100.",
                                  Severity::warning));
    return;
  }
  for (double& cv : cvs) cv = rounded(cv / 100, 15);
  problems.push_back(problem_at(0, Role::cv, "the column is in percent, and is divided by 100.",
                                is_plain ? Severity::note : Severity::warning));
}

/// A count without its effort says nothing of the population, so it becomes a gap.
void Dataset::settle_effort(std::optional<double> reference, Problems& problems) {
  if (!has(Role::count)) return;
  std::vector<double> logs;
  std::vector<std::size_t> lacking;
  for (std::size_t i = 0; i < size(); ++i) {
    const double effort = number(Role::effort, i);
    if (std::isnan(number(Role::count, i))) continue;
    if (effort < 0) {
      problems.push_back(
          problem_at(i, Role::effort, fmt::format("an effort cannot be negative, but is {}.", effort)));
      return rows_.clear();
    }
    if (effort > 0) logs.push_back(log(effort));
    if (!(effort > 0)) lacking.push_back(i);
  }
  reference_effort_ = reference.value_or(logs.empty() ? 1 : rounded(exp(mean(logs)), 2));
  if (lacking.empty()) return;
  Cells times;
  for (const std::size_t i : lacking) {
    times.push_back(time_text(number(Role::time, i)));
    unused_counts_[i] = std::exchange(numbers_.at(Role::count)[i], no_value);
  }
  problems.push_back(problem_at(
      lacking.front(), Role::effort,
      fmt::format("no effort is recorded for {}, so {} not used. Fill the effort in, or take its role away "
                  "(--effort none).",
                  listed(distinct(times), 5),
                  lacking.size() == 1 ? "1 count is" : fmt::format("{} counts are", lacking.size())),
      Severity::warning));
}

std::vector<double> Dataset::numbers_in(std::size_t column, Problems& problems) const {
  constexpr int most_reported = 5;
  std::vector<double> values(size(), no_value);
  if (const std::string& doubt = table_.columns[column].doubt; !doubt.empty() && size() > 0) {
    Problem problem = problem_at(0, column, doubt);
    problem.place = fmt::format("{}, column {}", table_.source.empty() ? "data" : table_.source,
                                in_quotes(table_.columns[column].name));
    problems.push_back(std::move(problem));
    return values;
  }
  int faults = 0;
  for (std::size_t i = 0; i < size(); ++i) {
    const std::string& cell = table_.cell(rows_[i], column);
    const std::optional<double> number = parse_number(cell);
    if (number && std::abs(*number) <= 1e100) {
      values[i] = *number;
    } else if (!cell.empty() && !spells_missing(cell) && ++faults <= most_reported) {
      problems.push_back(problem_at(i, column,
                                    fmt::format("{} is {}. Correct it, or empty the cell.", in_quotes(cell),
                                                number ? "too large" : "not a number")));
    }
  }
  return values;
}

void Dataset::check_for_codes(std::size_t column, Values values, std::span<const std::size_t> used,
                              Problems& problems) const {
  const auto is_code = [](double v) { return v == -99 || v == -999 || v == -9999 || v == -99999; };
  const auto found = std::ranges::find_if(used, [&](std::size_t i) { return is_code(values[i]); });
  if (found == used.end() || believes_codes_) return;
  const double code = values[*found];
  // Such a number is believed only beside others of its order.
  if (std::ranges::any_of(values, [&](double v) { return v < code / 10 && !is_code(v); })) return;
  problems.push_back(problem_at(*found, column,
                                fmt::format("{0} looks like a code for a missing value. Empty such cells, "
                                            "or declare the code (--missing={0}).",
                                            code)));
}

std::vector<std::size_t> Dataset::all_rows() const {
  std::vector<std::size_t> rows(size());
  std::iota(rows.begin(), rows.end(), 0);
  return rows;
}

void Dataset::sort_rows() {
  std::vector<std::size_t> order(size());
  std::iota(order.begin(), order.end(), 0);
  const std::vector<double>& times = numbers_.at(Role::time);
  std::ranges::stable_sort(order, [&](std::size_t a, std::size_t b) {
    if (times[a] != times[b]) return times[a] < times[b];
    return has(Role::population) && label(Role::population, a) < label(Role::population, b);
  });
  const auto reorder = [&](auto& values) {
    const auto old = values;
    for (std::size_t i = 0; i < order.size(); ++i) values[i] = old[order[i]];
  };
  reorder(rows_);
  for (auto& [role, values] : numbers_) reorder(values);
}

Cells Dataset::levels(Role role) const {
  if (!has(role)) return {};
  std::vector<std::size_t> rows = rows_;
  std::ranges::sort(rows);
  Cells labels = mapped(rows, [&](std::size_t row) { return table_.cell(row, columns_.at(role)); });
  if (role != Role::population) std::erase(labels, "");
  return distinct(labels);
}

std::optional<Role> Dataset::role_of(std::string_view column) const {
  for (const auto& [role, index] : columns_) {
    if (table_.columns[index].name == column) return role;
  }
  return std::nullopt;
}

std::optional<std::size_t> Dataset::column_for(std::string_view grouping) const {
  const std::optional<Role> role = from_name<Role>(grouping);
  return role && holds_labels(*role) && has(*role) ? columns_.at(*role) : table_.index_of(grouping);
}

Problem Dataset::problem_at(std::size_t i, std::size_t column, std::string message, Severity severity) const {
  return table_.problem_at({rows_[i], column}, std::move(message), severity);
}

Problem Dataset::problem_at(std::size_t i, Role role, std::string message, Severity severity) const {
  return problem_at(i, columns_.at(role), std::move(message), severity);
}

ResultTable Dataset::tidy() const {
  ResultTable result{"data", {}, std::vector<std::vector<ResultCell>>(size())};
  for (const auto& [role, column] : columns_) {
    result.columns.push_back({name_of(role), std::string(entry_of(role).label), NumberStyle::exact});
    for (std::size_t i = 0; i < size(); ++i) {
      result.rows[i].push_back(holds_labels(role) ? ResultCell(label(role, i)) : ResultCell(number(role, i)));
      if (role == Role::count && unused_counts_.contains(i)) result.rows[i].back() = unused_counts_.at(i);
    }
  }
  for (const std::string& name : covariates_) {
    result.columns.push_back(
        {covariates_.size() == 1 ? "covariate" : "covariate_" + name, name, NumberStyle::exact});
    for (std::size_t i = 0; i < size(); ++i) {
      const std::string& text = cell(i, table_.index_of(name).value_or(0));
      const std::optional<double> value = parse_number(text);
      result.rows[i].push_back(value ? ResultCell(*value) : ResultCell(text));
    }
  }
  return result;
}

}  // namespace rookery
