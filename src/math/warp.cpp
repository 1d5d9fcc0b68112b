#include "math/warp.hpp"

namespace rookery {

Warp::Warp(Values sample, Values scores) {
  constexpr double fewest_beyond = 5;
  const std::vector<double> ascending = sorted(sample);
  std::vector<double> kept;
  std::vector<double> quantiles;
  for (const double score : scores) {
    if (normal_cdf(-abs(score)) * static_cast<double>(ascending.size()) < fewest_beyond) continue;
    kept.push_back(score);
    quantiles.push_back(sorted_quantile(ascending, normal_cdf(score)));
  }
  if (kept.size() < 2) return;
  const double usual_slope = (quantiles.back() - quantiles.front()) / (kept.back() - kept.front());
  if (!(usual_slope > 1e-12 * abs(quantiles.front()) && usual_slope < infinity)) return;
  scores_ = kept;
  values_ = {quantiles.front()};
  slopes_.clear();
  // Repeated points would otherwise flatten a piece, and one at an end would then cut its whole tail short.
  for (std::size_t k = 1; k < kept.size(); ++k) {
    const double least = usual_slope * (k == 1 || k + 1 == kept.size() ? 0.3 : 0.05);
    slopes_.push_back(std::max(least, (quantiles[k] - quantiles[k - 1]) / (kept[k] - kept[k - 1])));
    values_.push_back(values_.back() + slopes_.back() * (kept[k] - kept[k - 1]));
  }
}

Warp::Image Warp::rounded_value_of(double score, double& bend) const {
  constexpr double squared_radius = 0.5;
  Image image{values_.front() + slopes_.front() * (score - scores_.front()), slopes_.front()};
  bend = 0;
  for (std::size_t k = 1; k < slopes_.size(); ++k) {
    const double half_turn = (slopes_[k] - slopes_[k - 1]) / 2;
    const double past = score - scores_[k];
    const double distance = sqrt(square(past) + squared_radius);
    const double inverse = 1 / distance;
    image.at += half_turn * (past + distance);
    image.slope += half_turn * (1 + past * inverse);
    bend += half_turn * squared_radius * inverse * square(inverse);
  }
  return image;
}

// Newton's steps, with bisection wherever one would leave what is known to hold the root.
double Warp::rounded_score_of(double value) const {
  Interval holds = any_number;
  double score = score_of(value).at;
  double bend = 0;
  for (int step = 0; step < 60; ++step) {
    const auto [at, slope] = rounded_value_of(score, bend);
    const double move = (value - at) / slope;
    if (!(abs(move) > 1e-11)) break;
    (move > 0 ? holds.lower : holds.upper) = score;
    score = holds.surrounds(score + move) ? score + move : (holds.lower + holds.upper) / 2;
  }
  return score;
}

}  // namespace rookery
