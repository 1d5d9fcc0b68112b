#pragma once

#include "project/project.hpp"

namespace rookery::ui {

/// A rate as an expert states it. An SD of 0 fixes it.
struct StatedRate {
  std::optional<double> mean{};
  std::optional<double> sd{};
};

struct StatedStage {
  std::string name;
  std::optional<double> number{};
  StatedRate survival{};
  /// The mean time in a stage before the last.
  std::optional<double> years = 1;
  /// Empty for a stage that does not breed.
  StatedRate fecundity{};
};

/// All that a viability analysis without data starts from.
struct StatedLifeCycle {
  std::vector<StatedStage> stages{{"juvenile"}, {"adult"}};
  /// The SDs from year to year of the log odds of survival, and of the log of recruitment.
  std::optional<double> survival_variation{};
  std::optional<double> breeding_variation{};
  std::optional<double> years = 50;
  std::optional<double> threshold{};
};

/// Throws InputError, whose message says what is missing or impossible.
Project viability_project(const StatedLifeCycle& stated);

}  // namespace rookery::ui
