#pragma once

#include "math/lanes.hpp"
#include "math/statistics.hpp"

namespace rookery {

/// A centre and a covariance, held as the map x = centre + L y that makes y standard. L is lower triangular,
/// so the first coordinates of x depend only on the first of y. The leading `dense` coordinates are
/// correlated; the rest have a scale and at most a few links to earlier ones, which keeps large models cheap.
class Gaussian {
 public:
  Gaussian() = default;
  /// Without correlations.
  Gaussian(std::vector<double> centre, Values scales);

  /// From the lower triangle of a covariance.
  Gaussian(std::vector<double> centre, const Matrix& covariance);

  static Gaussian fit(const Matrix& points, std::size_t dense);
  /// Correlates the first `dense` coordinates, or all of them where the points support that. If those are too
  /// many, it keeps only the links to them that the points clearly show.
  static Gaussian fit_as_supported(const Matrix& points, std::size_t dense);

  /// Wholly correlated, with the covariance under which the points and the log density's gradients at them
  /// vary alike. For a normal it is exact as soon as there are more points than coordinates.
  static Gaussian fit_balanced(const Matrix& points, const Matrix& gradients);

  [[nodiscard]] std::size_t dimension() const { return centre_.size(); }
  [[nodiscard]] Values centre() const { return centre_; }
  /// Beyond what its links explain.
  [[nodiscard]] double variance(std::size_t i) const;
  /// ln det L, over the coordinates from `first` on.
  [[nodiscard]] double log_volume(std::size_t first = 0) const;
  [[nodiscard]] Gaussian scaled(double factor) const;
  /// The same shape about another centre, with each coordinate multiplied by its factor. It must have no
  /// links.
  [[nodiscard]] Gaussian moved(std::vector<double> centre, Values factors) const;
  /// Along each standard coordinate.
  void stretch(Values factors);

  /// y = L⁻¹ (x − centre). Like the others, it works on as many leading coordinates as `y` has.
  void whiten(Values x, std::span<double> y) const;
  /// x += factor · L y.
  void add_step(Values y, double factor, std::span<double> x) const;
  /// x = centre + L y.
  void colour(Values y, std::span<double> x) const;
  /// Lᵀ gradient: the gradient with respect to y.
  void pull_back(Values gradient, std::span<double> result) const;
  /// For a Gaussian without links.
  [[nodiscard]] double squared_distance(Values x) const;
  /// The same for a point in each lane, whose `offsets` from the centre it sets.
  Lanes squared_distance(std::span<const Lanes> x, std::span<Lanes> offsets) const;

 private:
  /// An entry of L.
  struct Link {
    std::size_t column;
    double value;
  };

  /// Reads the lower triangle. Stays uncorrelated if it is not positive definite.
  void correlate(Matrix covariance);
  static Gaussian fit_sparse(const Matrix& points, std::size_t leading);
  [[nodiscard]] std::span<const Link> links_of(std::size_t i) const {
    return links_.empty() ? std::span<const Link>()
                          : std::span(links_).subspan(first_link_[i], first_link_[i + 1] - first_link_[i]);
  }
  [[nodiscard]] double diagonal(std::size_t i) const { return i < dense() ? factor_(i, i) : scales_[i]; }
  [[nodiscard]] std::size_t dense() const { return factor_.rows(); }
  [[nodiscard]] double whitened(Values x, std::size_t i) const;

  std::vector<double> centre_;
  std::vector<double> scales_;
  Matrix factor_;
  /// Its transpose, whose rows are the quicker to add.
  Matrix columns_;
  Matrix inverse_;
  std::vector<Link> links_;
  std::vector<std::size_t> first_link_;
};

}  // namespace rookery
