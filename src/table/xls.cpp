#include <fmt/format.h>
#include <freexl.h>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "table/encoding.hpp"
#include "table/workbook.hpp"
#include "table/xls_framing.hpp"

namespace rookery {
namespace {

class Xls final : public Workbook {
 public:
  Xls(const Path& path, std::string_view bytes, std::string source) : source_(std::move(source)) {
    if (!is_well_framed_xls(bytes)) refuse();
    const void* handle = nullptr;
    const int status = freexl_open(path.string().c_str(), &handle);
    handle_.reset(handle);
    check(status);
    unsigned protection = 0;
    check(freexl_get_info(handle, FREEXL_BIFF_PASSWORD, &protection));
    if (protection == FREEXL_BIFF_OBFUSCATED) throw InputError(source_, "is protected by a password.");
  }

  std::vector<std::string> sheet_names() override {
    unsigned count = 0;
    check(freexl_get_info(handle_.get(), FREEXL_BIFF_SHEET_COUNT, &count));
    std::vector<std::string> names;
    for (unsigned i = 0; i < count; ++i) {
      const char* name = nullptr;
      check(freexl_get_worksheet_name(handle_.get(), static_cast<unsigned short>(i), &name));
      names.push_back(as_valid_utf8(name == nullptr ? "" : name));
    }
    return names;
  }

  Grid sheet(std::size_t index) override {
    unsigned rows = 0;
    unsigned short columns = 0;
    check(freexl_select_active_worksheet(handle_.get(), static_cast<unsigned short>(index)));
    check(freexl_worksheet_dimensions(handle_.get(), &rows, &columns));
    Grid grid{source_};
    for (unsigned row = 0; row < rows; ++row) {
      Cells cells;
      for (unsigned short column = 0; column < columns; ++column) cells.push_back(cell(row, column));
      grid.add({row + 1, std::move(cells)});
    }
    return grid;
  }

 private:
  void check(int status) const {
    if (status != FREEXL_OK) refuse();
  }

  [[noreturn]] void refuse() const {
    throw InputError(source_, "is damaged, protected, or not an xls workbook. Save it again as xlsx or CSV.");
  }

  [[nodiscard]] std::string cell(unsigned row, unsigned short column) const {
    FreeXL_CellValue cell{};
    check(freexl_get_cell_value(handle_.get(), row, column, &cell));
    if (cell.type == FREEXL_CELL_NULL) return "";
    if (cell.type == FREEXL_CELL_INT) return std::to_string(cell.value.int_value);
    if (cell.type == FREEXL_CELL_DOUBLE) return workbook_number(cell.value.double_value);
    return as_valid_utf8(trimmed(cell.value.text_value == nullptr ? "" : cell.value.text_value));
  }

  std::string source_;
  std::unique_ptr<const void, int (*)(const void*)> handle_{nullptr, freexl_close};
};

}  // namespace

std::unique_ptr<Workbook> open_xls(const Path& path, std::string_view bytes, const std::string& source) {
  return std::make_unique<Xls>(path, bytes, source);
}

}  // namespace rookery
