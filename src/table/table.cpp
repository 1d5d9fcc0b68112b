#include "table/table.hpp"

#include <unordered_set>

#include "base/text.hpp"

namespace rookery {
namespace {

template <class Value>
std::vector<Value> picked(const std::vector<Value>& values, const std::vector<std::size_t>& indices) {
  return mapped(indices, [&](const std::size_t index) { return values[index]; });
}

}  // namespace

std::optional<std::size_t> Table::index_of(std::string_view name) const {
  const Column* column = find_named(columns, name);
  return column == nullptr ? std::nullopt : std::optional<std::size_t>(column - columns.data());
}

std::string Table::row_name(std::size_t row) const {
  return row < lines->size() ? fmt::format("line {}", (*lines)[row]) : fmt::format("row {}", row + 1);
}

Problem Table::problem_at(CellPosition cell, std::string message, Severity severity) const {
  return {severity,
          fmt::format("{}, {}, column {}", source.empty() ? "data" : source, row_name(cell.row),
                      in_quotes(columns[cell.column].name)),
          std::move(message), cell};
}

Table Table::with_rows(const std::vector<std::size_t>& kept) const {
  Table result = *this;
  for (Column& column : result.columns) column.cells = picked(*column.cells, kept);
  if (!lines->empty()) result.lines = picked(*lines, kept);
  return result;
}

Cells distinct(const Cells& cells) {
  std::unordered_set<std::string_view> seen;
  Cells result;
  for (const std::string& cell : cells) {
    if (seen.insert(cell).second) result.push_back(cell);
  }
  return result;
}

}  // namespace rookery
