#include "project/project_file.hpp"

#include <fstream>

#include "project/schema.hpp"
#include "table/derived_columns.hpp"
#include "table/import.hpp"

namespace rookery {
namespace {

TableChoices choices_of(const DataSpec& data) {
  return {.read = data.read,
          .roles = data.columns,
          .covariates = data.covariates,
          .where = data.where,
          .where_not = data.where_not,
          .time = data.time,
          .is_complete = !data.columns.empty()};
}

void adopt_import(DataSpec& data, Import import, Problems& notes) {
  data.table = std::move(import.table);
  data.time = import.time;
  // A role may have moved to a column that was worked out from its own, as a standard error does to a CV.
  std::erase_if(import.roles, [&](const auto& role) {
    const bool is_converted = role.first == Role::cv && data.columns.contains(Role::se);
    return !data.columns.empty() && !data.columns.contains(role.first) && !is_converted;
  });
  data.columns = std::move(import.roles);
  merge(notes, import.notes);
  // A project that opened before must still open, so what would be asked of a bare table is only a warning.
  for (TableQuestion& question : import.questions) {
    question.problem.severity = Severity::warning;
    notes.push_back(std::move(question.problem));
  }
}

}  // namespace

bool is_project_file(const Path& path) {
  if (ascii_lower(to_utf8(path.extension())) == project_extension) return true;
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) return false;
  std::string start(64, ' ');
  std::ifstream(path, std::ios::binary).read(start.data(), static_cast<std::streamsize>(start.size()));
  return trimmed(start).starts_with('{');
}

std::string project_text(const Project& project) { return json::print(json::write(project)); }

void load_further_table(FurtherTable& further, const Path& folder, Problems& notes) {
  if (!further.table.columns.empty() || further.file.empty()) return;
  // An m-array has occasions across the top, and must stay that way.
  TableChoices choices{.read = further.read, .is_complete = true};
  choices.read.layout = choices.read.layout.value_or(Layout::rows);
  Import import = read_table(folder / path_from_utf8(further.file), choices);
  further.table = std::move(import.histories ? *import.histories : import.table);
  merge(notes, import.notes);
}

void combine_named_columns(DataSpec& data, Problems& notes) {
  const auto names_several = [&](const auto& role) {
    return columns_named(data.table, role.second).size() > 1;
  };
  if (std::ranges::none_of(data.columns, names_several)) return;
  // The table's numbers have been converted already.
  TableChoices choices = choices_of(data);
  choices.read = {};
  adopt_import(data, interpret_table(data.table, choices), notes);
}

void load_table(DataSpec& data, const Path& folder, Problems& notes) {
  for (FurtherTable& further : data.tables) load_further_table(further, folder, notes);
  if (!data.table.columns.empty()) {
    std::error_code ignored;
    if (!data.file.empty() && std::filesystem::exists(folder / path_from_utf8(data.file), ignored))
      notes.note("data.file", "the table saved inside the project is used, not {} as it is now.",
                 in_quotes(data.file));
    if (data.columns.empty() && data.table.rows() > 0)
      adopt_import(data, interpret_table(data.table, choices_of(data)), notes);
    combine_named_columns(data, notes);
    return;
  }
  if (!data.file.empty())
    adopt_import(data, read_table(folder / path_from_utf8(data.file), choices_of(data)), notes);
}

}  // namespace rookery
