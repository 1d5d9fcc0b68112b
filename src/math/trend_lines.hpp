#pragma once

#include "math/statistics.hpp"

/// Lines, straight and smooth, through values at even steps.
namespace rookery {

/// In one step, by least squares. It needs two values.
double least_squares_slope(Values values);

/// Whittaker's (1923) smoother, which is a smoothing spline on a grid: it makes
/// Σ (value − smooth)² + λ Σ (second difference of smooth)² least. A straight line passes through unchanged.
class WhittakerSmoother {
 public:
  /// For that many values. Of a cycle that lasts `period` steps it keeps half, and less of any shorter one.
  WhittakerSmoother(std::size_t size, double period);

  [[nodiscard]] std::vector<double> smooth(Values values) const;

 private:
  /// The three diagonals of the Cholesky factor of I + λ DᵀD, by row.
  std::vector<double> diagonal_, first_, second_;
};

/// The period, in years, of the smoother that makes a smooth index.
constexpr double smooth_index_period = 10;

}  // namespace rookery
