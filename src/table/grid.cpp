#include "table/grid.hpp"

#include <fmt/format.h>

#include "base/limits.hpp"

namespace rookery {

void Grid::add(GridRow row) {
  if (std::ranges::all_of(row.cells, &std::string::empty)) return;
  const auto check = [&](std::size_t count, std::size_t limit, std::string_view what) {
    if (count > limit) throw InputError(place(row.line), "the table has more than {} {}.", limit, what);
  };
  cell_count += row.cells.size();
  check(row.cells.size(), limits::columns, "columns");
  check(rows.size(), limits::rows, "rows");
  check(cell_count, limits::cells, "cells");
  rows.push_back(std::move(row));
}

std::string Grid::place(std::size_t line) const { return fmt::format("{}, line {}", source, line); }

}  // namespace rookery
