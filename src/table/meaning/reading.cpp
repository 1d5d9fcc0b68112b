#include "table/meaning/reading.hpp"

#include <cmath>

#include "base/text.hpp"
#include "table/derived_columns.hpp"
#include "table/number_format.hpp"

namespace rookery {

Reading::Reading(Table read, TableChoices given)
    : table(std::move(read)),
      choices(std::move(given)),
      roles(choices.roles),
      used(choices.read),
      time(choices.time),
      ignored(choices.covariates) {}

const Column* Reading::column(Role role) const {
  return roles.contains(role) ? find_named(table.columns, roles.at(role)) : nullptr;
}

bool Reading::is_chosen(Role role) const {
  return choices.roles.contains(role) && !columns_named(table, choices.roles.at(role)).empty();
}

const HeaderMeaning& Reading::meaning(const std::string& name) const {
  const auto [entry, is_new] = meanings_.try_emplace(name);
  if (is_new) entry->second = meaning_of(name);
  return entry->second;
}

Cells Reading::free_columns(
    const std::function<bool(const std::string&, const HeaderMeaning&)>& condition) const {
  Cells taken = ignored;
  for (const auto& [role, name] : roles)
    std::ranges::move(columns_named(table, name), std::back_inserter(taken));
  Cells found;
  for (const Column& own : table.columns) {
    if (!contains(taken, own.name) && !std::ranges::all_of(*own.cells, &std::string::empty) &&
        condition(own.name, meaning(own.name)))
      found.push_back(own.name);
  }
  return found;
}

bool Reading::holds_numbers(const std::string& name) const {
  const Cells& own = cells(name);
  const auto first = std::ranges::find_if_not(own, &std::string::empty);
  return first != own.end() && is_numeric(own) && !parse_season(*first) && !parse_date(*first);
}

NumberProfile Reading::profile(const std::string& name) const {
  std::vector<double> numbers = numbers_of(cells(name));
  std::erase_if(numbers, [](double x) { return std::isnan(x); });
  if (numbers.empty()) return {};
  const auto whole = std::ranges::count_if(numbers, [](double x) { return x == std::floor(x); });
  return {numbers.size(), std::ranges::min(numbers), std::ranges::max(numbers),
          static_cast<double>(whole) / static_cast<double>(numbers.size())};
}

bool Reading::numbers_the_rows(const std::string& name) const {
  const Cells& own = cells(name);
  if (own.size() < 2) return false;
  int expected = own.front() == "0" ? 0 : 1;
  return std::ranges::all_of(own,
                             [&](const std::string& cell) { return cell == std::to_string(expected++); });
}

std::vector<std::size_t> Reading::kept_rows() const {
  return filtered_rows(table, choices.where, choices.where_not);
}

std::vector<std::size_t> Reading::counted_rows() const {
  std::vector<std::size_t> rows = kept_rows();
  if (const Column* counts = column(Role::count))
    std::erase_if(rows, [&](std::size_t row) { return (*counts->cells)[row].empty(); });
  return rows;
}

Partition Reading::groups_by(std::initializer_list<Role> by, const std::vector<std::size_t>& rows) const {
  Partition groups(rows.size());
  if (table.index_of(choices.batch_by)) groups = Partition(cells(choices.batch_by), rows);
  for (const Role role : by) {
    if (column(role) == nullptr) continue;
    Cells labels = *column(role)->cells;
    if (role == Role::time) {
      Problems unreadable;
      const Times times =
          read_times(table, table.index_of(roles.at(role)).value_or(0), rows, time, unreadable);
      for (std::size_t i = 0; i < times.values.size(); ++i) labels[rows[i]] = exact_text(times.values[i]);
    }
    groups = groups.crossed_with({labels, rows});
  }
  return groups;
}

void Reading::ask(std::string message, std::vector<TableAnswer> answers) {
  questions.push_back({{Severity::error, table.source, std::move(message)}, std::move(answers)});
}

TableAnswer role_answer(std::string label, Role role, std::string column) {
  return {std::move(label),
          [role, column = std::move(column)](TableChoices& choices) { choices.roles[role] = column; }};
}

std::string quoted_list(const Cells& names, std::size_t most) {
  return listed(mapped(names, in_quotes), most);
}

}  // namespace rookery
