#include "base/limits.hpp"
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

/// One species in one year, as the export writes it.
struct CircleRecord {
  std::size_t line;
  std::string species;
  /// The year, and on further lines the date and the party hours.
  std::string count_day;
  std::string number;
};

/// The CSV export has a row for each.
std::vector<CircleRecord> records_in_rows(const Grid& grid) {
  auto row = std::ranges::find_if(grid.rows, [](const GridRow& own) {
    return own.cells.size() >= 3 && own.cells[0] == "COM_NAME" && own.cells[1].starts_with("CountYear") &&
           own.cells[2].starts_with("how_many");
  });
  std::vector<CircleRecord> records;
  if (row == grid.rows.end()) return records;
  for (++row; row != grid.rows.end() && row->cells.size() >= 2 && !row->cells[0].starts_with("CountYear");
       ++row)
    records.push_back({row->line, row->cells[0], row->cells[1], row->cells.size() > 2 ? row->cells[2] : ""});
  return records;
}

/// The workbook has the years across the top, and for each species a row of numbers above two others.
std::vector<CircleRecord> records_across(const Grid& grid) {
  const auto is_count_day = [](const std::string& cell) {
    return cell.find("\nCount Date:") != std::string::npos;
  };
  const auto heading = std::ranges::find_if(grid.rows, [&](const GridRow& row) {
    return contains(row.cells, "Species") && std::ranges::any_of(row.cells, is_count_day);
  });
  std::vector<CircleRecord> records;
  if (heading == grid.rows.end()) return records;
  const Cells& days = heading->cells;
  const auto species = static_cast<std::size_t>(std::ranges::find(days, "Species") - days.begin());
  for (auto row = heading + 1; row != grid.rows.end(); ++row) {
    if (!contains(row->cells, "Number:") || species >= row->cells.size()) continue;
    for (std::size_t c = 0; c < days.size() && records.size() <= limits::rows; ++c) {
      if (is_count_day(days[c]))
        records.push_back(
            {row->line, row->cells[species], days[c], c < row->cells.size() ? row->cells[c] : ""});
    }
  }
  if (records.size() > limits::rows)
    throw InputError(grid.source, "the table has more than {} rows.", limits::rows);
  return records;
}

}  // namespace

std::optional<Table> christmas_count_table(const Grid& grid, Problems& notes) {
  std::vector<CircleRecord> records = records_in_rows(grid);
  if (records.empty()) records = records_across(grid);
  if (records.empty()) return std::nullopt;
  // What was said of the sheet's merged and hidden cells is about its other tables.
  std::erase_if(notes, [&](const Problem& note) { return !grid.separator && note.place == grid.source; });
  Cells species;
  Cells years;
  Cells counts;
  Cells hours;
  std::vector<std::size_t> lines;
  std::size_t only_that_week = 0;
  std::size_t absences = 0;
  for (auto& [line, name, day, count] : records) {
    species.emplace_back(trimmed(std::string_view(name).substr(0, name.find_first_of("[\r\n"))));
    years.push_back(day.substr(0, day.find_first_of(" [\r\n")));
    hours.push_back(detail_after(day, "Total Hrs.:"));
    if (ascii_lower(count) == "cw") {
      ++only_that_week;
      count.clear();
    } else if (count.empty() && !detail_after(day, "Count Date:").empty()) {
      ++absences;
      count = "0";
    }
    counts.push_back(std::move(count));
    lines.push_back(line);
  }
  Table table{
      {{"species", species}, {"year", years}, {"count", counts}, {"party hours", hours}}, grid.source, lines};
  absences += fill_in_absences(table, "species", {}, {"year"}, "count");
  notes.note(grid.source,
             "is a Christmas Bird Count export. Its counts and party hours are read, under the year in which "
             "each winter starts; its other tables are not.");
  if (absences > 0) {
    notes.note(grid.source,
               "a species with no number in a year when the count was held is given a count of 0 ({}).",
               counted(absences, "row"));
  }
  if (only_that_week > 0) {
    notes.warn(grid.source,
               "\"cw\" (seen in the count week, but not counted on the day) is read as missing ({}).",
               counted(only_that_week, "row"));
  }
  return table;
}

}  // namespace rookery
