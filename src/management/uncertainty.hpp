#pragma once

#include "management/scenario_results.hpp"

namespace rookery {

/// What would follow from learning one uncertain thing before choosing: in which third of its range it lies,
/// or which model is right.
struct InformationValue {
  struct Case {
    /// Of the third, from the lowest, or of the model among the posterior's members.
    std::size_t index = 0;
    double probability = 0;
    Choice choice;
    std::vector<Consequences> options;
  };

  /// Empty for the model.
  std::string name;
  std::string title;
  std::vector<Case> cases{};
  /// The chance that another option would then be chosen.
  double p_other_choice = 0;
  /// How much better the first goal would be met, on average. It is negative if the knowledge mostly calls
  /// for more caution.
  double gain = 0;
  /// Among the cases, in the final size under the option that is chosen now, as a share of the greatest.
  double spread = 0;
};

/// For the parameters, today's size and the model; those most worth resolving first. `scenarios` are the
/// whole's.
std::vector<InformationValue> information_values(const ProjectionPaths& paths,
                                                 const std::vector<ScenarioResults>& scenarios,
                                                 const Objectives& objectives);

/// How one scenario fares if one parameter is a little lower or higher throughout.
struct RateSensitivity {
  static constexpr double nudge = 0.05;

  std::string name;
  std::string title;
  Consequences lower;
  /// NaN if it cannot be higher.
  Consequences higher;
};

/// Those that move the risk most come first, and then those that move the final size most.
std::vector<RateSensitivity> rate_sensitivities(const ProjectionContext& context,
                                                const ScenarioResults& scenario, unsigned threads);

}  // namespace rookery
