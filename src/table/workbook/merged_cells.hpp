#pragma once

#include "table/workbook/sheet.hpp"

namespace rookery::workbook {

/// A label, a time or an identifier that is merged down several rows is put in each of them. Anything else
/// stays in its first cell, so that no count is counted twice. The sheet's notes say what was done.
void settle_merged_cells(Sheet& sheet);

}  // namespace rookery::workbook
