#pragma once

#include "table/grid.hpp"
#include "table/workbook/budget.hpp"

namespace rookery::workbook {

/// Stands for a formula that has no stored value, so that no one can take it for a gap or a number.
constexpr std::string_view uncalculated = "#formula without a value";

/// Rows or columns, counted from 0, with both ends included.
struct Span {
  std::size_t first = 0;
  std::size_t last = 0;
};

struct Area {
  Span rows;
  Span columns;
};

/// Column 27 is "AB".
std::string column_letters(std::size_t column);
/// "B7".
std::string cell_name(CellPosition cell);

/// What a sheet's formulas had stored as their results.
struct Formulas {
  std::size_t count = 0;
  std::size_t zeros = 0;
  std::size_t empty = 0;
  std::size_t without_value = 0;
  CellPosition first_without_value{};
};

/// One sheet as its file describes it, whatever the format. Cells may come in any order.
class Sheet {
 public:
  Sheet(std::string source, Budget& budget) : source_(std::move(source)), budget_(&budget) {}

  /// Empty text is ignored. Throws InputError at the size limits.
  void put(CellPosition cell, std::string text);
  /// `result` is the value that was stored with the formula, if one was.
  void put_formula(CellPosition cell, std::optional<std::string> result);
  /// Copies a cell to the `times` cells on its right.
  void repeat_cell(CellPosition cell, std::size_t times);
  /// Copies a row to the `times` rows below it.
  void repeat_row(std::size_t row, std::size_t times);

  [[nodiscard]] const std::string& source() const { return source_; }
  [[nodiscard]] Budget& budget() const { return *budget_; }
  /// Moves the cells out.
  [[nodiscard]] Grid take_grid();

  /// The rows that hold anything.
  std::map<std::size_t, Cells> rows;
  std::vector<Span> hidden_rows;
  std::vector<Span> hidden_columns;
  std::vector<Area> merged;
  Formulas formulas;
  /// What the format's reader has to tell, if this is the sheet that is used.
  Problems notes;

 private:
  void check(std::size_t count, std::size_t limit, std::string_view what, std::size_t row) const;

  std::string source_;
  Budget* budget_;
  std::size_t cell_count_ = 0;
};

/// The grid of the sheet that is used. `notes` gets whatever its cells alone would not show: what is merged,
/// what is hidden, and which formulas were never calculated.
Grid finished_grid(Sheet sheet, Problems& notes);

/// A label, a time or an identifier that is merged down several rows is put in each of them. Anything else
/// stays in its first cell, so that no count is counted twice. The sheet's notes say what was done.
void settle_merged_cells(Sheet& sheet);

}  // namespace rookery::workbook
