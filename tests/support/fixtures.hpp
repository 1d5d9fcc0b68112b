#pragma once

#include "base/files.hpp"
#include "management/results.hpp"
#include "model/validator.hpp"

namespace rookery::testing {

/// A folder that is removed with all in it.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  [[nodiscard]] Path operator/(std::string_view name) const { return path_ / path_from_utf8(name); }
  [[nodiscard]] const Path& path() const { return path_; }
  /// Returns the file's name as a command line would give it.
  [[nodiscard]] std::string write(std::string_view name, std::string_view contents) const;

 private:
  Path path_;
};

/// In the source tree.
Path source_path(std::string_view relative);
/// The independent answers that may lie beside the checkout; nothing where they do not.
std::optional<Path> shared_folder();
std::string contents_of(const Path& path);

/// Fourteen invented counts that rise and level off, with standard errors, a harvest and a covariate.
extern const std::string_view sample_csv;
/// Eight invented years at three sites on two coasts, with a gap.
extern const std::string_view three_sites_csv;

/// "year,count" from 2001 on.
std::string counts_csv(const std::vector<double>& counts);

/// A project on `csv` with one model "m". `model` holds its other keys as JSON, without braces.
Project project_of(std::string_view csv, std::string_view model, std::string_view family = "abundance");
/// A project without data, of one model "m". Both are the keys of a JSON object, without braces.
Project stated_project(std::string_view model, std::string_view projection,
                       std::string_view family = "abundance");
/// Scenarios from the items of a JSON list, without brackets.
std::vector<Scenario> scenarios_of(std::string_view items);
/// One future of a model of one population, with its adults.
PathRecord path_of(const Model& model, const Draw& draw, const Scenario& scenario, const PathOptions& options,
                   PathRandom random);
/// Adds a further table.
void add_table(Project& project, const std::string& name, std::string_view csv);
/// Every message of the validator, a line each.
std::string messages_of(const Project& project);
std::shared_ptr<const Model> model_of(const Project& project);
NamedFit fit_of(const Project& project, std::size_t index = 0, const Control& control = {});
Results results_of(const Project& project);
const ParameterSummary& summary_of(const Fit& fit, std::string_view parameter);

}  // namespace rookery::testing
