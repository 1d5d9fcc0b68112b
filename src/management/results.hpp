#pragma once

#include <functional>
#include "management/decision.hpp"
#include "management/red_list.hpp"
#include "management/reference_points.hpp"
#include "management/risk.hpp"

namespace rookery {

struct ScenarioResults {
  Projection projection;
  Risk risk;
  std::array<Outcome, 3> outcomes;
  std::optional<RedList> red_list;
};

/// All that follows from one model, or from their average.
struct Assessment {
  Posterior posterior;
  std::vector<ParameterSummary> summary{};
  std::vector<Band> states{};
  std::vector<Band> expected_counts{};
  Productivity productivity{};
  /// Empty if the project has no projection.
  std::vector<ScenarioResults> scenarios{};
  SafeHarvest safe_harvest{};
  /// If there are several. The above are then of their sum, and these have no summary of their own.
  std::vector<Assessment> populations{};
  std::shared_ptr<const FamilyResults> family_results = std::make_shared<FamilyResults>();

  /// That population, or this itself if it has none of that name.
  [[nodiscard]] const Assessment& part(std::string_view population) const;

  [[nodiscard]] const std::string& name() const { return posterior.name(); }
  /// Quick enough to redo at every change of a cost.
  [[nodiscard]] Decision decision(std::size_t scenario, const DecisionSettings& settings) const;
};

/// The settings that the results below rest on, beside the fits.
struct ManagementSettings {
  std::optional<ProjectionSettings> projection;
  AdviceSettings advice;
  std::uint64_t seed = 1;
  Conditions conditions{};

  [[nodiscard]] std::optional<double> quasi_extinction() const {
    return projection ? projection->quasi_extinction : std::nullopt;
  }

  bool operator==(const ManagementSettings&) const = default;
};

ManagementSettings management_settings(const Project& project);

/// What the commands write, the window shows and the report prints.
struct Results {
  ManagementSettings settings;
  std::vector<NamedFit> fits;
  /// One for each fit.
  std::vector<ModelWeight> model_weights;
  /// One for each fit, then the average if there is one.
  std::vector<Assessment> assessments;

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

/// Incomplete if `control` is stopped meanwhile.
Results analyse(std::vector<NamedFit> fits, const ManagementSettings& settings, const Control& control);

}  // namespace rookery
