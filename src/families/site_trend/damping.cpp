#include "families/site_trend/damping.hpp"

#include <numeric>

#include "math/special.hpp"

namespace rookery::site_trend {

GroupTrend group_trend(Values log_sizes, Values slopes, double years, double damping, double step) {
  const auto slope_of_total = [&](double span) {
    std::vector<double> then(log_sizes.begin(), log_sizes.end());
    add_scaled(then, span, slopes);
    return (log_sum_exp(then) - log_sum_exp(log_sizes)) / span;
  };
  const std::vector<double> shares = softmax(log_sizes);
  const double mean_slope = std::inner_product(shares.begin(), shares.end(), slopes.begin(), 0.0);
  double variance = 0;
  for (std::size_t i = 0; i < shares.size(); ++i) variance += shares[i] * square(slopes[i] - mean_slope);
  // Over all the steps to come, a departure does as much as it would in this many years at full strength.
  const double fade = std::pow(damping, step);
  const double reach = step * fade / (1 - fade);
  constexpr double least_reach = 1e-6;
  return {slope_of_total(-years),
          reach > least_reach ? slope_of_total(reach) + variance * reach / 2 : mean_slope, sqrt(variance)};
}

}  // namespace rookery::site_trend
