#pragma once

#include "table/workbook/archive.hpp"
#include "table/workbook/workbook.hpp"

namespace rookery::workbook {

/// Null if the archive holds no xlsx workbook.
std::unique_ptr<Workbook> open_xlsx(const std::shared_ptr<Archive>& archive);
/// Null if the archive holds no OpenDocument file.
std::unique_ptr<Workbook> open_ods(const std::shared_ptr<Archive>& archive);
/// `stream` holds BIFF records.
std::unique_ptr<Workbook> open_xls(std::string stream, const std::string& source,
                                   const std::optional<std::string>& encoding);

}  // namespace rookery::workbook
