#include "math/trend_lines.hpp"

#include <algorithm>
#include <numbers>

namespace rookery {

double least_squares_slope(Values values) {
  const auto n = static_cast<double>(values.size());
  double products = 0;
  for (std::size_t t = 0; t < values.size(); ++t)
    products += (static_cast<double>(t) - (n - 1) / 2) * values[t];
  return 12 * products / (n * (n * n - 1));
}

WhittakerSmoother::WhittakerSmoother(std::size_t size, double period)
    : diagonal_(size, 1), first_(size), second_(size) {
  // Two steps are the shortest cycle, and beyond the longest the factor would lose its digits.
  constexpr double longest_period = 2000;
  const double lambda =
      std::pow(2 * std::sin(std::numbers::pi / std::clamp(period, 2.0, longest_period)), -4);
  for (std::size_t t = 2; t < size; ++t) {
    diagonal_[t - 2] += lambda;
    diagonal_[t - 1] += 4 * lambda;
    diagonal_[t] += lambda;
    first_[t - 1] -= 2 * lambda;
    first_[t] -= 2 * lambda;
    second_[t] += lambda;
  }
  for (std::size_t t = 0; t < size; ++t) {
    if (t > 1) second_[t] /= diagonal_[t - 2];
    if (t > 0) first_[t] = (first_[t] - second_[t] * first_[t - 1]) / diagonal_[t - 1];
    diagonal_[t] = std::sqrt(diagonal_[t] - first_[t] * first_[t] - second_[t] * second_[t]);
  }
}

std::vector<double> WhittakerSmoother::smooth(Values values) const {
  std::vector<double> x(values.begin(), values.end());
  for (std::size_t t = 0; t < x.size(); ++t) {
    if (t > 0) x[t] -= first_[t] * x[t - 1];
    if (t > 1) x[t] -= second_[t] * x[t - 2];
    x[t] /= diagonal_[t];
  }
  for (std::size_t t = x.size(); t-- > 0;) {
    if (t + 1 < x.size()) x[t] -= first_[t + 1] * x[t + 1];
    if (t + 2 < x.size()) x[t] -= second_[t + 2] * x[t + 2];
    x[t] /= diagonal_[t];
  }
  return x;
}

}  // namespace rookery
