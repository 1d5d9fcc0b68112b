#pragma once

#include "math/matrix.hpp"
#include "math/statistics.hpp"
#include "project/project.hpp"

namespace rookery {

struct Decision {
  std::vector<double> state_probabilities;
  std::vector<double> expected_costs;
  /// The first of the cheapest.
  std::size_t best = 0;
  /// The next cheapest, if Monte Carlo error could reverse the two.
  std::optional<std::size_t> close_rival;
  /// The expected value of perfect information: what knowing the state beforehand would save.
  double evpi = 0;
  /// For each action (row) and state, the cost at which the best action changes while the others stay; NaN if
  /// none does.
  Matrix tipping_costs;
};

/// `trends` holds a yearly change for each projected path, from about `effective_draws` independent posterior
/// draws.
Decision decide(Values trends, const DecisionSettings& settings, double effective_draws);

/// Whether a cost could come to its tipping value, without turning into a gain.
inline bool is_within_reach(double tipping, double cost) {
  return std::isfinite(tipping) && (tipping >= 0 || cost < 0);
}

}  // namespace rookery
