#pragma once

#include "math/matrix.hpp"
#include "math/statistics.hpp"

namespace rookery {

/// A centre and a covariance, held as the map x = centre + L y that makes y standard. L is lower triangular,
/// so the first coordinates of x depend only on the first of y. The leading `dense` coordinates are
/// correlated; the rest have only a scale, which keeps long series cheap.
class Ellipsoid {
 public:
  Ellipsoid() = default;
  /// Without correlations.
  Ellipsoid(std::vector<double> centre, Values scales);

  /// From points, with optional weights and least variances.
  static Ellipsoid fit(const Matrix& points, std::size_t dense, Values weights = {},
                       Values least_variances = {});
  /// Correlates the first `dense` coordinates, or all of them where the points support that.
  static Ellipsoid fit_as_supported(const Matrix& points, std::size_t dense);

  [[nodiscard]] std::size_t dimension() const { return centre_.size(); }
  [[nodiscard]] Values centre() const { return centre_; }
  [[nodiscard]] double variance(std::size_t i) const;
  /// ln det L, over the coordinates from `first` on.
  [[nodiscard]] double log_volume(std::size_t first = 0) const;
  [[nodiscard]] Ellipsoid scaled(double factor) const;

  /// y = L⁻¹ (x − centre). Like the others, it works on as many leading coordinates as `y` has.
  void whiten(Values x, std::span<double> y) const;
  /// x += factor · L y.
  void add_step(Values y, double factor, std::span<double> x) const;
  /// x = centre + L y.
  void colour(Values y, std::span<double> x) const;
  /// Lᵀ gradient: the gradient with respect to y.
  void pull_back(Values gradient, std::span<double> result) const;
  [[nodiscard]] double squared_distance(Values x) const;

 private:
  [[nodiscard]] double diagonal(std::size_t i) const { return i < dense() ? factor_(i, i) : scales_[i]; }
  [[nodiscard]] std::size_t dense() const { return factor_.rows(); }
  [[nodiscard]] double whitened(Values x, std::size_t i) const;

  std::vector<double> centre_;
  std::vector<double> scales_;
  Matrix factor_;
  Matrix inverse_;
};

}  // namespace rookery
