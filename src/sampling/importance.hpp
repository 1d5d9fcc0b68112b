#pragma once

#include <optional>

#include "sampling/exploration.hpp"

namespace rookery {

/// What is learnt of a posterior over the parameters alone, whose states are integrated out.
struct MarginalExploration {
  std::shared_ptr<const Target> target;
  /// What `Target::pseudo_marginal` was given.
  std::size_t particles;
  Exploration found;
};

/// Rounds of importance sampling, each from a mixture fitted to all that went before, lead from the prior to
/// the posterior (Cornuet, Marin, Mira and Robert 2012). The particles of the filter are raised from
/// `fewest_particles` until its noise would not hold a chain back. Nothing if the target has no such filter.
std::optional<MarginalExploration> explore_marginal(const Target& target, std::size_t fewest_particles,
                                                    const ExplorationPlan& plan, const Deadline& deadline);

}  // namespace rookery
