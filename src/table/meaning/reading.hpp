#pragma once

#include "table/import.hpp"
#include "table/partition.hpp"
#include "table/vocabulary.hpp"

namespace rookery {

/// What a column's numbers are like.
struct NumberProfile {
  std::size_t count = 0;
  double least = 0;
  double greatest = 0;
  /// The share that are whole numbers.
  double whole = 0;
};

/// A table on its way to being understood. Each step of the import settles some roles, and says what it
/// assumed.
class Reading {
 public:
  Reading(Table read, TableChoices given);

  Table table;
  const TableChoices choices;
  /// Those chosen and those settled so far; "" for a role that no column gets.
  Roles roles;
  ReadOptions used;
  TimeOptions time;
  Problems notes;
  std::vector<TableQuestion> questions;
  /// Columns for which no role is guessed.
  Cells ignored;
  /// The table has been turned, and its columns were rows under a heading that says "species".
  bool rows_were_species = false;
  /// With years across the top, most of them lie outside any one series, and make no rows.
  bool skips_empty_years = false;
  /// The file is of a scheme whose way with zeros is known, and has been dealt with.
  bool knows_absences = false;

  [[nodiscard]] bool is_open(Role role) const { return !roles.contains(role); }
  /// The column that has the role, or null.
  [[nodiscard]] const Column* column(Role role) const;
  /// The user has given the role to a column that the table has.
  [[nodiscard]] bool is_chosen(Role role) const;
  [[nodiscard]] const Cells& cells(const std::string& name) const {
    return *find_named(table.columns, name)->cells;
  }
  [[nodiscard]] const HeaderMeaning& meaning(const std::string& name) const;
  /// The columns with something in them and no role, that meet a condition on their name and its meaning.
  [[nodiscard]] Cells free_columns(
      const std::function<bool(const std::string&, const HeaderMeaning&)>& condition) const;
  /// Mostly numbers, which are not dates or seasons.
  [[nodiscard]] bool holds_numbers(const std::string& name) const;
  [[nodiscard]] NumberProfile profile(const std::string& name) const;
  /// Its cells are 1, 2, 3 and so on.
  [[nodiscard]] bool numbers_the_rows(const std::string& name) const;

  /// Those that the filters keep.
  [[nodiscard]] std::vector<std::size_t> kept_rows() const;
  /// Of those, the ones with a count, if a column has that role.
  [[nodiscard]] std::vector<std::size_t> counted_rows() const;
  /// By the columns that have these roles, and by the batch's column. Times go by their step.
  [[nodiscard]] Partition groups_by(std::initializer_list<Role> by,
                                    const std::vector<std::size_t>& rows) const;

  void note(std::string message) { notes.note(table.source, std::move(message)); }
  void warn(std::string message) { notes.warn(table.source, std::move(message)); }
  /// A note if the guess is sure, and otherwise a warning.
  void report(bool is_sure, std::string message) {
    is_sure ? note(std::move(message)) : warn(std::move(message));
  }
  void ask(std::string message, std::vector<TableAnswer> answers);

 private:
  mutable std::map<std::string, HeaderMeaning> meanings_;
};

/// The answer that gives a role to a column.
TableAnswer role_answer(std::string label, Role role, std::string column);
/// "a", "b" and "c".
std::string quoted_list(const Cells& names, std::size_t most = 6);

}  // namespace rookery
