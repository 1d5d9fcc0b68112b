#pragma once

#include "table/table.hpp"

namespace rookery {

/// Completes `chosen` from the columns' names and, where those are no help, their contents. A role chosen as
/// "" is given to no column. The count is left out if several columns could be it.
Roles guess_roles(const Table& table, const Roles& chosen);

/// The numeric columns that have no role and could be counts.
std::vector<std::size_t> possible_counts(const Table& table, const Roles& roles);

/// No two rows have the same cells in all of `columns`.
bool identifies_rows(const Table& table, const std::vector<std::size_t>& columns);

}  // namespace rookery
