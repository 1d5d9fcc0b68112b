#include "output/draw_files.hpp"

#include <set>

#include "base/text.hpp"
#include "table/encoding.hpp"
#include "table/result_table.hpp"

namespace rookery {

std::string draws_csv(const Fit& fit) {
  std::string csv = ".chain,.iteration,.draw";
  for (const ParameterSummary& parameter : fit.whole_summary()) append_csv_text(csv += ',', parameter.name);
  const std::size_t length = fit.draws.size() / fit.draws.report.chains;
  for (std::size_t i = 0; i < fit.draws.size(); ++i) {
    fmt::format_to(std::back_inserter(csv), "\n{},{},{}", i / length + 1, i % length + 1, i + 1);
    for (const Values row : {fit.draws.parameters.row(i), fit.derived.row(i)}) {
      for (const double value : row) append_csv_number(csv += ',', value);
    }
  }
  return csv + '\n';
}

std::string sizes_csv(const Fit& fit) {
  std::string csv = ".chain,.iteration,.draw";
  for (const Population& own : fit.model->populations()) {
    for (const double time : own.timeline.times)
      append_csv_text(csv += ',', fmt::format("N[{}{}{}]", own.name, own.name.empty() ? "" : ",", time));
  }
  const std::size_t length = fit.draws.size() / fit.draws.report.chains;
  for (std::size_t i = 0; i < fit.draws.size(); ++i) {
    fmt::format_to(std::back_inserter(csv), "\n{},{},{}", i / length + 1, i % length + 1, i + 1);
    for (const Population& own : fit.model->populations()) {
      for (const double size : own.among(fit.draws[i].states)) append_csv_number(csv += ',', size);
    }
  }
  return csv + '\n';
}

std::string paths_csv(const Assessment& whole) {
  const std::vector<double>& times = whole.scenarios.front().projection.times;
  std::string csv = "population,scenario,path,trusted";
  for (const std::string_view what : {"N", "count"}) {
    for (const double time : times) csv += fmt::format(",{}[{}]", what, time_text(time));
  }
  // The counts are not kept, so the paths are run again. They have the same random numbers, and so the same
  // sizes.
  const ProjectionPaths& paths = whole.context->paths;
  const std::vector<Posterior> parts = whole.posterior.parts();
  Cells rows(parts.size());
  std::vector<double> work;
  for (const ScenarioResults& one : whole.scenarios) {
    const ScenarioPaths runs(paths, one.projection.scenario);
    PathRecord record = runs.make_record(paths.steps());
    record.counts = record.sizes;
    for (std::size_t path = 0; path < paths.paths(); ++path) {
      const Model& model = runs.run(path, paths.steps(), record);
      for (std::size_t j = 0; j < parts.size(); ++j) {
        append_csv_text(rows[j] += '\n', parts[j].population());
        append_csv_text(rows[j] += ',', one.projection.scenario.name);
        fmt::format_to(std::back_inserter(rows[j]), ",{},{}", path + 1, whole.posterior.trusted() ? 1 : 0);
        for (const Matrix* all : {&record.sizes, &record.counts}) {
          for (const double value : row_of_part(model, parts[j].part(), *all, times.size(), work))
            append_csv_number(rows[j] += ',', value);
        }
      }
    }
  }
  for (const std::string& own : rows) csv += own;
  return csv + '\n';
}

std::vector<std::string> draw_file_names(const std::vector<std::string>& models, std::string_view folder) {
  std::set<std::string> taken;
  std::vector<std::string> names;
  for (const std::string& model : models) {
    const std::string stem = safe_file_name(model);
    std::string unique = stem;
    for (int copy = 2; !taken.insert(folded(unique)).second; ++copy)
      unique = fmt::format("{}_{}", stem, copy);
    names.push_back(fmt::format("{}/{}.csv", folder, unique));
  }
  return names;
}

std::vector<std::string> coda_names(const std::vector<std::string>& parameters) {
  // The format is split at white space, and R reads these marks as quotes and comments.
  const auto is_unfit = [](unsigned char c) { return c <= ' ' || c == '"' || c == '\'' || c == '#'; };
  // A name that needs no change keeps it, wherever it stands.
  std::set<std::string> taken(parameters.begin(), parameters.end());
  std::vector<std::string> names = parameters;
  for (std::string& name : names) {
    if (std::ranges::none_of(name, is_unfit)) continue;
    std::ranges::replace_if(name, is_unfit, '_');
    const std::string stem = name;
    for (int copy = 2; !taken.insert(name).second; ++copy) name = fmt::format("{}_{}", stem, copy);
  }
  return names;
}

std::vector<OutputFile> coda_files(const Fit& fit, const std::string& stem) {
  const SamplerReport& report = fit.draws.report;
  const std::size_t length = fit.draws.size() / report.chains;
  const std::vector<ParameterSummary> summary = fit.whole_summary();
  std::vector<OutputFile> files{{stem + "_index.txt", ""}};
  const std::vector<std::string> names = coda_names(names_in(summary));
  for (std::size_t j = 0; j < names.size(); ++j)
    files.front().contents += fmt::format("{} {} {}\n", names[j], j * length + 1, (j + 1) * length);
  for (std::size_t chain = 0; chain < report.chains; ++chain) {
    std::string text;
    for (std::size_t j = 0; j < summary.size(); ++j) {
      for (std::size_t i = 0; i < length; ++i) {
        fmt::format_to(std::back_inserter(text), "{} {}\n", report.burn_in + (i + 1) * report.thin,
                       fit.value(chain * length + i, j));
      }
    }
    files.push_back({fmt::format("{}_chain{}.txt", stem, chain + 1), std::move(text)});
  }
  return files;
}

}  // namespace rookery
