#include "table/workbook/sheet.hpp"

namespace rookery::workbook {

std::string column_letters(std::size_t column) {
  constexpr std::size_t alphabet = 26;
  const auto last = static_cast<char>('A' + column % alphabet);
  return (column < alphabet ? "" : column_letters(column / alphabet - 1)) + last;
}

std::string cell_name(CellPosition cell) {
  return column_letters(cell.column) + std::to_string(cell.row + 1);
}

void Sheet::check(std::size_t count, std::size_t limit, std::string_view what, std::size_t row) const {
  if (count > limit)
    throw InputError(Grid{source_}.place(row + 1), "the table has more than {} {}.", limit, what);
}

void Sheet::put(CellPosition cell, std::string text) {
  if (text.empty()) return;
  check(cell.column + 1, limits::columns, "columns", cell.row);
  // Rows nearly always come in order, and the hint then saves the search.
  Cells& cells = rows.try_emplace(rows.end(), cell.row)->second;
  check(rows.size() - 1, limits::rows, "rows", cell.row);
  if (cell.column >= cells.size()) {
    const std::size_t skipped = cell.column - cells.size();
    cell_count_ += skipped + 1;
    check(cell_count_, limits::cells, "cells", cell.row);
    budget_->spend(sizeof(std::string), skipped);
    cells.resize(cell.column + 1);
  }
  cells[cell.column] = std::move(text);
}

void Sheet::put_formula(CellPosition cell, std::optional<std::string> result) {
  ++formulas.count;
  if (result == "0") ++formulas.zeros;
  if (result && result->empty()) ++formulas.empty;
  if (!result && formulas.without_value++ == 0) formulas.first_without_value = cell;
  put(cell, std::move(result).value_or(std::string(uncalculated)));
}

void Sheet::repeat_cell(CellPosition cell, std::size_t times) {
  const auto row = rows.find(cell.row);
  if (times == 0 || row == rows.end() || cell.column >= row->second.size()) return;
  check(cell.column + times + 1, limits::columns, "columns", cell.row);
  const std::string text = row->second[cell.column];
  budget_->spend(sizeof(std::string) + text.size(), times);
  for (std::size_t i = 1; i <= times; ++i) put({cell.row, cell.column + i}, text);
}

void Sheet::repeat_row(std::size_t row, std::size_t times) {
  const auto found = rows.find(row);
  if (times == 0 || found == rows.end()) return;
  const Cells& cells = found->second;
  check(rows.size() + times - 1, limits::rows, "rows", row);
  cell_count_ += cells.size() * times;
  check(cell_count_, limits::cells, "cells", row);
  for (const std::string& text : cells) budget_->spend(sizeof(std::string) + text.size(), times);
  for (std::size_t i = 1; i <= times; ++i) rows.try_emplace(rows.end(), row + i, cells);
}

Grid Sheet::take_grid() {
  Grid grid{source_};
  for (auto& [row, cells] : rows) {
    while (!cells.empty() && cells.back().empty()) cells.pop_back();
    grid.add({row + 1, std::move(cells)});
  }
  return grid;
}

}  // namespace rookery::workbook
