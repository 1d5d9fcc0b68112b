#pragma once

#include "math/random.hpp"
#include "math/statistics.hpp"

namespace rookery::recruitment {

/// Beyond this the series below would leave the range of a double. Such a curve would bend at every tenth of
/// the data.
constexpr double greatest_phi = 300;

/// The joint normal of a curve's height and slope at one place.
struct HeightAndSlope {
  double height = 0;
  double slope = 0;
  double height_variance = 0;
  double slope_variance = 0;
  double covariance = 0;

  /// Pr(height ≤ 0 and slope > 0).
  [[nodiscard]] double chance_of_allee() const;
};

/// A process with the covariance tau2 exp(−phi (z − z′)²), given noisy values of it between 0 and 1.
///
/// With u = z − ½, the covariance is tau2 Σ b_k(u) b_k(u′), where b_k(u) = exp(−phi u²) uᵏ √((2 phi)ᵏ / k!).
/// So the process is a regression on a few b_k with standard normal weights, which integrate out. The
/// regression's cross products depend only on j + k, and so cost time linear in the number of data.
class GaussianProcess {
 public:
  /// A pinned process is 0 at z = 0.
  explicit GaussianProcess(bool pinned) : pinned_(pinned) {}

  /// Returns the log density of `values`, whose noise has the SD `sigma`.
  double condition(double phi, double tau2, double sigma, Values places, Values values);
  /// The same as an External function of phi, tau2, sigma and then the values. The series grows with phi, and
  /// a recording at the size that every phi allows would have some two million steps.
  double log_density(Values places, Values inputs, std::span<double> gradient);

  // These two follow `condition`.
  /// `z` lies between 0 and 1.
  [[nodiscard]] HeightAndSlope height_and_slope_at(double z) const;
  /// One curve from the posterior, at places that lie within 1.5 of the middle.
  void draw(Random& random, Values places, std::span<double> curve) const;

 private:
  [[nodiscard]] double& at(std::size_t row, std::size_t column) { return factor_[row * size_ + column]; }
  [[nodiscard]] double at(std::size_t row, std::size_t column) const { return factor_[row * size_ + column]; }
  double condition_at_size(double phi, double tau2, double sigma, Values places, Values values);
  void accumulate(Values places, Values values, double ratio, double sigma);
  /// Projects the weights off the direction that moves the origin.
  void pin();
  [[nodiscard]] double along_origin(Values weights) const;
  void project(std::span<double> weights) const;
  void whiten(std::span<double> weights) const;
  /// From standard scores of the weights, which are 0 for the posterior mean.
  void write_curve(std::vector<double> scores, Values places, std::span<double> curve) const;

  bool pinned_;
  double phi_{};
  double tau_{};
  std::size_t size_ = 0;
  std::vector<double> moments_;
  std::vector<double> scales_;
  /// The b_k at z = 0, which make a unit vector.
  std::vector<double> origin_;
  /// The Cholesky factor of the weights' posterior precision.
  std::vector<double> factor_;
  /// The weights' posterior mean, times the factor's transpose.
  std::vector<double> information_;
};

}  // namespace rookery::recruitment
