#include "output/run_files.hpp"

#include "base/release.hpp"
#include "inference/profile.hpp"
#include "output/draw_files.hpp"
#include "output/table_builder.hpp"
#include "output/tables.hpp"
#include "output/words.hpp"
#include "project/dataset.hpp"
#include "project/schema.hpp"
#include "table/xlsx_writer.hpp"

namespace rookery {
namespace {

std::vector<OutputFile> draw_files(const std::vector<NamedFit>& fits) {
  const std::vector<std::string> names = draw_file_names(names_in(fits));
  std::vector<OutputFile> files;
  for (std::size_t i = 0; i < fits.size(); ++i) files.push_back({names[i], draws_csv(*fits[i].fit)});
  return files;
}

/// With the models as they were fitted and the data that they used, so that it can be run again as it stands.
Project as_fitted(Project project, const Results& results) {
  Cells columns;
  project.models.clear();
  for (const NamedFit& named : results.fits) {
    const FitInputs& inputs = named.fit->inputs;
    project.models.push_back({named.name, inputs.model.options, inputs.model.parameters, named.prior_weight});
    for (const Column& column : inputs.data.table.columns) columns.push_back(column.name);
  }
  for (const auto& [column, kept] : project.data.where) columns.push_back(column);
  columns.insert(columns.end(), project.data.covariates.begin(), project.data.covariates.end());
  for (const auto& [column, value] : project.conditions) columns.push_back(column);
  if (project.is_without_data()) return project;
  DataSpec used = reduced(project.data, columns, names_in(project.data.tables));
  used.file = project.data.file;
  used.where = project.data.where;
  used.covariates = project.data.covariates;
  used.doubts = project.data.doubts;
  used.count_kind = project.data.count_kind;
  project.data = std::move(used);
  if (project.projection && project.projection->scenarios.empty())
    project.projection->scenarios = {{"no harvest"}};
  if (!project.sampler.draws && !project.sampler.time_limit) project.sampler.time_limit = default_time_limit;
  return project;
}

json::Json fit_record(const NamedFit& named, const std::string& draws_file) {
  const Fit& fit = *named.fit;
  const SamplerReport& report = fit.draws.report;
  json::ObjectWriter record;
  record("model", named.name);
  record("draws_file", draws_file);
  record("trusted", fit.verdict.trusted);
  record("verdict", fit.verdict.reason);
  record("remedy", fit.verdict.remedy);
  record("proposals", report.proposals);
  record("strategy_reason", report.reason);
  record("ending", report.ending);
  record("chains", report.chains);
  record("burn_in", report.burn_in);
  record("thin", report.thin);
  record("draws", fit.draws.size() / report.chains);
  record("divergences", report.divergences);
  record("log_density_rhat", report.log_density_rhat);
  record("log_density_ess", report.log_density_ess);
  record("modes", report.modes);
  record("missed_share", report.missed_share);
  record("seconds", rounded(fit.seconds, 3));
  return record.take();
}

Cells warnings_of_run(const Results& results, const Problems& problems) {
  Cells warnings = warnings_in_words(results, problems);
  std::ranges::move(criteria_warnings_in_words(results), std::back_inserter(warnings));
  return warnings;
}

Cells notes_of_run(const Problems& problems) {
  Cells notes;
  for (const Problem& problem : problems) {
    if (problem.severity == Severity::note) notes.push_back(problem.text());
  }
  return notes;
}

std::vector<ResultTable> tables_of_run(const Project& project, const Results& results) {
  std::vector<ResultTable> tables = all_tables(results, project.decision);
  std::erase_if(tables,
                [](const ResultTable& table) { return table.rows.empty() && table.name != "summary"; });
  return tables;
}

std::string run_record(const Project& project, const Results& results, const Problems& problems,
                       double seconds) {
  const Cells warnings = warnings_of_run(results, problems);
  const Cells notes = notes_of_run(problems);
  std::vector<json::Json> fits;
  const std::vector<std::string> files = draw_file_names(names_in(results.fits));
  for (std::size_t i = 0; i < files.size(); ++i) fits.push_back(fit_record(results.fits[i], files[i]));
  json::ObjectWriter record;
  record("release", std::string(release));
  record("seed", project.sampler.seed);
  record("seconds", rounded(seconds, 3));
  record.required("warnings", warnings);
  record.required("notes", notes);
  record("fits", fits);
  record("project", as_fitted(project, results));
  return json::print(record.take());
}

}  // namespace

std::vector<std::string> possible_file_names(const std::vector<std::string>& models, Depth depth) {
  std::vector<std::string> names = draw_file_names(models);
  names.emplace_back("summary.csv");
  if (depth == Depth::draws_only) return names;
  for (const ResultTable& table : all_tables({}, std::nullopt)) names.push_back(table.name + ".csv");
  names.emplace_back("run.json");
  return names;
}

std::vector<OutputFile> run_files(const Project& project, const Results& results, const Problems& problems,
                                  double seconds) {
  std::vector<OutputFile> files = draw_files(results.fits);
  for (const ResultTable& table : tables_of_run(project, results))
    files.push_back({table.name + ".csv", to_csv(table)});
  files.push_back({"run.json", run_record(project, results, problems, seconds)});
  return files;
}

std::string results_workbook(const Project& project, const Results& results, const Problems& problems,
                             const std::vector<ResultTable>& more) {
  std::vector<ResultTable> tables = tables_of_run(project, results);
  tables.insert(tables.end(), more.begin(), more.end());
  // A workbook is passed on without run.json, so it must carry its own warnings.
  ResultTable run{"run", {{"kind", "Kind"}, {"text", "Text"}}};
  run.rows = {{"release", std::string(release)}, {"seed", std::to_string(project.sampler.seed)}};
  for (const std::string& warning : warnings_of_run(results, problems))
    run.rows.push_back({"warning", warning});
  for (const std::string& note : notes_of_run(problems)) run.rows.push_back({"note", note});
  tables.push_back(std::move(run));
  return to_xlsx(tables);
}

std::vector<std::string> path_file_names(std::vector<std::string> models) {
  models.emplace_back(averaged_model_name);
  return draw_file_names(models, "paths");
}

std::vector<OutputFile> path_files(const Results& results) {
  const std::vector<std::string> names = path_file_names(names_in(results.fits));
  std::vector<OutputFile> files;
  for (std::size_t i = 0; i < results.assessments.size(); ++i) {
    if (!results.assessments[i].scenarios.empty())
      files.push_back({names[i], paths_csv(results.assessments[i])});
  }
  return files;
}

std::vector<OutputFile> size_files(const std::vector<NamedFit>& fits) {
  const std::vector<std::string> names = draw_file_names(names_in(fits), "sizes");
  std::vector<OutputFile> files;
  for (std::size_t i = 0; i < fits.size(); ++i) files.push_back({names[i], sizes_csv(*fits[i].fit)});
  return files;
}

ResultTable profile_table(const std::vector<NamedFit>& fits, const Control& control) {
  TableBuilder add("profiles", {column::model},
                   {column::parameter,
                    {"value", "Value"},
                    {"log_likelihood", "Log-likelihood, less its greatest"},
                    column::trusted});
  for (const NamedFit& named : fits) {
    for (const Profile& own : profiles_of(*named.fit, control)) {
      for (std::size_t k = 0; k < own.values.size(); ++k)
        add.about({named.name}, named.fit->verdict.trusted)(own.parameter, own.values[k],
                                                            own.log_likelihoods[k]);
    }
  }
  return add.take();
}

std::vector<OutputFile> draws_only_files(const std::vector<NamedFit>& fits) {
  Results results;
  for (const NamedFit& named : fits)
    results.assessments.push_back({Posterior(named.name, {{named.fit, 1}}), named.fit->whole_summary()});
  std::vector<OutputFile> files = draw_files(fits);
  files.push_back({"summary.csv", to_csv(summary_table(results))});
  return files;
}

}  // namespace rookery
