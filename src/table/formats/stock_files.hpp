#pragma once

#include "table/meaning/reading.hpp"

/// One stock's catches, indices and standard errors in a file each, as JABBA keeps them.
namespace rookery {

/// The files beside `path` whose names differ from its own only in saying "catch", "cpue" or "se".
Cells sibling_files(const Path& path);

/// Joins `others` to the table by year, and gives the roles. Returns why they cannot be joined, if so, and
/// then changes nothing. The tables' numbers must be settled.
std::optional<std::string> join_stock_files(Reading& reading, const std::vector<Table>& others);

}  // namespace rookery
