#pragma once

#include "management/projection.hpp"

namespace rookery {

/// What one scenario yields and risks over the projection.
struct Risk {
  /// The mean take in a step.
  double expected_yield = no_value;
  double p_quasi_extinct = no_value;
  /// The years by which 5% and half of the paths have fallen to the threshold; NaN if fewer ever do.
  double years_to_5_percent = no_value;
  double median_years = no_value;
  /// The mean over paths of the lowest projected size (McCarthy and Thompson 2001).
  double expected_minimum = no_value;
  /// Pr(final size / current size ≤ x).
  Curve size_ratio;
};

Risk risk_of(const Projection& projection);

/// States of nature are set by how the population would fare without harvest, which its parameters and its
/// luck decide together: the worst quarter of the paths, the middle half and the best quarter.
constexpr std::array<std::string_view, 3> nature_names{"poor", "middling", "good"};
constexpr std::array<double, 2> nature_limits{0.25, 0.75};

struct Outcome {
  double probability = 0;
  double expected_yield = no_value;
  double median_final_size = no_value;
  double p_quasi_extinct = no_value;
};

/// Both projections must come from the same ProjectionPaths.
std::array<Outcome, 3> outcomes_by_nature(const Projection& managed, const Projection& unharvested);

}  // namespace rookery
