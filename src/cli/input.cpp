#include "cli/input.hpp"

#include <fmt/format.h>

#include <ostream>

#include "base/text.hpp"
#include "model/starter.hpp"
#include "project/project_file.hpp"
#include "table/import.hpp"

namespace rookery::cli {
namespace {

void apply_flags(DataSpec& data, const InputRequest& request) {
  for (const auto& [role, name] : request.roles) data.columns[role] = name;
  std::erase_if(data.columns, [](const auto& entry) { return entry.second.empty(); });
  decltype(data.where) filters;
  for (const std::string& filter : request.where) {
    const std::size_t equals = filter.find('=');
    if (equals == std::string::npos)
      throw InputError("--where", fmt::format("{} must have the form COLUMN=VALUE.", in_quotes(filter)));
    filters[filter.substr(0, equals)].push_back(filter.substr(equals + 1));
  }
  for (auto& [column, values] : filters) data.where[column] = std::move(values);
  if (request.time.step) data.time.step = request.time.step;
  if (request.time.season_year) data.time.season_year = request.time.season_year;
  if (request.time.date_unit) data.time.date_unit = request.time.date_unit;
}

Problem roles_note(const DataSpec& data) {
  Cells used;
  Cells unused = names_in(data.table.columns);
  for (const auto& [role, name] : data.columns) {
    used.push_back(fmt::format("{} = {}", name_of(role), in_quotes(name)));
    std::erase(unused, name);
  }
  return {Severity::note, data.table.source,
          fmt::format("columns: {}{}.", used.empty() ? "none known" : join(used, ", "),
                      unused.empty() ? "" : "; not used: " + listed(unused))};
}

}  // namespace

Work read_input(const InputRequest& request, SavedResults results) {
  const Path path = path_from_utf8(request.file);
  if (is_project_file(path)) {
    if (request.read != ReadOptions{})
      throw InputError(request.file, "is a project, which says how to read its table under \"data.read\".");
    Work work = load_work(path, results);
    apply_flags(work.project.data, request);
    return work;
  }
  Import import = import_file(path, request.read, request.roles);
  DataSpec data{.file = to_utf8(path.filename()),
                .read = import.used,
                .table = std::move(import.table),
                .columns = import.roles};
  apply_flags(data, request);
  import.notes.push_back(roles_note(data));
  Project project = starter_project(std::move(data), import.notes);
  return {std::move(project), {}, std::move(import.notes)};
}

Problem no_such_model(const Project& project, const std::string& name) {
  return {Severity::error, "--model",
          fmt::format("the project has no model {}.{}", in_quotes(name),
                      suggestion(name, names_in(project.models)))};
}

void print_problems(const Problems& problems, std::ostream& err) {
  // Errors come last, where the eye falls.
  constexpr std::array<std::pair<Severity, std::string_view>, 3> order{
      {{Severity::note, "note"}, {Severity::warning, "warning"}, {Severity::error, "error"}}};
  for (const auto& [severity, word] : order) {
    for (const Problem& problem : problems) {
      if (problem.severity == severity) err << word << ": " << problem.text() << '\n';
    }
  }
}

void report_problems(const Problems& problems, std::ostream& err) {
  throw_on_error(problems);
  print_problems(problems, err);
}

}  // namespace rookery::cli
