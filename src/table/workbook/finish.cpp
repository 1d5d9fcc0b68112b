#include "table/workbook/sheet.hpp"

#include "base/text.hpp"
#include "table/numbers.hpp"

namespace rookery::workbook {
namespace {

constexpr std::string_view calculate_advice = "Open it in a spreadsheet, recalculate and save it.";

/// Those of the ascending `numbers` that lie in any of the `spans`.
std::vector<std::size_t> within(const std::vector<std::size_t>& numbers, std::vector<Span> spans) {
  std::ranges::sort(spans, {}, &Span::first);
  std::vector<std::size_t> found;
  auto span = spans.begin();
  for (const std::size_t number : numbers) {
    while (span != spans.end() && span->last < number) ++span;
    if (span != spans.end() && span->first <= number) found.push_back(number);
  }
  return found;
}

/// Empty if no row with anything in it is hidden.
std::string hidden_rows_message(const Grid& grid, std::vector<Span> spans) {
  std::vector<std::size_t> rows = mapped(grid.rows, [&](const GridRow& row) { return row.line - 1; });
  rows = within(rows, std::move(spans));
  std::vector<std::string> runs;
  for (std::size_t first = 0, last = 0; first < rows.size(); first = ++last) {
    while (last + 1 < rows.size() && rows[last + 1] == rows[last] + 1) ++last;
    runs.push_back(first == last ? std::to_string(rows[first] + 1)
                                 : fmt::format("{}–{}", rows[first] + 1, rows[last] + 1));
  }
  if (rows.empty()) return "";
  if (rows.size() == 1)
    return fmt::format("line {} is hidden, and is read. If it does not belong, delete it.", runs.front());
  return fmt::format("lines {} are hidden, and are read. If they do not belong, delete them.", listed(runs));
}

/// For each column with anything in it, its last cell above the table's numbers, or else its first.
std::map<std::size_t, std::string_view> column_headings(const Grid& grid) {
  std::map<std::size_t, std::string_view> headings;
  bool above_values = true;
  for (const GridRow& row : grid.rows) {
    above_values = above_values && std::ranges::count(row.cells, CellKind::value, kind_of) == 0;
    for (std::size_t c = 0; c < row.cells.size(); ++c) {
      if (!row.cells[c].empty() && (above_values || !headings.contains(c))) headings[c] = row.cells[c];
    }
  }
  return headings;
}

/// Lists them in the grid. The message is empty if no column with anything in it is hidden.
std::string mark_hidden_columns(Grid& grid, std::vector<Span> spans) {
  if (spans.empty()) return "";
  const std::map<std::size_t, std::string_view> headings = column_headings(grid);
  const auto columns = mapped(headings, [](const auto& heading) { return heading.first; });
  grid.hidden_columns = within(columns, std::move(spans));
  std::vector<std::string> names;
  for (const std::size_t column : grid.hidden_columns)
    names.push_back(fmt::format("{} ({})", column_letters(column), in_quotes(headings.at(column))));
  if (names.empty()) return "";
  if (names.size() == 1)
    return fmt::format("column {} is hidden. It is read, but used only if chosen.", names[0]);
  return fmt::format("columns {} are hidden. They are read, but used only if chosen.", listed(names));
}

std::string uncalculated_message(const Formulas& formulas) {
  return fmt::format("has {} without a stored value, {} cell {}. {}",
                     counted(formulas.without_value, "formula"),
                     formulas.without_value == 1 ? "in" : "the first in",
                     cell_name(formulas.first_without_value), calculate_advice);
}

std::string formulas_message(const Formulas& formulas) {
  if (formulas.without_value > 0) return uncalculated_message(formulas);
  // Some programs that cannot calculate store the same nothing for every formula.
  if (formulas.count == 0 || std::max(formulas.zeros, formulas.empty) < formulas.count) return "";
  return fmt::format("every formula has {} as its stored value, so they may never have been calculated. {}",
                     formulas.zeros > 0 ? "0" : "empty text", calculate_advice);
}

}  // namespace

Grid finished_grid(Sheet sheet, Problems& notes) {
  settle_merged_cells(sheet);
  merge(notes, sheet.notes);
  Grid grid = sheet.take_grid();
  for (const std::string& message :
       {formulas_message(sheet.formulas), hidden_rows_message(grid, std::move(sheet.hidden_rows)),
        mark_hidden_columns(grid, std::move(sheet.hidden_columns))}) {
    if (!message.empty()) notes.warn(grid.source, message);
  }
  return grid;
}

}  // namespace rookery::workbook
