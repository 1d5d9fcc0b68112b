#pragma once

#include "table/table.hpp"

namespace rookery {

/// Adds a count of 0 wherever a species that is known from a place has no row for a visit on which others
/// were counted there. `place` and `visit` are the columns that say where and when; a table of one place has
/// none for it. Returns the number of rows added.
std::size_t fill_in_absences(Table& table, const std::string& species, const Cells& place, const Cells& visit,
                             const std::string& count);

}  // namespace rookery
