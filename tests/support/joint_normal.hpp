#pragma once

#include "math/matrix.hpp"
#include "math/special.hpp"

namespace rookery::testing {

/// Normal values with their whole covariance matrix, which are conditioned on one at a time.
struct JointNormal {
  std::vector<double> means;
  Matrix covariance;

  /// Returns the log density of that value, given those that were observed before.
  double observe(std::size_t k, double value, double error_variance = 0) {
    const std::vector<double> along = covariance.column(k);
    const double surprise = value - means[k];
    const double variance = along[k] + error_variance;
    for (std::size_t i = 0; i < means.size(); ++i) {
      means[i] += along[i] / variance * surprise;
      for (std::size_t j = 0; j < means.size(); ++j) covariance(i, j) -= along[i] * along[j] / variance;
    }
    return -0.5 * (log(variance) + square(surprise) / variance) - log_sqrt_two_pi;
  }
};

}  // namespace rookery::testing
