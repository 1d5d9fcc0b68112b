#pragma once

#include <memory>

#include "sampling/control.hpp"
#include "sampling/exploration.hpp"
#include "sampling/recentring.hpp"

namespace rookery {

/// What Hamiltonian warm-up has learnt of a posterior with too many parameters to explore by random walks.
struct NutsWarmUp {
  /// The walkers and the mass matrix are in its coordinates.
  std::shared_ptr<const Recentred> target;
  std::vector<Walker> walkers;
  Gaussian mass_matrix;
  /// How many each chain ran.
  std::size_t iterations = 0;
};

/// Chains set out from scattered starts. Between ever longer windows, as in Stan, the random effects are
/// centred anew and the mass matrix is fitted to all chains together.
NutsWarmUp warm_up_by_nuts(const Target& target, std::size_t chains, const ExplorationPlan& plan,
                           const Control& control, const Deadline& deadline);

}  // namespace rookery
