#pragma once

#include "inference/checks/loo.hpp"
#include "inference/checks/predictive.hpp"
#include "inference/checks/sensitivity.hpp"

namespace rookery {

/// Whether the model suits the data, as far as that can be told without fitting again.
struct Checks {
  PredictiveChecks predictive;
  Loo loo;
  /// One for each reported parameter; without figures for a random effect.
  std::vector<Sensitivity> sensitivity;
};

Checks check_fit(const Model& model, const Matrix& parameters, const Matrix& states, std::uint64_t seed,
                 unsigned threads);

}  // namespace rookery
