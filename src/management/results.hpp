#pragma once

#include <functional>

#include "management/decision.hpp"
#include "management/scenario_tuning.hpp"
#include "management/uncertainty.hpp"

namespace rookery {

/// All that follows from one model, or from their average.
struct Assessment {
  Posterior posterior;
  std::vector<ParameterSummary> summary{};
  std::vector<Band> states{};
  std::vector<Band> expected_counts{};
  Productivity productivity{};
  Past past{};
  Extinction extinction{};
  /// Empty if the project has no projection.
  std::vector<ScenarioResults> scenarios{};
  HarvestLimits harvest_limits{};
  /// If there are several. The above are then of their sum, and these have no summary of their own.
  std::vector<Assessment> populations{};
  std::shared_ptr<const FamilyResults> family_results = std::make_shared<FamilyResults>();

  /// These two are only for the whole, and the second only for a model without data, under the first
  /// scenario.
  std::shared_ptr<const ProjectionContext> context{};
  std::vector<RateSensitivity> sensitivities{};

  /// That population, or this itself if it has none of that name.
  [[nodiscard]] const Assessment& part(std::string_view population) const;

  [[nodiscard]] const std::string& name() const { return posterior.name(); }
  [[nodiscard]] Choice choice(const Objectives& objectives) const {
    return choose(mapped(scenarios, &ScenarioResults::consequences), objectives);
  }
  /// Quick enough to redo at every change of a cost.
  [[nodiscard]] Decision decision(std::size_t scenario, const DecisionSettings& settings) const;
};

/// What the commands write, the window shows and the report prints.
struct Results {
  ManagementSettings settings;
  std::vector<NamedFit> fits;
  /// One for each fit.
  std::vector<ModelWeight> model_weights;
  /// One for each fit, then the average if there is one.
  std::vector<Assessment> assessments;
  /// The project's, or else the defaults.
  Objectives objectives{};
  /// The leading assessment decides these numbers, and every model is then projected with the same.
  std::vector<TunedScenario> tuned{};

  [[nodiscard]] const Assessment* find(std::string_view name) const;
  /// The one to advise from: the average, or else the most probable that is trusted. Null if there is none at
  /// all.
  [[nodiscard]] const Assessment* leading() const;
  /// Nothing unless they are two comparable fits.
  [[nodiscard]] std::optional<double> log_bayes_factor(std::size_t fit, std::size_t against) const;
  /// The posteriors that have scenarios.
  [[nodiscard]] std::vector<std::reference_wrapper<const Assessment>> projected() const;
  /// For each posterior: its populations if it has several, then itself.
  [[nodiscard]] std::vector<std::reference_wrapper<const Assessment>> parts() const;
};

/// Incomplete if `control` is stopped meanwhile. What is the same as in `earlier` is not worked out again.
Results analyse(std::vector<NamedFit> fits, const ManagementSettings& settings, const Control& control,
                const Results& earlier = {});

}  // namespace rookery
