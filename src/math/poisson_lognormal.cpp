#include <algorithm>

#include "math/special.hpp"

namespace rookery {

double log_poisson_lognormal(double count, double meanlog, double sdlog) {
  const double log_factorial = log_gamma(count + 1);
  if (sdlog < 1e-8) return count * meanlog - exp(meanlog) - log_factorial;
  const double precision = 1 / square(sdlog);
  // Newton's method, from above the mode, where it cannot overshoot.
  double mode = std::max(meanlog, log(count + 1e-300));
  for (int round = 0; round < 200; ++round) {
    const double rate = exp(mode);
    const double step = (count - rate - precision * (mode - meanlog)) / (rate + precision);
    mode += step;
    if (!(square(step) * (rate + precision) > 0.01)) break;
  }
  // The trapezoid rule converges geometrically for so smooth a bell. It marches out until nothing is left.
  const double peak_rate = exp(mode);
  const double spacing = std::min(0.5, 0.9 / sqrt(peak_rate + precision));
  const double slope = count - precision * (mode - meanlog);
  double area = 1;
  for (const double step : {spacing, -spacing}) {
    const double factor = exp(step);
    double rate = peak_rate;
    double term = 1;
    for (int node = 1; term > 1e-8 && node < 1000; ++node) {
      rate *= factor;
      const double offset = node * step;
      area += term = exp(offset * (slope - 0.5 * precision * offset) - (rate - peak_rate));
    }
  }
  return count * mode - peak_rate - 0.5 * precision * square(mode - meanlog) + log(area * spacing / sdlog) -
         log_sqrt_two_pi - log_factorial;
}

}  // namespace rookery
