#include "families/recruitment/gaussian_process.hpp"

#include <numeric>

#include "math/special.hpp"

namespace rookery::recruitment {

double HeightAndSlope::chance_of_allee() const {
  const double height_spread = sqrt(std::max(height_variance, 1e-300));
  const double slope_spread = sqrt(std::max(slope_variance, 1e-300));
  return bivariate_normal_cdf(-height / height_spread, slope / slope_spread,
                              -covariance / height_spread / slope_spread);
}

template <>
HeightAndSlope GaussianProcess<double>::height_and_slope_at(double z) const {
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

template <>
void GaussianProcess<double>::draw(Random& random, Values places, std::span<double> curve) const {
  // The terms that reach beyond the data are nothing within them, so their weights keep their prior.
  std::vector<double> weights(terms_for(phi_, 1.5));
  std::ranges::generate(weights, [&] { return random.normal(); });
  for (std::size_t j = size_; j-- > 0;) {
    weights[j] += information_[j];
    for (std::size_t k = j + 1; k < size_; ++k) weights[j] -= at(k, j) * weights[k];
    weights[j] /= at(j, j);
  }
  if (pinned_) project(weights);
  std::vector<double> terms(places.size());
  std::ranges::transform(places, terms.begin(),
                         [&](double z) { return tau_ * exp(-phi_ * square(z - 0.5)); });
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
