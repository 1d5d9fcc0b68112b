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
Reshaped from_years_across(const Table& table, Problems& notes);

/// A row for each old row and each of the `counts` columns, whose names become the populations.
Reshaped from_populations_across(const Table& table, const std::vector<std::size_t>& counts, Problems& notes);

}  // namespace rookery
