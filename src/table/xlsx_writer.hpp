#pragma once

#include "table/result_table.hpp"

namespace rookery {

/// The most that a sheet takes below its headings.
constexpr std::size_t most_sheet_rows = 1'048'575;

/// The bytes of a workbook with a sheet for each table, under the table's name, which must suit a sheet.
/// Numbers keep every digit, and text is never a formula. A table of over `most_rows` goes on in "NAME 2" and
/// so on.
std::string to_xlsx(const std::vector<ResultTable>& tables, std::size_t most_rows = most_sheet_rows);

}  // namespace rookery
