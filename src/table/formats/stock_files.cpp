#include "table/formats/stock_files.hpp"

#include <set>
#include <span>

#include "base/text.hpp"
#include "table/derived_columns.hpp"
#include "table/meaning/count_columns.hpp"

namespace rookery {
namespace {

struct StockFileName {
  /// Role::count for the indices.
  Role role;
  /// What is left of the name, which the files of one stock share.
  std::string stock;
};

std::optional<StockFileName> stock_file_name(const std::string& file) {
  const std::string stem = ascii_lower(to_utf8(path_from_utf8(file).stem()));
  for (const auto& [word, role] : {std::pair<std::string_view, Role>("catches", Role::harvest),
                                   {"catch", Role::harvest},
                                   {"landings", Role::harvest},
                                   {"cpue", Role::count},
                                   {"indices", Role::count},
                                   {"index", Role::count},
                                   {"se", Role::se},
                                   {"cv", Role::cv}}) {
    if (stem.starts_with(word)) return StockFileName{role, stem.substr(word.size())};
    if (stem.ends_with(word)) return StockFileName{role, stem.substr(0, stem.size() - word.size())};
  }
  return std::nullopt;
}

/// For a file whose name does not say.
Role role_by_contents(const Table& table, const std::map<Role, const Table*>& known) {
  const auto is_catch = [](const Column& column) { return meaning_of(column.name).role == Role::harvest; };
  if (std::ranges::any_of(table.columns, is_catch)) return Role::harvest;
  if (!known.contains(Role::count)) return Role::count;
  return names_in(known.at(Role::count)->columns) == names_in(table.columns) ? Role::se : Role::harvest;
}

/// Without the row numbers that R writes.
std::span<const Column> year_and_values(const Table& table) {
  const bool is_numbered = table.columns.size() > 2 && is_placeholder(table.columns[0].name) &&
                           meaning_of(table.columns[1].name).role == Role::time;
  return std::span(table.columns).subspan(is_numbered ? 1 : 0);
}

std::optional<std::string> why_not_joinable(const Table& table, Role role) {
  const std::span<const Column> columns = year_and_values(table);
  const Cells& years = *columns.front().cells;
  const bool has_years =
      std::ranges::all_of(years, [](const std::string& cell) { return parse_number(cell).has_value(); });
  if (columns.size() < 2 || !has_years || distinct(years).size() < years.size())
    return fmt::format("{} needs a first column with each year once, and numbers beside it.",
                       in_quotes(table.source));
  for (const Column& column : columns.subspan(1)) {
    const HeaderMeaning meaning = meaning_of(column.name);
    if ((role == Role::count && meaning.role == Role::harvest) ||
        (role == Role::harvest && meaning.role == Role::count && meaning.exact))
      return fmt::format("{} holds both catches and an index already.", in_quotes(table.source));
  }
  return std::nullopt;
}

/// A name that says what the column holds, which in the files only the file's name does.
std::string joined_name(const std::string& name, Role role, bool is_alone) {
  if (role == Role::count) return is_alone && !names_an_index(name) ? "index " + name : name;
  if (role == Role::harvest) return meaning_of(name).role == Role::harvest ? name : "catch " + name;
  // JABBA's standard errors are on the log scale.
  return (role == Role::se ? "se_log " : "cv ") + name;
}

std::string_view contents_in_words(Role role) {
  if (role == Role::count) return "indices";
  return role == Role::harvest ? "catches" : "errors";
}

}  // namespace

Cells sibling_files(const Path& path) {
  const std::optional<StockFileName> own = stock_file_name(to_utf8(path.filename()));
  if (!own) return {};
  std::map<Role, std::string> found;
  std::error_code ignored;
  for (const auto& entry :
       std::filesystem::directory_iterator(path.has_parent_path() ? path.parent_path() : ".", ignored)) {
    const std::string name = to_utf8(entry.path().filename());
    const std::optional<StockFileName> other = stock_file_name(name);
    if (other && other->stock == own->stock && other->role != own->role &&
        entry.path().extension() == path.extension())
      found[other->role] = std::max(found[other->role], name);
  }
  const Cells names = mapped(found, [](const auto& column) { return column.second; });
  return own->role == Role::count || found.contains(Role::count) ? names : Cells{};
}

std::optional<std::string> join_stock_files(Reading& reading, const std::vector<Table>& others) {
  std::vector<Table> tables{reading.table};
  tables.insert(tables.end(), others.begin(), others.end());
  std::map<Role, const Table*> by_role;
  std::set<double> years;
  for (const Table& table : tables) {
    const std::optional<StockFileName> name = stock_file_name(table.source);
    const Role role = name ? name->role : role_by_contents(table, by_role);
    if (!by_role.emplace(role, &table).second)
      return fmt::format("it is not clear what {} holds. Start the files' names with catch, cpue and se.",
                         in_quotes(table.source));
    if (std::optional<std::string> fault = why_not_joinable(table, role)) return fault;
    for (const double year : numbers_of(*year_and_values(table).front().cells)) years.insert(year);
  }
  if (!by_role.contains(Role::count)) return "none of the files holds the indices. Start its name with cpue.";
  Table joined{{}, reading.table.source};
  const std::vector<double> times(years.begin(), years.end());
  Cells time_cells = mapped(times, exact_text);
  const std::string time =
      add_column(joined, year_and_values(reading.table).front().name, std::move(time_cells));
  Cells indices;
  Cells told;
  for (const auto& [role, table] : by_role) {
    const std::span<const Column> columns = year_and_values(*table);
    const std::vector<double> own_years = numbers_of(*columns.front().cells);
    for (const Column& column : columns.subspan(1)) {
      Cells cells(times.size());
      for (std::size_t row = 0; row < own_years.size(); ++row)
        cells[static_cast<std::size_t>(std::ranges::lower_bound(times, own_years[row]) - times.begin())] =
            (*column.cells)[row];
      const std::string name =
          add_column(joined, joined_name(column.name, role, columns.size() == 2), std::move(cells));
      joined.columns.back().doubt = column.doubt;
      if (role == Role::count) indices.push_back(name);
    }
    told.push_back(fmt::format("the {} of {}", contents_in_words(role), in_quotes(table->source)));
  }
  reading.table = std::move(joined);
  reading.roles.emplace(Role::time, time);
  reading.report(
      !reading.choices.read.join.empty(),
      fmt::format("{} are joined by year, as one stock. To read this file alone, say so (--join none).",
                  listed(told)));
  if (reading.is_chosen(Role::count)) return std::nullopt;
  if (indices.size() > 1) {
    stack_counts(reading, indices, Layout::surveys_across, true);
  } else {
    reading.roles[Role::count] = indices.front();
  }
  return std::nullopt;
}

}  // namespace rookery
