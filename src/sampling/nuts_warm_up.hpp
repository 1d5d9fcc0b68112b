#pragma once

#include <memory>

#include "sampling/control.hpp"
#include "sampling/exploration.hpp"
#include "sampling/recentring.hpp"

namespace rookery {

/// What Hamiltonian warm-up has learnt of a posterior with too many parameters to explore by random walks.
struct NutsWarmUp {
  /// The walkers and the metric are in its coordinates.
  std::shared_ptr<const Recentred> target;
  std::vector<Walker> walkers;
  Gaussian mass_matrix;
  /// Of each chain.
  std::size_t iterations = 0;
};

/// Whether a target is better approached along its gradients than explored.
bool suits_approach(const Target& target);

/// Chains set out from scattered starts. Between ever longer windows, the random effects are centred anew and
/// the metric is fitted to all chains together.
NutsWarmUp warm_up_by_nuts(const Target& target, std::size_t chains, const ExplorationPlan& plan,
                  const Control& control, const Deadline& deadline);

}  // namespace rookery
