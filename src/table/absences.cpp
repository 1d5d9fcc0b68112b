#include "table/absences.hpp"

#include <numeric>
#include <set>

#include "base/limits.hpp"
#include "table/partition.hpp"

namespace rookery {

std::size_t fill_in_absences(Table& table, const std::string& species, const Cells& place, const Cells& visit,
                             const std::string& count) {
  std::vector<std::size_t> rows(table.rows());
  std::iota(rows.begin(), rows.end(), 0);
  const auto by = [&](const std::string& name) {
    return Partition(*find_named(table.columns, name)->cells, rows);
  };
  Partition places(rows.size());
  for (const std::string& name : place) places = places.crossed_with(by(name));
  Partition visits = places;
  for (const std::string& name : visit) visits = visits.crossed_with(by(name));
  const Partition series = places.crossed_with(by(species));
  // For each place, the first row of each of its visits and of each of its species.
  std::vector<std::map<std::size_t, std::size_t>> visits_of(places.size());
  std::vector<std::map<std::size_t, std::size_t>> series_of(places.size());
  std::set<std::pair<std::size_t, std::size_t>> recorded;
  for (const std::size_t row : rows) {
    visits_of[places.group_of(row)].emplace(visits.group_of(row), row);
    series_of[places.group_of(row)].emplace(series.group_of(row), row);
    recorded.emplace(visits.group_of(row), series.group_of(row));
  }
  const std::size_t given = rows.size();
  Cells names = *find_named(table.columns, species)->cells;
  for (std::size_t p = 0; p < places.size(); ++p) {
    for (const auto& [own, named_in] : series_of[p]) {
      for (const auto& [occasion, row] : visits_of[p]) {
        if (recorded.contains({occasion, own})) continue;
        rows.push_back(row);
        names.push_back(names[named_in]);
      }
      if (rows.size() > limits::rows)
        throw InputError(
            table.source,
            "with a zero for each absence, the table has too many rows. Keep fewer species in the file.");
    }
  }
  table = table.with_rows(rows);
  find_named(table.columns, species)->cells = std::move(names);
  Cells counts = *find_named(table.columns, count)->cells;
  std::fill(counts.begin() + static_cast<std::ptrdiff_t>(given), counts.end(), "0");
  find_named(table.columns, count)->cells = std::move(counts);
  return rows.size() - given;
}

}  // namespace rookery
