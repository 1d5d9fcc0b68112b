#pragma once

#include "model/model.hpp"

namespace rookery {

/// A measure with its names looked up in one model.
struct MeasurePlan {
  Measure measure;
  /// For a move: its source, then its target.
  std::vector<std::size_t> populations{};
  ClassSet classes{};
  /// Of a change: what it alters, within what range each, and its amount if that is uncertain.
  std::vector<Lever> levers{};
  std::vector<Interval> domains{};
  std::optional<Prior> prior{};
  /// It picks the measure's random numbers, and is the same for the like measure of another scenario.
  std::uint64_t key = 0;
  /// Among `ScenarioPlan::covariates`. A model that lacks it holds that it has no effect.
  std::optional<std::size_t> covariate{};

  /// These two are for a change. The second says what is in force in that step, at that amount.
  [[nodiscard]] double draw_amount(Random& random) const;
  [[nodiscard]] std::vector<Alteration> alterations(double amount, int step) const;
};

/// A scenario with its names looked up in one model, which must outlive it.
struct ScenarioPlan {
  const Model* model;
  Scenario scenario;
  /// For each population.
  std::vector<bool> is_harvested{};
  std::vector<double> recent_takes{};
  /// In place of `recent_takes`, if the model's harvests are by class.
  std::vector<ClassTake> recent_class_takes{};
  std::vector<MeasurePlan> measures{};
  std::vector<RecordedCovariate> covariates{};
};

/// The model must have dynamics. Throws InputError, at a place under `path`, for a measure that cannot apply.
ScenarioPlan plan_scenario(const Model& model, const Scenario& scenario,
                           const std::string& path = "scenario");

/// The mean take in a step over the last three years that have a record; NaN if none has.
double recent_take(Values takes, double step);

}  // namespace rookery
