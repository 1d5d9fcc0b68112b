#pragma once

#include "table/read_options.hpp"
#include "table/table.hpp"

namespace rookery {

/// Rewrites the numeric columns with decimal points, no grouping and empty cells for missing values. The
/// decimal mark is decided once for each column, from its own cells or else from the rest of the file; where
/// neither tells, the column is left as written and given a `doubt`. Cells that are no numbers stay as they
/// are. `separator` is the file's, and none for a workbook.
void settle_numbers(Table& table, const ReadOptions& options, std::optional<Separator> separator,
                    Problems& notes);

/// Most of what is written in it are values.
bool is_numeric(const Cells& cells);

}  // namespace rookery
