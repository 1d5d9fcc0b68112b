#pragma once

#include <memory>

#include "base/files.hpp"
#include "table/grid.hpp"

namespace rookery {

/// A spreadsheet file. Every member throws InputError if it is damaged.
class Workbook {
 public:
  Workbook() = default;
  Workbook(const Workbook&) = delete;
  Workbook& operator=(const Workbook&) = delete;
  virtual ~Workbook() = default;

  [[nodiscard]] virtual std::vector<std::string> sheet_names() = 0;
  [[nodiscard]] virtual Grid sheet(std::size_t index) = 0;
};

/// `bytes` must outlive the workbook.
std::unique_ptr<Workbook> open_xlsx(std::string_view bytes, const std::string& source);
/// `bytes` are the contents of `path`.
std::unique_ptr<Workbook> open_xls(const Path& path, std::string_view bytes, const std::string& source);

/// A numeric cell as text that cannot be taken for grouped thousands: 1.234 becomes 1.2340.
std::string workbook_number(double value);

}  // namespace rookery
