#pragma once

#include "table/workbook/sheet.hpp"

namespace rookery::workbook {

/// The grid of the sheet that is used. `notes` gets whatever its cells alone would not show: what is merged,
/// what is hidden, and which formulas were never calculated.
Grid finished_grid(Sheet sheet, Problems& notes);

}  // namespace rookery::workbook
