#include "cli/input.hpp"

#include <ostream>

#include "base/text.hpp"
#include "model/starter.hpp"
#include "project/data_review.hpp"
#include "project/project_file.hpp"
#include "table/import.hpp"

namespace rookery::cli {
namespace {

TableChoices choices_in(const InputRequest& request) {
  TableChoices choices = request.choices;
  for (const std::string& filter : request.where) {
    const std::size_t equals = filter.find('=');
    if (equals == std::string::npos)
      throw InputError("--where", "{} must have the form COLUMN=VALUE or COLUMN!=VALUE.", in_quotes(filter));
    const bool excludes = equals > 0 && filter[equals - 1] == '!';
    (excludes ? choices.where_not : choices.where)[filter.substr(0, excludes ? equals - 1 : equals)]
        .push_back(filter.substr(equals + 1));
  }
  return choices;
}

/// Flags override a project's own settings.
void apply_flags(DataSpec& data, const TableChoices& choices, Problems& notes) {
  for (const auto& [role, name] : choices.roles) data.columns[role] = name;
  std::erase_if(data.columns, [](const auto& entry) { return entry.second.empty(); });
  for (const auto& [column, values] : choices.where) data.where[column] = values;
  for (const auto& [column, values] : choices.where_not) data.where_not[column] = values;
  if (!choices.covariates.empty()) data.covariates = choices.covariates;
  if (choices.time.step) data.time.step = choices.time.step;
  if (choices.time.season_year) data.time.season_year = choices.time.season_year;
  if (choices.time.date_unit) data.time.date_unit = choices.time.date_unit;
  if (choices.time.first_month) data.time.first_month = choices.time.first_month;
  combine_named_columns(data, notes);
}

Problem roles_note(const DataSpec& data) {
  Cells used;
  Cells unused = names_in(data.table.columns);
  for (const auto& [role, name] : data.columns) {
    used.push_back(fmt::format("{} = {}", name_of(role), in_quotes(name)));
    for (const std::string& part : split(name, '+')) std::erase(unused, part);
    std::erase(unused, name);
  }
  for (const std::string& name : data.covariates) {
    used.push_back("covariate = " + in_quotes(name));
    std::erase(unused, name);
  }
  return {Severity::note, data.table.source,
          fmt::format("columns: {}{}.", used.empty() ? "none known" : join(used, ", "),
                      unused.empty() ? "" : "; not used: " + listed(unused))};
}

}  // namespace

bool InputRequest::has_flags() const {
  return !choices.roles.empty() || !choices.covariates.empty() || !where.empty() ||
         choices.read != ReadOptions{} || choices.time != TimeOptions{} || count_kind || reference_effort;
}

Work read_input(const InputRequest& request, SavedResults results, const Cells& models) {
  const Path path = path_from_utf8(request.file);
  const TableChoices choices = choices_in(request);
  if (is_project_file(path)) {
    if (choices.read != ReadOptions{})
      throw InputError(request.file, "is a project, which says how to read its table under \"data.read\".");
    if (request.count_kind)
      throw InputError("--count-kind",
                       "only chooses a bare table's models. In a project, fix or estimate q.");
    Work work = load_work(path, results);
    apply_flags(work.project.data, choices, work.notes);
    if (request.reference_effort) work.project.data.reference_effort = request.reference_effort;
    return work;
  }
  Import import = read_table(path, choices);
  if (!import.questions.empty()) {
    for (const TableQuestion& question : import.questions) import.notes.push_back(question.problem);
    throw InputError(import.notes);
  }
  DataSpec data = data_from(import, choices, to_utf8(path.filename()));
  data.count_kind = request.count_kind;
  data.reference_effort = request.reference_effort;
  import.notes.push_back(roles_note(data));
  Project project = starter_project(std::move(data), import.notes);
  for (const std::string& doubt : project.data.doubts) import.notes.warn("", doubt);
  for (const std::string& name : models) {
    if (project.models.empty() || find_named(project.models, name) != nullptr) continue;
    Problems ignored;
    if (std::optional<ModelSpec> model = candidate_named(name, {project.data, ignored}))
      project.models.push_back(std::move(*model));
  }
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
