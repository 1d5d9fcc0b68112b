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
  /// Of the last window, in the coordinates of the target that was given.
  Matrix draws{};
  /// For each chain.
  std::vector<double> step_sizes{};
};

/// Chains set out from rough posterior `draws` or, if there are none, from points scattered about the modes.
/// Between ever longer windows, as in Stan, the coordinates and the mass matrix are fitted anew to all
/// chains.
NutsWarmUp warm_up_by_nuts(const Target& target, std::size_t chains, const ExplorationPlan& plan,
                           const Matrix& draws, const Control& control, const Deadline& deadline);

}  // namespace rookery
