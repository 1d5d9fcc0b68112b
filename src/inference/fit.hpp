#pragma once

#include "base/release.hpp"
#include "inference/checks/checks.hpp"
#include "inference/checks/sources.hpp"
#include "inference/criteria.hpp"
#include "inference/family_results.hpp"
#include "inference/trajectory_summary.hpp"
#include "inference/verdict.hpp"

namespace rookery {

/// All that decides a fit's numbers, and nothing else: a result is stale exactly when these have changed.
struct FitInputs {
  DataSpec data;
  /// With every default filled in, and without its name or prior weight.
  ModelSpec model;
  SamplerSettings sampler;

  bool operator==(const FitInputs&) const = default;
};

FitInputs inputs_for(const Project& project, const Model& model);

/// Builds the model that `inputs` describe. Throws InputError.
std::shared_ptr<const Model> model_for(const FitInputs& inputs);

enum class Depth {
  /// As the next, but giving up sooner on a hard posterior: for the many refits of a hindcast.
  trial,
  /// Draws, their summary, the chances of catastrophes and the verdict.
  draws_only,
  /// Also the criteria.
  weighed,
  /// Also the states' bands and the checks.
  full,
};

struct Fit {
  FitInputs inputs;
  std::shared_ptr<const Model> model;
  Draws draws;
  Criteria criteria{};
  double seconds = 0;
  /// The release that sampled it.
  std::string made_by{release};
  /// It was saved, and a correction since then may change it. The verdict says which.
  bool superseded = false;

  // What follows is worked out from the above.
  std::vector<ParameterSummary> summary{};
  Verdict verdict{};
  std::vector<Band> states{};
  /// The states in the units of the counts.
  std::vector<Band> expected_counts{};
  std::optional<Checks> checks{};
  /// If there are several; the two above are then of their sum.
  std::vector<TrajectorySummary> populations{};
  /// A row for each draw.
  Matrix derived{};
  std::vector<ParameterSummary> derived_summary{};
  /// For each state, over the posterior; empty if the model has none.
  std::vector<Catastrophe> catastrophes{};
  /// For an integrated model, how each of its tables is fitted.
  std::vector<SourceFit> sources{};
  std::shared_ptr<const FamilyResults> family_results = std::make_shared<FamilyResults>();

  /// Fitting the same inputs again would gain nothing.
  [[nodiscard]] bool is_final() const { return !superseded && draws.report.ending != Ending::stopped; }
  [[nodiscard]] TrajectorySummary trajectory_of(Part part) const {
    return part ? populations.at(*part) : TrajectorySummary{states, expected_counts};
  }
  /// The parameters, then what is derived. The next two number their columns so.
  [[nodiscard]] std::vector<ParameterSummary> whole_summary() const;
  [[nodiscard]] std::optional<std::size_t> column_of(std::string_view name) const;
  [[nodiscard]] double value(std::size_t draw, std::size_t column) const {
    return column < summary.size() ? draws.parameters(draw, column) : derived(draw, column - summary.size());
  }
};

Fit fit_model(FitInputs inputs, std::shared_ptr<const Model> model, Depth depth, const Control& control);
/// On one thread. A limit on evaluations stands in for the usual one on seconds, so that one hard series does
/// not hold up thousands, and yet the numbers do not depend on the machine.
Fit fit_among_many(FitInputs inputs, const std::shared_ptr<const Model>& model, Depth depth,
                   const std::stop_token& stop);

/// Fills in what follows from the draws, for a new fit or a saved one.
void derive_results(Fit& fit, Depth depth, const Control& control);

}  // namespace rookery
