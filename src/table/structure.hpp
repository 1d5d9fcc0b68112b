#pragma once

#include "table/grid.hpp"

namespace rookery {

struct StructuredTable {
  /// With cells as they were written.
  Table table;
  /// 0 if the file has no column names.
  int header_line = 0;
  /// The columns that a workbook hides.
  Cells hidden{};
};

/// Finds the column names and the body among titles, units, totals and notes. Each row that is set aside is
/// reported in `notes`.
StructuredTable find_structure(Grid grid, std::optional<int> header_line, Problems& notes);

/// Fills in empty names and numbers repeated ones.
void make_names_unique(std::vector<Column>& columns);

}  // namespace rookery
