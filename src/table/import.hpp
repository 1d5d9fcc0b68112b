#pragma once

#include "base/files.hpp"
#include "table/choices.hpp"

namespace rookery {

/// A file as it was understood.
struct Import {
  Table table;
  Roles roles;
  /// The options that were given, and the guesses that stood in for the others.
  ReadOptions used;
  std::vector<std::string> sheets;
  /// Everything that was set aside or reinterpreted. A doubtful guess is a warning.
  Problems notes;
  /// The table must not be used until these are answered.
  std::vector<TableQuestion> questions{};
  TimeOptions time{};
  Cells covariates{};
  /// The file's own columns of numbers, any of which can be chosen as the count.
  Cells numeric_columns{};
  /// Of a file of capture histories. `table` then only lists the occasions.
  std::optional<Table> histories{};
};

/// The one reader of tables. Throws InputError.
Import read_table(const Path& path, const TableChoices& choices);

/// The same for bytes in memory, such as the clipboard's; `source` names them in messages.
Import read_table(std::string_view bytes, const std::string& source, const TableChoices& choices);

/// Works out the roles of a table that has been read already, with a row for each count.
Import interpret_table(Table table, TableChoices choices);

}  // namespace rookery
