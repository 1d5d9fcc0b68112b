#include "families/recruitment/gaussian_process.hpp"

#include <numeric>

#include "math/special.hpp"

namespace rookery::recruitment {
namespace {

/// How many terms of the series hold the covariance to about 1e-11, within `reach` of the middle.
std::size_t terms_for(double phi, double reach) {
  const double mean = 2 * phi * reach * reach;
  return static_cast<std::size_t>(mean + 6.5 * sqrt(mean) + 8);
}

}  // namespace

double GaussianProcess::condition_at_size(double phi, double tau2, double sigma, Values places,
                                          Values values) {
  phi_ = phi;
  tau_ = sqrt(tau2);
  const double ratio = tau_ / sigma;
  // Rounding would swamp the noise.
  if (!(ratio < 1e5)) return impossible;
  accumulate(places, values, ratio, sigma);
  if (pinned_) pin();
  double total = -static_cast<double>(places.size()) * (log(sigma) + log_sqrt_two_pi);
  for (double value : values) total += -0.5 * square(value / sigma);
  for (std::size_t j = 0; j < size_; ++j) {
    at(j, j) += 1;
    for (std::size_t k = 0; k <= j; ++k) {
      double rest = at(j, k);
      for (std::size_t i = 0; i < k; ++i) rest = rest - at(j, i) * at(k, i);
      at(j, k) = k < j ? rest / at(k, k) : sqrt(rest);
    }
    total += -log(at(j, j));
  }
  whiten(information_);
  for (double term : information_) total += 0.5 * square(term);
  return total;
}

void GaussianProcess::accumulate(Values places, Values values, double ratio, double sigma) {
  moments_.assign(2 * size_, 0);
  information_.assign(size_, 0);
  for (std::size_t i = 0; i < places.size(); ++i) {
    const double v = 2 * places[i] - 1;
    const double bell = exp(phi_ * (-0.25 * v * v));
    const double squared = square(bell);
    const double weighted = bell * values[i];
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
  const double edge = exp(-0.25 * phi_) / ratio;
  for (std::size_t j = 0; j < size_; ++j) {
    scales_[j] = j == 0 ? ratio : scales_[j - 1] * sqrt(phi_ / static_cast<double>(2 * j));
    origin_[j] = scales_[j] * (j % 2 == 0 ? edge : -edge);
    information_[j] = information_[j] * scales_[j] / sigma;
    for (std::size_t k = 0; k <= j; ++k) at(j, k) = at(k, j) = scales_[j] * (scales_[k] * moments_[j + k]);
  }
}

void GaussianProcess::pin() {
  for (std::size_t j = 0; j < size_; ++j)
    moments_[j] = along_origin(Values(factor_).subspan(j * size_, size_));
  const double half = 0.5 * along_origin(moments_);
  for (std::size_t j = 0; j < size_; ++j) {
    moments_[j] = moments_[j] - half * origin_[j];
    for (std::size_t k = 0; k <= j; ++k)
      at(j, k) = at(j, k) - origin_[j] * moments_[k] - moments_[j] * origin_[k];
  }
  project(information_);
}

double GaussianProcess::along_origin(Values weights) const {
  double total = 0;
  for (std::size_t k = 0; k < size_; ++k) total += weights[k] * origin_[k];
  return total;
}

void GaussianProcess::project(std::span<double> weights) const {
  const double part = along_origin(weights);
  for (std::size_t k = 0; k < size_; ++k) weights[k] = weights[k] - part * origin_[k];
}

void GaussianProcess::whiten(std::span<double> weights) const {
  for (std::size_t j = 0; j < size_; ++j) {
    double rest = weights[j];
    for (std::size_t k = 0; k < j; ++k) rest = rest - at(j, k) * weights[k];
    weights[j] = rest / at(j, j);
  }
}

double GaussianProcess::condition(double phi, double tau2, double sigma, Values places, Values values) {
  size_ = terms_for(phi, 0.5);
  return condition_at_size(phi, tau2, sigma, places, values);
}

double GaussianProcess::log_density(Values places, Values inputs, std::span<double> gradient) {
  const double phi = inputs[0];
  const double tau2 = inputs[1];
  const double sigma = inputs[2];
  const Values values = inputs.last(places.size());
  // A lane may hold a point that the prior rules out.
  if (!(phi > 0 && phi <= greatest_phi)) return impossible;
  const double result = condition(phi, tau2, sigma, places, values);
  if (gradient.empty() || !std::isfinite(result)) return result;
  const std::span<double> by_values = gradient.last(values.size());
  write_curve(std::vector<double>(size_), places, by_values);
  for (std::size_t i = 0; i < values.size(); ++i) by_values[i] = (by_values[i] - values[i]) / square(sigma);
  constexpr double step = 1e-4;
  const auto by_log = [&](double of_phi, double of_tau2) {
    return (condition_at_size(phi * exp(of_phi), tau2 * exp(of_tau2), sigma, places, values) -
            condition_at_size(phi * exp(-of_phi), tau2 * exp(-of_tau2), sigma, places, values)) /
           (2 * step);
  };
  gradient[0] = by_log(step, 0) / phi;
  gradient[1] = by_log(0, step) / tau2;
  // Multiplying the values, tau and sigma by one factor changes the density only by that factor's Jacobian.
  gradient[2] = -(static_cast<double>(values.size()) + 2 * tau2 * gradient[1] +
                  std::inner_product(values.begin(), values.end(), by_values.begin(), 0.0)) /
                sigma;
  return result;
}

double HeightAndSlope::chance_of_allee() const {
  const double height_spread = sqrt(std::max(height_variance, 1e-300));
  const double slope_spread = sqrt(std::max(slope_variance, 1e-300));
  return bivariate_normal_cdf(-height / height_spread, slope / slope_spread,
                              -covariance / height_spread / slope_spread);
}

HeightAndSlope GaussianProcess::height_and_slope_at(double z) const {
  const double u = z - 0.5;
  std::vector<double> heights(size_);
  std::vector<double> slopes(size_);
  for (std::size_t k = 0; k < size_; ++k) {
    const double growth = k == 0 ? 0 : heights[k - 1] * sqrt(2 * phi_ / static_cast<double>(k));
    heights[k] = k == 0 ? tau_ * exp(-phi_ * u * u) : growth * u;
    slopes[k] = static_cast<double>(k) * growth - 2 * phi_ * u * heights[k];
  }
  for (std::vector<double>* terms : {&heights, &slopes}) {
    if (pinned_) project(*terms);
    whiten(*terms);
  }
  const auto dot = [](Values a, Values b) { return std::inner_product(a.begin(), a.end(), b.begin(), 0.0); };
  return {dot(heights, information_), dot(slopes, information_), dot(heights, heights), dot(slopes, slopes),
          dot(heights, slopes)};
}

void GaussianProcess::draw(Random& random, Values places, std::span<double> curve) const {
  // The terms that reach beyond the data are nothing within them, so their weights keep their prior.
  std::vector<double> scores(terms_for(phi_, 1.5));
  std::ranges::generate(scores, [&] { return random.normal(); });
  write_curve(std::move(scores), places, curve);
}

void GaussianProcess::write_curve(std::vector<double> scores, Values places, std::span<double> curve) const {
  std::vector<double> weights = std::move(scores);
  for (std::size_t j = size_; j-- > 0;) {
    weights[j] += information_[j];
    for (std::size_t k = j + 1; k < size_; ++k) weights[j] -= at(k, j) * weights[k];
    weights[j] /= at(j, j);
  }
  if (pinned_) project(weights);
  std::vector<double> terms = mapped(places, [&](double z) { return tau_ * exp(-phi_ * square(z - 0.5)); });
  std::ranges::fill(curve, 0);
  for (std::size_t k = 0; k < weights.size(); ++k) {
    const double growth = sqrt(2 * phi_ / static_cast<double>(k + 1));
    for (std::size_t i = 0; i < places.size(); ++i) {
      curve[i] += weights[k] * terms[i];
      // Terms die away near the middle, and subnormal numbers are slow.
      terms[i] = abs(terms[i]) < 1e-300 ? 0 : terms[i] * growth * (places[i] - 0.5);
    }
  }
}

}  // namespace rookery::recruitment
