#pragma once

#include "table/table.hpp"

/// Columns that are worked out from others. The file's own columns stay beside them.
namespace rookery {

/// The columns that "a + b" names: the one of that very name, or else its parts. None if one is unknown.
Cells columns_named(const Table& table, const std::string& name);
/// The reverse: "a + b".
std::string name_for_several(const Cells& columns);

/// Adds a column, and returns its name, which is `name` unless that is taken.
std::string add_column(Table& table, const std::string& name, Cells cells);

/// Makes sure of one column that labels each row by all of `columns`, as "North / 3", and returns its name.
std::string combine_labels(Table& table, const Cells& columns);
/// The same for their sum, which is empty if all of a row's cells are or, with `needs_all`, if any is.
std::string add_up(Table& table, const Cells& columns, bool needs_all);

/// NaN where a cell is no number.
std::vector<double> numbers_of(const Cells& cells);
/// Empty for NaN, and without the rounding errors of a sum.
std::string cell_for(double number);

}  // namespace rookery
