#include "base/text.hpp"
#include "table/encoding.hpp"
#include "table/formats/formats.hpp"
#include "table/numbers.hpp"
#include "table/structure.hpp"

namespace rookery {
namespace {

bool is_abundance_index(const std::string& words) {
  const bool is_numbered = words.starts_with("index ") && is_digit(words.back());
  return is_numbered ||
         contains(Cells{"abundance index", "spawning abundance index", "vulnerable abundance index"}, words);
}

}  // namespace

std::optional<Table> dlmtool_table(const Grid& grid, Problems& notes) {
  const auto row_named = [&](std::string_view words) {
    return std::ranges::find_if(grid.rows,
                                [&](const GridRow& row) { return folded(row.cells.front()) == words; });
  };
  if (grid.rows.empty() || folded(grid.rows.front().cells.front()) != "name") return std::nullopt;
  const auto years = row_named("year");
  if (years == grid.rows.end() || row_named("catch") == grid.rows.end()) return std::nullopt;
  const auto length =
      static_cast<std::size_t>(std::ranges::find(years->cells, "") - years->cells.begin()) - 1;
  const auto values_in = [](const Cells& cells) {
    return std::ranges::count(cells, CellKind::value, kind_of);
  };
  if (values_in(years->cells) < 2) return std::nullopt;
  Table table{{}, grid.source};
  const auto add = [&](const GridRow& row) {
    Cells cells(row.cells.begin() + 1, row.cells.end());
    if (values_in(cells) == 0) return false;
    const bool is_one_for_all = values_in(cells) == 1 && kind_of(cells.front()) == CellKind::value &&
                                folded(row.cells.front()).starts_with("cv ");
    if (is_one_for_all) cells = Cells(length, row.cells[1]);
    cells.resize(std::max(cells.size(), length));
    if (values_in({cells.begin() + static_cast<std::ptrdiff_t>(length), cells.end()}) > 0)
      throw InputError(grid.place(row.line), "{} has more values than there are years.",
                       in_quotes(row.cells.front()));
    cells.resize(length);
    table.columns.push_back({row.cells.front(), std::move(cells)});
    return true;
  };
  add(*years);
  add(*row_named("catch"));
  for (const GridRow& row : grid.rows) {
    const std::string words = folded(row.cells.front());
    if (!is_abundance_index(words) || !add(row)) continue;
    if (const auto errors = row_named("cv " + words); errors != grid.rows.end()) add(*errors);
  }
  if (const auto effort = row_named("effort"); effort != grid.rows.end()) add(*effort);
  make_names_unique(table.columns);
  notes.note(grid.source,
             "is a DLMtool data file. Its rows {} are read; its life history and samples are not.",
             quoted_list(names_in(table.columns)));
  return table;
}

}  // namespace rookery
