#pragma once

#include "families/abundance/process.hpp"

namespace rookery::abundance {

/// What the dynamics imply at one set of parameter values, away from the likelihood. States are laid out as
/// in a draw.
class Outlook {
 public:
  /// If `only` is set and nothing competes, the other populations are left out of projections.
  Outlook(const Community& community, const std::vector<Population>& populations, std::vector<double> values,
          Part only = {});

  [[nodiscard]] const Dynamics<double>& dynamics(std::size_t population) const {
    return dynamics_[population - first_];
  }
  /// With process error if there is any and `random` is not null; 0 from a collapse on.
  void follow(Random* random, std::span<double> states) const;
  /// G for each state; NaN for a first one.
  [[nodiscard]] std::vector<double> expected_states(Values states) const;
  /// Carries the states on from the last time.
  void project(Values states, const Scenario& scenario, bool demographic, Random& random,
               ProjectedPath projected) const;

 private:
  /// Calls `visit(population, t, G[t + 1])` in order of time, so that it may fill in the next state.
  void walk(Values states, const auto& visit) const;
  /// How many steps before the last time lie the covariates that a future step takes.
  [[nodiscard]] std::size_t covariate_age(std::size_t step, Random& random) const;

  const Community& community_;
  const std::vector<Population>& populations_;
  std::vector<double> values_;
  std::size_t first_ = 0;
  std::vector<Dynamics<double>> dynamics_;
};

}  // namespace rookery::abundance
