#pragma once

#include "table/table.hpp"

namespace rookery {

struct Reshaped {
  Table table;
  /// Of the columns that reshaping made.
  Roles roles;
};

/// At least two column names are times (1990, 1990/91 or y1990), and no column holds the times already.
bool has_years_across(const Table& table);

/// The rows are variables ("count", "catch") rather than populations.
bool has_variables_down(const Table& table);
/// Turns rows into columns; the column names become the first column.
Table transposed(const Table& table);

/// A row for each old row and year. Columns such as y1990 and obs1990 become one column for each prefix.
Reshaped from_years_across(const Table& table, bool skips_empty);

/// Old columns to be stacked into one, by the key that each will have.
struct Stack {
  std::string name;
  std::map<std::string, std::size_t> columns{};
};

/// A new table: the columns in no stack, repeated for each key; then the keys; then the stacks. With
/// `skips_empty`, there is no row where the first stack has no value.
Table stacked(const Table& table, const Column& keys, const std::vector<Stack>& stacks,
              bool skips_empty = false);

}  // namespace rookery
