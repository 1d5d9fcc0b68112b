#include <fmt/format.h>

#include "base/text.hpp"
#include "table/formats/formats.hpp"

namespace rookery {
namespace {

/// What follows `label` on its line of a cell that has several.
std::string detail_after(std::string_view cell, std::string_view label) {
  const std::size_t at = cell.find(label);
  if (at == std::string_view::npos) return "";
  const std::string_view rest = cell.substr(at + label.size());
  return std::string(trimmed(rest.substr(0, rest.find_first_of("\r\n"))));
}

}  // namespace

std::optional<Table> christmas_count_table(const Grid& grid, Problems& notes) {
  const auto is_heading = [](const GridRow& row) {
    return row.cells.size() >= 3 && row.cells[0] == "COM_NAME" && row.cells[1].starts_with("CountYear") && row.cells[2].starts_with("how_many");
  };
  const auto heading = std::ranges::find_if(grid.rows, is_heading);
  if (heading == grid.rows.end()) return std::nullopt;
  Cells species;
  Cells years;
  Cells counts;
  Cells hours;
  std::vector<std::size_t> lines;
  std::size_t only_that_week = 0;
  std::size_t absences = 0;
  for (auto row = heading + 1; row != grid.rows.end() && row->cells.size() >= 2 && !row->cells[0].starts_with("CountYear"); ++row) {
    const Cells& cells = row->cells;
    species.emplace_back(trimmed(std::string_view(cells[0]).substr(0, cells[0].find_first_of("[\r\n"))));
    years.push_back(cells[1].substr(0, cells[1].find_first_of(" [\r\n")));
    hours.push_back(detail_after(cells[1], "Total Hrs.:"));
    std::string count = cells.size() > 2 ? cells[2] : "";
    if (ascii_lower(count) == "cw") {
      ++only_that_week;
      count.clear();
    } else if (count.empty() && !detail_after(cells[1], "Count Date:").empty()) {
      ++absences;
      count = "0";
    }
    counts.push_back(std::move(count));
    lines.push_back(row->line);
  }
  if (lines.empty()) throw InputError(grid.place(heading->line), "no counts follow this heading.");
  Table table{{{"species", species}, {"year", years}, {"count", counts}, {"party hours", hours}}, grid.source, lines};
  absences += fill_in_absences(table, "species", {}, "year", "count");
  notes.push_back({Severity::note, grid.source,
                   "is a Christmas Bird Count export. Its counts and party hours are read, under the year in which each winter starts; its other tables are not."});
  if (absences > 0) {
    notes.push_back({Severity::note, grid.source,
                     fmt::format("a species with no number in a year when the count was held is given a count of 0 ({}).", counted(absences, "row"))});
  }
  if (only_that_week > 0) {
    notes.push_back({Severity::warning, grid.source,
                     fmt::format("\"cw\" (seen in the count week, but not counted on the day) is read as missing ({}).", counted(only_that_week, "row"))});
  }
  return table;
}

}  // namespace rookery
