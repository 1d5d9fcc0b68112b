#include "families/structured/life_cycle.hpp"

#include <algorithm>
#include <numeric>

namespace rookery::structured {

double dominant_eigenvalue(const LifeCycle<double>& cycle) {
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
  return floor + exp(x);
}

Traced dominant_eigenvalue(const LifeCycle<Traced>& cycle) {
  std::vector<Traced> entries = cycle.recruits;
  entries.insert(entries.end(), cycle.stay.begin(), cycle.stay.end());
  entries.insert(entries.end(), cycle.move.begin(), cycle.move.end());
  const auto eigenvalue = [size = cycle.stay.size()](std::span<const double> at, std::span<double> gradient) {
    const auto part = [&](std::size_t k) { return std::vector(&at[k * size], &at[k * size] + size); };
    const LifeCycle<double> plain{part(0), part(1), part(2)};
    const double lambda = dominant_eigenvalue(plain);
    if (gradient.empty()) return lambda;
    std::vector<double> w;
    plain.shape_at(lambda, w);
    const std::vector<double> v = reproductive_values(plain, lambda);
    const double norm = std::inner_product(w.begin(), w.end(), v.begin(), 0.0);
    for (std::size_t j = 0; j < size; ++j) {
      gradient[j] = w[j] / norm;
      gradient[size + j] = v[j] * w[j] / norm;
      gradient[2 * size + j] = v[j + 1] * w[j] / norm;
    }
    return lambda;
  };
  return external(eigenvalue, entries);
}

std::vector<double> reproductive_values(const LifeCycle<double>& cycle, double lambda) {
  std::vector<double> values(cycle.stay.size() + 1);
  for (std::size_t i = cycle.stay.size(); i-- > 0;)
    values[i] = i == 0 ? 1 : (cycle.recruits[i] + cycle.move[i] * values[i + 1]) / (lambda - cycle.stay[i]);
  return values;
}

}  // namespace rookery::structured
