#pragma once

#include <optional>

#include "sampling/exploration.hpp"

namespace rookery {

/// What is learnt of a posterior over the parameters alone, whose states are integrated out.
struct MarginalExploration {
  std::shared_ptr<const Target> target;
  /// What `Target::marginal` was given.
  std::size_t effort;
  Exploration found;
};

/// Rounds of importance sampling, each from a mixture fitted to all that went before, lead from the prior to
/// the posterior (Cornuet, Marin, Mira and Robert 2012). The effort of the marginal is raised from
/// `least_effort` until its noise would not hold a chain back. Nothing if the target has no such marginal.
std::optional<MarginalExploration> explore_marginal(const Target& target, std::size_t least_effort,
                                                    const ExplorationPlan& plan, const Deadline& deadline);

}  // namespace rookery
