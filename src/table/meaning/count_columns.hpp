#pragma once

#include "table/meaning/reading.hpp"

/// Several columns of counts, side by side.
namespace rookery {

/// The columns of numbers that have no role and could be counts.
Cells possible_counts(const Reading& reading);

/// Times repeat in more rows than a slip or a second survey would explain.
bool has_several_series(const Reading& reading);

/// The free columns of numbers whose names give them that role.
Cells columns_named_as(const Reading& reading, Role role);

/// For each of `counts` that has one, the column of that role that shares its name, as "se_north" does that
/// of "count_north", or else the standard error that follows it.
std::map<std::string, std::string> companions_of(const Reading& reading, const Cells& counts, Role role);

/// Gives the table a row for each of its rows and each of `counts`. Their names become the populations,
/// surveys or species, as `layout` says, and their own errors, harvests and efforts go with them. The counts
/// are named "index" if they `are_indices`.
void stack_counts(Reading& reading, const Cells& counts, Layout layout, bool are_indices = false);

/// The same for columns that are months, if they are.
bool stack_months(Reading& reading);

}  // namespace rookery
