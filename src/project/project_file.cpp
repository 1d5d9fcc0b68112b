#include "project/project_file.hpp"

#include <fmt/format.h>

#include <fstream>

#include "project/schema.hpp"
#include "table/encoding.hpp"
#include "table/import.hpp"
#include "table/roles.hpp"

namespace rookery {

bool is_project_file(const Path& path) {
  if (ascii_lower(to_utf8(path.extension())) == project_extension) return true;
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) return false;
  std::string start(64, ' ');
  std::ifstream(path, std::ios::binary).read(start.data(), static_cast<std::streamsize>(start.size()));
  return trimmed(start).starts_with('{');
}

Project parse_project(std::string_view text, const std::string& source) {
  return json::read<Project>(json::parse(text, source), "");
}

std::string project_text(const Project& project) { return json::print(json::write(project)); }

void load_further_table(FurtherTable& further, const Path& folder, Problems& notes) {
  if (!further.table.columns.empty() || further.file.empty()) return;
  // An m-array has occasions across the top, and must stay that way.
  ReadOptions options = further.read;
  options.layout = options.layout.value_or(Layout::rows);
  Import import = import_file(folder / path_from_utf8(further.file), options);
  further.table = std::move(import.table);
  merge(notes, import.notes);
}

void load_table(DataSpec& data, const Path& folder, Problems& notes) {
  for (FurtherTable& further : data.tables) load_further_table(further, folder, notes);
  if (!data.table.columns.empty()) {
    std::error_code ignored;
    if (!data.file.empty() && std::filesystem::exists(folder / path_from_utf8(data.file), ignored)) {
      notes.push_back({Severity::note, "data.file",
                       fmt::format("the table saved inside the project is used, not {} as it is now.",
                                   in_quotes(data.file))});
    }
    if (data.columns.empty()) data.columns = guess_roles(data.table, {});
    return;
  }
  if (data.file.empty()) return;
  Import import = import_file(folder / path_from_utf8(data.file), data.read, data.columns);
  data.table = std::move(import.table);
  if (data.columns.empty()) data.columns = std::move(import.roles);
  merge(notes, import.notes);
}

}  // namespace rookery
