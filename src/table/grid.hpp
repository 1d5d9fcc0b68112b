#pragma once

#include "table/read_options.hpp"
#include "table/table.hpp"

namespace rookery {

struct GridRow {
  std::size_t line = 0;
  Cells cells;
};

/// A file's rows that are not blank, cut into trimmed cells, with nothing interpreted yet.
struct Grid {
  std::string source;
  std::vector<GridRow> rows{};
  /// None for a workbook.
  std::optional<Separator> separator{};
  std::size_t cell_count = 0;
  /// The columns that a workbook hides, counted from 0. They are read, but no role is guessed for them.
  std::vector<std::size_t> hidden_columns{};

  /// Skips a blank row, and throws InputError at the size limits.
  void add(GridRow row);
  [[nodiscard]] std::string place(std::size_t line) const;
};

}  // namespace rookery
