#pragma once

#include <memory>

#include "table/workbook/sheet.hpp"

namespace rookery::workbook {

struct SheetEntry {
  std::string name;
  bool hidden = false;
};

/// A spreadsheet file. Opening it and reading a sheet throw InputError if it is damaged.
class Workbook {
 public:
  Workbook() = default;
  Workbook(const Workbook&) = delete;
  Workbook& operator=(const Workbook&) = delete;
  virtual ~Workbook() = default;

  [[nodiscard]] virtual const std::vector<SheetEntry>& entries() const = 0;
  /// The sheet must not outlive the workbook.
  [[nodiscard]] virtual Sheet sheet(std::size_t index) = 0;
};

/// Null if `bytes` do not begin as a workbook does; they must outlive it. `encoding` overrules the code page
/// of an xls file from before Excel 97.
std::unique_ptr<Workbook> open_workbook(std::string_view bytes, const std::string& source,
                                        const std::optional<std::string>& encoding);

}  // namespace rookery::workbook
