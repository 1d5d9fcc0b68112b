#include "families/structured/life_cycle.hpp"

#include <algorithm>

namespace rookery::structured {

Eigenvalue dominant_eigenvalue(const LifeCycle<double>& cycle) {
  const double floor = *std::ranges::max_element(cycle.stay);
  // The lifetime recruits of one recruit, each discounted by lambda for every step, and their slope along
  // lambda.
  const auto renewal = [&](double lambda) {
    double weight = 1;
    double log_slope = 0;
    std::pair<double, double> total{0, 0};
    for (std::size_t i = 0; i < cycle.stay.size() && weight > 0; ++i) {
      const double inverse = 1 / (lambda - cycle.stay[i]);
      weight *= inverse;
      log_slope -= inverse;
      if (cycle.recruits[i] > 0)
        total = {total.first + cycle.recruits[i] * weight,
                 total.second + cycle.recruits[i] * weight * log_slope};
      weight *= cycle.move[i];
    }
    return total;
  };
  // Newton's method on the logs of both, which are nearly linear in each other, kept within a shrinking
  // bracket.
  double low = -30;
  double high = 30;
  double x = log(std::max(1 - floor, 0.05));
  for (int round = 0; round < 100; ++round) {
    const auto [value, slope] = renewal(floor + exp(x));
    (value > 1 ? low : high) = x;
    const double step = -log(value) * value / (slope * exp(x));
    if (abs(step) < 1e-14 || high - low < 1e-14) break;
    x = x + step > low && x + step < high ? x + step : (low + high) / 2;
  }
  const double lambda = floor + exp(x);
  const auto [value, slope] = renewal(lambda);
  return {lambda, std::min(-1.0, slope * (lambda - cycle.stay[0]) + value - 1)};
}

}  // namespace rookery::structured
