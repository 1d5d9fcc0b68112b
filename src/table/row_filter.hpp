#pragma once

#include "table/table.hpp"

namespace rookery {

/// Values of a table's cells, by the name of their column.
using ValuesByColumn = std::map<std::string, Cells>;

/// So that a filter on 1990 matches "1990.0" too.
std::string comparable(const std::string& cell);

/// The rows that have one of the values of `where` in each of its columns, and none of those of `where_not`.
/// A filter on an unknown column keeps all.
std::vector<std::size_t> filtered_rows(const Table& table, const ValuesByColumn& where,
                                       const ValuesByColumn& where_not);

}  // namespace rookery
