#include "table/reshape.hpp"

#include "base/limits.hpp"
#include "base/text.hpp"
#include "table/number_format.hpp"
#include "table/numbers.hpp"
#include "table/structure.hpp"
#include "table/times.hpp"
#include "table/vocabulary.hpp"

namespace rookery {
namespace {

struct TimedName {
  std::string prefix;
  std::string time;
};

std::optional<TimedName> timed_name(std::string_view name) {
  if (kind_of(name) == CellKind::value) return TimedName{"", std::string(name)};
  const std::size_t digits = name.find_first_of("0123456789");
  if (digits == std::string_view::npos || !parse_year(name.substr(digits))) return std::nullopt;
  std::string_view prefix = name.substr(0, digits);
  prefix = prefix.substr(0, prefix.find_last_not_of(" ._-") + 1);
  return TimedName{std::string(prefix), std::string(name.substr(digits))};
}

}  // namespace

Table stacked(const Table& table, const Column& keys, const std::vector<Stack>& stacks, bool skips_empty) {
  std::vector<std::size_t> old_rows;
  Cells key_cells;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    for (const std::string& key : *keys.cells) {
      const auto column = stacks.front().columns.find(key);
      const auto is_empty = [&](const std::string& cell) { return cell.empty() || spells_missing(cell); };
      if (skips_empty &&
          (column == stacks.front().columns.end() || is_empty(table.cell(row, column->second))))
        continue;
      old_rows.push_back(row);
      key_cells.push_back(key);
    }
    if (old_rows.size() > limits::rows || old_rows.size() * (stacks.size() + 1) > limits::cells)
      throw InputError(table.source, "with a row for each count, the table has more than {} rows.",
                       limits::rows);
  }
  if (old_rows.empty()) throw InputError(table.source, "has no counts under its years.");
  std::vector<bool> in_stack(table.columns.size());
  for (const Stack& stack : stacks) {
    for (const auto& [key, column] : stack.columns) in_stack[column] = true;
  }
  Table rest{{}, table.source, table.lines};
  for (std::size_t c = 0; c < table.columns.size(); ++c) {
    if (!in_stack[c]) rest.columns.push_back(table.columns[c]);
  }
  if (rest.columns.size() * old_rows.size() > limits::cells)
    throw InputError(table.source, "with a row for each count, the table has more than {} cells.",
                     limits::cells);
  Table result = rest.with_rows(old_rows);
  result.columns.push_back({keys.name, key_cells});
  for (const Stack& stack : stacks) {
    Cells cells;
    std::string doubt;
    for (std::size_t i = 0; i < old_rows.size(); ++i) {
      const auto column = stack.columns.find(key_cells[i]);
      cells.push_back(column == stack.columns.end() ? "" : table.cell(old_rows[i], column->second));
      if (column != stack.columns.end() && doubt.empty()) doubt = table.columns[column->second].doubt;
    }
    result.columns.push_back({stack.name, std::move(cells), doubt});
  }
  make_names_unique(result.columns);
  return result;
}

bool has_years_across(const Table& table) {
  const auto holds_times = [](const Column& column) {
    const HeaderMeaning meaning = meaning_of(column.name);
    return meaning.exact && meaning.role == Role::time && meaning.topic == Topic::unknown &&
           !column.cells->front().empty() && is_numeric(*column.cells);
  };
  if (std::ranges::any_of(table.columns, holds_times)) return false;
  std::map<std::string, int> uses;
  return std::ranges::any_of(table.columns, [&](const Column& column) {
    const std::optional<TimedName> name = timed_name(column.name);
    return name && ++uses[name->prefix] >= 2;
  });
}

bool has_variables_down(const Table& table) {
  const Column& labels = table.columns.front();
  const auto is_variable = [](const std::string& label) {
    const HeaderMeaning meaning = meaning_of(label);
    return (meaning.exact || meaning.role == Role::effort) && meaning.role && !holds_labels(*meaning.role) &&
           label.size() > 1;
  };
  const bool few = table.rows() < limits::columns && !is_numeric(*labels.cells);
  const bool times_follow =
      std::all_of(table.columns.begin() + 1, table.columns.end(), [](const Column& column) {
        return kind_of(column.name) == CellKind::value || names_a_total(column.name);
      });
  const bool lone_series = table.rows() == 1 && meaning_of(labels.name).role == Role::time;
  return few && times_follow && (lone_series || std::ranges::any_of(*labels.cells, is_variable));
}

Table transposed(const Table& table) {
  const std::string& corner = table.columns.front().name;
  Table result{{}, table.source};
  for (std::size_t row = 0; row <= table.rows(); ++row) {
    Cells cells;
    for (std::size_t c = 1; c < table.columns.size(); ++c) {
      if (kind_of(table.columns[c].name) == CellKind::value || !names_a_total(table.columns[c].name))
        cells.push_back(row == 0 ? table.columns[c].name : table.cell(row - 1, c));
    }
    const std::string time_name = meaning_of(corner).role == Role::time ? corner : "year";
    result.columns.push_back({row == 0 ? time_name : table.cell(row - 1, 0), std::move(cells)});
  }
  make_names_unique(result.columns);
  return result;
}

Reshaped from_years_across(const Table& table, bool skips_empty) {
  std::vector<Stack> stacks;
  Cells years;
  for (std::size_t c = 0; c < table.columns.size(); ++c) {
    const std::string& header = table.columns[c].name;
    const std::optional<TimedName> name = timed_name(header);
    if (!name && parse_year(header.substr(0, 4))) {
      throw InputError(table.source,
                       "the column {} repeats a year or is not quite one. Give each year one column, headed "
                       "by the year alone.",
                       in_quotes(header));
    }
    if (!name) continue;
    if (find_named(stacks, name->prefix) == nullptr) stacks.push_back({name->prefix});
    if (find_named(stacks, name->prefix)->columns.emplace(name->time, c).second) years.push_back(name->time);
  }
  if (stacks.empty()) throw InputError(table.source, "has no years among its column names.");
  const auto named_count =
      std::ranges::find_if(stacks, [](const Stack& s) { return meaning_of(s.name).role == Role::count; });
  if (named_count != stacks.end()) std::iter_swap(stacks.begin(), named_count);
  if (stacks.size() == 1 || stacks.front().name.empty()) stacks.front().name = "count";

  Reshaped result{stacked(table, {"year", distinct(years)}, stacks, skips_empty), {}};
  const std::vector<Column>& columns = result.table.columns;
  const std::size_t year = columns.size() - stacks.size() - 1;
  result.roles = {{Role::time, columns[year].name}, {Role::count, columns[year + 1].name}};
  return result;
}

}  // namespace rookery
