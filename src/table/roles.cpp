#include "table/roles.hpp"

#include <unordered_set>

#include "base/text.hpp"
#include "table/number_format.hpp"
#include "table/times.hpp"
#include "table/vocabulary.hpp"

namespace rookery {
namespace {

bool has_role(const Roles& roles, const Column& column) {
  return std::ranges::any_of(roles, [&](const auto& entry) { return entry.second == column.name; });
}

bool is_blank(const Column& column) { return std::ranges::all_of(*column.cells, &std::string::empty); }

bool holds_plain_numbers(const Column& column) {
  const auto first = std::ranges::find_if_not(*column.cells, &std::string::empty);
  return first != column.cells->end() && is_numeric(*column.cells) && !parse_season(*first) &&
         !parse_date(*first);
}

bool numbers_the_rows(const Column& column) {
  if (column.cells->size() < 2) return false;
  int expected = column.cells->front() == "0" ? 0 : 1;
  return std::ranges::all_of(*column.cells,
                             [&](const std::string& cell) { return cell == std::to_string(expected++); });
}

bool holds_calendar_times(const Column& column) {
  const auto timely = std::ranges::count_if(
      *column.cells, [](const std::string& cell) { return parse_year(cell) || parse_date(cell); });
  return static_cast<double>(timely) >= 0.9 * static_cast<double>(column.cells->size());
}

bool rises_evenly(const Column& column) {
  std::vector<double> values;
  for (const std::string& cell : *column.cells) {
    const std::optional<double> value = parse_number(cell);
    if (!value || (!values.empty() && *value <= values.back())) return false;
    values.push_back(*value);
  }
  return values.size() > 1 && values.back() - values.front() < 2 * static_cast<double>(values.size());
}

class RoleGuesser {
 public:
  RoleGuesser(const Table& table, Roles chosen) : table_(table), roles_(std::move(chosen)) {
    for (const Column& column : table.columns) meanings_.push_back(meaning_of(column.name));
  }

  Roles guess() {
    guess_time();
    for (const Role role : {Role::count, Role::se, Role::cv, Role::harvest, Role::spawners, Role::recruits}) {
      const bool has_errors = is_given(Role::se) || is_given(Role::cv);
      if (!has_errors || (role != Role::se && role != Role::cv)) guess_measure(role);
    }
    guess_label(Role::survey);
    guess_label(Role::population);
    if (!roles_.contains(Role::count) && !roles_.contains(Role::recruits)) guess_count_by_content();
    guess_population_by_content();
    std::erase_if(roles_, [](const auto& entry) { return entry.second.empty(); });
    return roles_;
  }

 private:
  [[nodiscard]] bool is_given(Role role) const { return roles_.contains(role) && !roles_.at(role).empty(); }

  template <class Condition>
  [[nodiscard]] std::vector<const Column*> free_columns(Condition condition) const {
    std::vector<const Column*> found;
    for (std::size_t c = 0; c < table_.columns.size(); ++c) {
      if (!has_role(roles_, table_.columns[c]) && condition(table_.columns[c], meanings_[c]))
        found.push_back(&table_.columns[c]);
    }
    return found;
  }

  template <class Condition>
  void give_to_first(Role role, Condition condition) {
    if (roles_.contains(role)) return;
    if (const auto found = free_columns(condition); !found.empty()) roles_[role] = found.front()->name;
  }

  void guess_time() {
    using Meaning = const HeaderMeaning&;
    const auto named = [](const Column& column, Meaning meaning) {
      return meaning.role == Role::time && !is_blank(column);
    };
    give_to_first(Role::time,
                  [&](const Column& c, Meaning m) { return named(c, m) && parse_year(c.cells->front()); });
    give_to_first(Role::time,
                  [&](const Column& c, Meaning m) { return named(c, m) && holds_calendar_times(c); });
    give_to_first(Role::time,
                  [&](const Column& c, Meaning m) { return named(c, m) && m.exact && is_numeric(*c.cells); });
    give_to_first(Role::time, [](const Column& c, Meaning m) {
      return !m.exact && holds_calendar_times(c) && rises_evenly(c);
    });
    give_to_first(Role::time, [](const Column& c, Meaning m) { return !m.exact && holds_calendar_times(c); });
    give_to_first(Role::time, named);
    give_to_first(Role::time, [](const Column& c, Meaning m) { return !m.exact && rises_evenly(c); });
  }

  /// By name, if just one column has the best claim.
  void guess_measure(Role role) {
    for (const bool exact : {true, false}) {
      const auto found = free_columns([&](const Column& column, const HeaderMeaning& meaning) {
        return meaning.role == role && meaning.exact == exact && !is_blank(column) &&
               (exact || (holds_plain_numbers(column) && !numbers_the_rows(column)));
      });
      if (found.size() == 1) roles_.emplace(role, found.front()->name);
      if (!found.empty()) return;
    }
  }

  void guess_label(Role role) {
    if (roles_.contains(role)) return;
    std::size_t most_levels = 0;
    for (const Column* column : free_columns(
             [&](const Column&c, const HeaderMeaning&m) { return m.role == role && !is_blank(c); })) {
      const std::size_t levels = distinct(*column->cells).size();
      // A column of numbers headed "population" holds sizes, unless its values repeat as labels do.
      const bool sizes = holds_plain_numbers(*column) && (!roles_.contains(Role::count) || levels > 1) &&
                         !splits_times(*column);
      if (sizes || levels <= most_levels || (levels == table_.rows() && levels > 2 && !splits_times(*column)))
        continue;
      most_levels = levels;
      roles_[role] = column->name;
    }
  }

  /// Times repeat, and this column's few values could say why.
  [[nodiscard]] bool splits_times(const Column& column) const {
    const auto time = is_given(Role::time) ? table_.index_of(roles_.at(Role::time)) : std::nullopt;
    if (!time || identifies_rows(table_, {*time})) return false;
    return !holds_plain_numbers(column) ||
           (roles_.contains(Role::count) && 2 * distinct(*column.cells).size() <= table_.rows());
  }

  void guess_count_by_content() {
    const std::vector<std::size_t> candidates = possible_counts(table_, roles_);
    if (candidates.size() == 1) roles_[Role::count] = table_.columns[candidates.front()].name;
  }

  void guess_population_by_content() {
    if (roles_.contains(Role::population) || !is_given(Role::time) || is_given(Role::survey)) return;
    const std::optional<std::size_t> time = table_.index_of(roles_.at(Role::time));
    if (!time || identifies_rows(table_, {*time})) return;
    const auto found = free_columns([&](const Column& column, const HeaderMeaning& /*meaning*/) {
      return !is_numeric(*column.cells) && !contains(*column.cells, "") &&
             2 * distinct(*column.cells).size() <= table_.rows() &&
             identifies_rows(table_, {*time, *table_.index_of(column.name)});
    });
    // One repeated year beside a "method" column is a replicate, not a second population.
    const bool often_repeated = 4 * distinct(*table_.columns[*time].cells).size() <= 3 * table_.rows();
    if (!found.empty() && often_repeated) roles_[Role::population] = found.front()->name;
  }

  const Table& table_;
  Roles roles_;
  std::vector<HeaderMeaning> meanings_;
};

}  // namespace

Roles guess_roles(const Table& table, const Roles& chosen) { return RoleGuesser(table, chosen).guess(); }

std::vector<std::size_t> possible_counts(const Table& table, const Roles& roles) {
  std::vector<std::size_t> found;
  for (std::size_t c = 0; c < table.columns.size(); ++c) {
    const Column& column = table.columns[c];
    if (has_role(roles, column) || !holds_plain_numbers(column)) continue;
    const HeaderMeaning meaning = meaning_of(column.name);
    const bool other_role = meaning.role && meaning.role != Role::count && meaning.role != Role::population;
    const bool row_numbers = c == 0 && numbers_the_rows(column);
    if (!meaning.auxiliary && !other_role && !row_numbers) found.push_back(c);
  }
  return found;
}

bool identifies_rows(const Table& table, const std::vector<std::size_t>& columns) {
  std::unordered_set<std::string> seen;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    std::string key;
    for (const std::size_t column : columns) key += table.cell(row, column) + '\n';
    if (!seen.insert(std::move(key)).second) return false;
  }
  return true;
}

}  // namespace rookery
