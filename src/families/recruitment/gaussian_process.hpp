#pragma once

#include <span>
#include <vector>

#include "math/constants.hpp"
#include "math/autodiff/plain.hpp"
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

/// How many terms of the series hold the covariance to about 1e-11, within `reach` of the middle.
inline std::size_t terms_for(double phi, double reach) {
  const double mean = 2 * phi * reach * reach;
  return static_cast<std::size_t>(mean + 6.5 * sqrt(mean) + 8);
}

/// A process with the covariance tau2 exp(−phi (z − z′)²), given noisy values of it between 0 and 1.
///
/// With u = z − ½, the covariance is tau2 Σ b_k(u) b_k(u′), where b_k(u) = exp(−phi u²) uᵏ √((2 phi)ᵏ / k!).
/// So the process is a regression on a few b_k with standard normal weights, which integrate out. The
/// regression's cross products depend only on j + k, and so cost time linear in the number of data.
template <class T>
class GaussianProcess {
 public:
  /// A pinned process is 0 at z = 0.
  explicit GaussianProcess(bool pinned) : pinned_(pinned) {}

  /// Returns the log density of `values`, whose noise has the SD `sigma`.
  T condition(const T& phi, const T& tau2, const T& sigma, Values places, std::span<const T> values) {
    phi_ = phi;
    tau_ = sqrt(tau2);
    size_ = terms_for(value_of(phi), 0.5);
    const T ratio = tau_ / sigma;
    // Rounding would swamp the noise.
    if (!(value_of(ratio) < 1e5)) return impossible;
    accumulate(places, values, ratio, sigma);
    if (pinned_) pin();
    T total = -static_cast<double>(places.size()) * (log(sigma) + log_sqrt_two_pi);
    for (const T& value : values) total += -0.5 * square(value / sigma);
    for (std::size_t j = 0; j < size_; ++j) {
      at(j, j) += 1;
      for (std::size_t k = 0; k <= j; ++k) {
        T rest = at(j, k);
        for (std::size_t i = 0; i < k; ++i) rest = rest - at(j, i) * at(k, i);
        at(j, k) = k < j ? rest / at(k, k) : sqrt(rest);
      }
      total += -log(at(j, j));
    }
    whiten(information_);
    for (const T& term : information_) total += 0.5 * square(term);
    return total;
  }

  // These two follow `condition`, and exist for double only.
  /// `z` lies between 0 and 1.
  [[nodiscard]] HeightAndSlope height_and_slope_at(double z) const;
  /// One curve from the posterior, at places that lie within 1.5 of the middle.
  void draw(Random& random, Values places, std::span<double> curve) const;

 private:
  [[nodiscard]] T& at(std::size_t row, std::size_t column) { return factor_[row * size_ + column]; }
  [[nodiscard]] const T& at(std::size_t row, std::size_t column) const {
    return factor_[row * size_ + column];
  }

  void accumulate(Values places, std::span<const T> values, const T& ratio, const T& sigma) {
    moments_.assign(2 * size_, T(0));
    information_.assign(size_, T(0));
    for (std::size_t i = 0; i < places.size(); ++i) {
      const double v = 2 * places[i] - 1;
      const T bell = exp(phi_ * (-0.25 * v * v));
      const T squared = square(bell);
      const T weighted = bell * values[i];
      double power = 1;
      for (std::size_t k = 0; k < size_; ++k, power *= v) {
        information_[k] += weighted * power;
        moments_[2 * k] += squared * (power * power);
        moments_[2 * k + 1] += squared * (power * power * v);
      }
    }
    scales_.resize(size_);
    origin_.resize(size_);
    factor_.resize(size_ * size_);
    const T edge = exp(-0.25 * phi_) / ratio;
    for (std::size_t j = 0; j < size_; ++j) {
      scales_[j] = j == 0 ? ratio : scales_[j - 1] * sqrt(phi_ / static_cast<double>(2 * j));
      origin_[j] = scales_[j] * (j % 2 == 0 ? edge : -edge);
      information_[j] = information_[j] * scales_[j] / sigma;
      for (std::size_t k = 0; k <= j; ++k) at(j, k) = at(k, j) = scales_[j] * (scales_[k] * moments_[j + k]);
    }
  }

  /// Projects the weights off the direction that moves the origin.
  void pin() {
    for (std::size_t j = 0; j < size_; ++j)
      moments_[j] = along_origin(std::span<const T>(factor_).subspan(j * size_, size_));
    const T half = 0.5 * along_origin(moments_);
    for (std::size_t j = 0; j < size_; ++j) {
      moments_[j] = moments_[j] - half * origin_[j];
      for (std::size_t k = 0; k <= j; ++k)
        at(j, k) = at(j, k) - origin_[j] * moments_[k] - moments_[j] * origin_[k];
    }
    project(information_);
  }

  [[nodiscard]] T along_origin(std::span<const T> weights) const {
    T total = 0;
    for (std::size_t k = 0; k < size_; ++k) total += weights[k] * origin_[k];
    return total;
  }

  void project(std::span<T> weights) const {
    const T part = along_origin(weights);
    for (std::size_t k = 0; k < size_; ++k) weights[k] = weights[k] - part * origin_[k];
  }

  void whiten(std::span<T> weights) const {
    for (std::size_t j = 0; j < size_; ++j) {
      T rest = weights[j];
      for (std::size_t k = 0; k < j; ++k) rest = rest - at(j, k) * weights[k];
      weights[j] = rest / at(j, j);
    }
  }

  bool pinned_;
  T phi_{};
  T tau_{};
  std::size_t size_ = 0;
  std::vector<T> moments_;
  std::vector<T> scales_;
  /// The b_k at z = 0, which make a unit vector.
  std::vector<T> origin_;
  /// The Cholesky factor of the weights' posterior precision.
  std::vector<T> factor_;
  /// The weights' posterior mean, times the factor's transpose.
  std::vector<T> information_;
};

template <>
HeightAndSlope GaussianProcess<double>::height_and_slope_at(double z) const;
template <>
void GaussianProcess<double>::draw(Random& random, Values places, std::span<double> curve) const;

}  // namespace rookery::recruitment
