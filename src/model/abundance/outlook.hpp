#pragma once

#include "model/abundance/dynamics.hpp"

/// What the dynamics imply at one set of parameter values, away from the likelihood.
namespace rookery::abundance {

/// The states without process error; 0 from a collapse on.
void follow_growth_law(const Dynamics<double>& dynamics, Values values, std::span<double> states);

/// The same with process error, if the model has any.
void simulate_history(const Blueprint& blueprint, const Dynamics<double>& dynamics, Values values,
                      Random& random, std::span<double> states);

/// In the last regime, averaged over the covariates' recorded values.
Production production_of(const Blueprint& blueprint, const Dynamics<double>& dynamics);

/// Carries a history on in the last regime.
class Projector {
 public:
  Projector(const Blueprint& blueprint, Dynamics<double> dynamics, bool demographic)
      : blueprint_(blueprint), dynamics_(std::move(dynamics)), demographic_(demographic) {}

  void run(Values history, const Scenario& scenario, Random& random, Future future) const;

 private:
  [[nodiscard]] Values covariates_for(std::size_t step, Random& random) const;

  const Blueprint& blueprint_;
  Dynamics<double> dynamics_;
  bool demographic_;
};

}  // namespace rookery::abundance
