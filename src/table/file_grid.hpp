#pragma once

#include "table/grid.hpp"

namespace rookery {

/// The cells of a file, before any of them is given a meaning.
struct FileGrid {
  Grid grid;
  /// The names of a workbook's sheets; none for text.
  std::vector<std::string> sheets{};
};

/// Reads text or a workbook, whichever `bytes` hold. The encoding, separator and sheet that it settles on are
/// put in `options`. Throws InputError.
FileGrid read_grid(std::string_view bytes, const std::string& source, ReadOptions& options, Problems& notes);

}  // namespace rookery
