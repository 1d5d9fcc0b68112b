#include "support/fixtures.hpp"

#include <fmt/format.h>

#include "base/limits.hpp"
#include "inference/saved_work.hpp"
#include "project/project_file.hpp"
#include "support/reading.hpp"
#include "table/import.hpp"

namespace rookery::testing {

ScratchFolder::ScratchFolder() : path_(unused_sibling(std::filesystem::temp_directory_path() / "test")) {
  std::filesystem::create_directories(path_);
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::string ScratchFolder::write(std::string_view name, std::string_view contents) const {
  write_file_atomically(*this / name, contents);
  return to_utf8(*this / name);
}

Path source_path(std::string_view relative) { return path_from_utf8(ROOKERY_SOURCE_DIR) / relative; }

std::optional<Path> shared_folder() {
  const Path folder = source_path("../shared");
  return std::filesystem::exists(folder / "reference") ? std::optional(folder) : std::nullopt;
}

std::string contents_of(const Path& path) { return read_file(path, limits::project_bytes); }

const std::string_view sample_csv =
    "year,count,se,catch,rain\n"
    "2001,21,3,0,0.3\n2002,30,4,1,-0.5\n2003,33,4,1,1.1\n2004,47,6,2,0.2\n2005,52,6,2,-1.2\n2006,58,,3,0."
    "8\n2007,77,9,3,0.1\n"
    "2008,,,4,-0.4\n2009,81,9,4,0.9\n2010,96,11,5,-0.9\n2011,84,9,5,0.0\n2012,91,10,5,0.6\n2013,103,12,4,-0."
    "3\n2014,92,10,4,-0.7\n";

const std::string_view three_sites_csv =
    "site,coast,year,count\n"
    "North,west,2001,20\nNorth,west,2002,26\nNorth,west,2003,29\nNorth,west,2004,37\n"
    "North,west,2005,40\nNorth,west,2006,47\nNorth,west,2007,49\nNorth,west,2008,51\n"
    "Middle,west,2001,60\nMiddle,west,2002,71\nMiddle,west,2003,85\nMiddle,west,2004,\n"
    "Middle,west,2005,104\nMiddle,west,2006,101\nMiddle,west,2007,115\nMiddle,west,2008,112\n"
    "South,east,2001,400\nSouth,east,2002,470\nSouth,east,2003,510\nSouth,east,2004,590\n"
    "South,east,2005,600\nSouth,east,2006,660\nSouth,east,2007,640\nSouth,east,2008,690\n";

std::string counts_csv(const std::vector<double>& counts) {
  std::string csv = "year,count\n";
  for (std::size_t i = 0; i < counts.size(); ++i)
    csv += fmt::format("{},{}\n", 2001 + i, std::isnan(counts[i]) ? "" : fmt::format("{}", counts[i]));
  return csv;
}

Project project_of(std::string_view csv, std::string_view model, std::string_view family) {
  Project project = parse_project(
      fmt::format(R"({{"format": 1, "data": {{}}, "models": [{{"name": "m", "family": "{}", {}}}]}})", family,
                  model),
      "test");
  Import import = import_bytes(csv, "counts.csv");
  project.data.table = std::move(import.table);
  project.data.columns = std::move(import.roles);
  return project;
}

Project stated_project(std::string_view model, std::string_view projection, std::string_view family) {
  const std::string text =
      fmt::format(R"({{"format": 1, "models": [{{"name": "m", "family": "{}", {}}}], "projection": {{{}}}}})",
                  family, model, projection);
  return parse_work(text, "stated", {}).project;
}

std::vector<Scenario> scenarios_of(std::string_view items) {
  return stated_project(R"("growth": "exponential")", fmt::format(R"("years": 1, "scenarios": [{}])", items))
      .projection.value()
      .scenarios;
}

PathRecord path_of(const Model& model, const Draw& draw, const Scenario& scenario, const PathOptions& options,
                   PathRandom random) {
  PathRecord record(1, options.steps);
  record.adults = record.sizes;
  project_path(plan_scenario(model, scenario), draw, options, random, record);
  return record;
}

void add_table(Project& project, const std::string& name, std::string_view csv) {
  project.data.tables.push_back(
      {.name = name, .table = import_bytes(csv, name + ".csv", {.layout = Layout::rows}).table});
}

std::string messages_of(const Project& project) {
  std::string text;
  for (const Problem& problem : Validation(project).all_problems()) text += problem.text() + "\n";
  return text;
}

std::shared_ptr<const Model> model_of(const Project& project) {
  const Validation validation(project);
  throw_on_error(validation.all_problems());
  return validation.models.front().model;
}

NamedFit fit_of(const Project& project, std::size_t index, const Control& control) {
  const Validation validation(project);
  throw_on_error(validation.all_problems());
  const ModelSpec& spec = project.models.at(index);
  const std::shared_ptr<const Model>& model = validation.models[index].model;
  return {spec.name,
          std::make_shared<const Fit>(fit_model(inputs_for(project, *model), model, Depth::full, control)),
          spec.prior_weight};
}

Results results_of(const Project& project) {
  std::vector<NamedFit> fits;
  for (std::size_t i = 0; i < project.models.size(); ++i) fits.push_back(fit_of(project, i));
  if (hindcast_request(project).wants_score) {
    for (NamedFit& named : fits) named.hindcast = hindcast(*named.fit, {.wants_score = true}, {});
  }
  return analyse(std::move(fits), management_settings(project), {});
}

const ParameterSummary& summary_of(const Fit& fit, std::string_view parameter) {
  const ParameterSummary* summary = find_named(fit.summary, parameter);
  if (summary == nullptr) throw std::out_of_range(std::string(parameter));
  return *summary;
}

}  // namespace rookery::testing
