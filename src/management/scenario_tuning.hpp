#pragma once

#include "management/scenario_results.hpp"
#include "sampling/control.hpp"

namespace rookery {

struct TunedScenario {
  enum class Ending {
    /// A little more harvest, or a little less release, would break a limit.
    just_kept,
    /// No value keeps the limits. A harvest is then 0, and a release stays as it was given.
    never_kept,
    /// Every value does, so it is the greatest harvest that was tried, or no release.
    always_kept
  };

  /// As the project has it, and with the number that was found.
  Scenario asked;
  Scenario found;
  std::vector<Limit> limits;
  Ending ending = Ending::just_kept;

  [[nodiscard]] double value() const { return *Scenario(found).number(asked.tune.value().number); }
};

/// By bisection, to three significant figures, on the same paths that the scenario is then judged on.
TunedScenario tune_scenario(const ProjectionContext& context, const Scenario& scenario,
                            const std::vector<Limit>& limits, const Control& control);

}  // namespace rookery
