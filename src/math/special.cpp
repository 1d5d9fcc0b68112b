#include "math/special.hpp"

#include <boost/math/special_functions/digamma.hpp>
#include <boost/math/special_functions/erf.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <boost/math/special_functions/owens_t.hpp>

#include "math/boost_policy.hpp"

namespace rookery {
namespace {

/// From here on, five terms of Stirling's series are exact to rounding.
constexpr double series_from = 15;

double digamma(double x) { return boost::math::digamma(x, QuietPolicy{}); }

double stirling_error_derivative(double x, double /*value*/) {
  if (x < series_from) return digamma(x) - log(x) + 0.5 / x;
  const double w = 1 / square(x);
  return -w * (1.0 / 12 - w * (1.0 / 120 - w * (1.0 / 252 - w * (1.0 / 240 - w / 132))));
}

double normal_density_over_cdf(double z, double log_cdf) {
  return exp(-0.5 * z * z - log_sqrt_two_pi - log_cdf);
}

}  // namespace

double log_gamma(double x) { return boost::math::lgamma(x, QuietPolicy{}); }

Traced log_gamma(const Traced& x) {
  static constexpr ScalarFunction function{log_gamma,
                                           [](double at, double /*value*/) { return digamma(at); }};
  return traced_call(function, x);
}

double stirling_error(double x) {
  if (x < series_from) return log_gamma(x) - (x - 0.5) * log(x) + x - log_sqrt_two_pi;
  const double w = 1 / (x * x);
  return (1.0 / 12 - w * (1.0 / 360 - w * (1.0 / 1260 - w * (1.0 / 1680 - w / 1188)))) / x;
}

Traced stirling_error(const Traced& x) {
  static constexpr ScalarFunction function{stirling_error, stirling_error_derivative};
  return traced_call(function, x);
}

double normal_cdf(double z) { return 0.5 * std::erfc(-z / std::numbers::sqrt2); }

double bivariate_normal_cdf(double h, double k, double correlation) {
  // Owen's (1956) formula divides by each limit, and by the spread of one variable given the other.
  const auto usable = [](double limit) {
    return abs(limit) < 1e-100 ? 1e-100 : std::clamp(limit, -40.0, 40.0);
  };
  const double x = usable(h);
  const double y = usable(k);
  const double rho = std::clamp(correlation, -1 + 1e-15, 1 - 1e-15);
  const auto part = [rho](double a, double b) {
    return normal_cdf(a) / 2 - boost::math::owens_t(a, (b / a - rho) / sqrt(1 - rho * rho), QuietPolicy{});
  };
  return std::clamp(part(x, y) + part(y, x) - (x * y < 0 ? 0.5 : 0), 0.0, 1.0);
}

double normal_quantile(double probability) {
  return -std::numbers::sqrt2 * boost::math::erfc_inv(2 * probability, QuietPolicy{});
}

double log_normal_cdf(double z) {
  if (z > 3) return log1p(-normal_cdf(-z));
  if (z > -30) return log(normal_cdf(z));
  const double w = 1 / (z * z);  // Mills' ratio, where erfc would underflow
  return -0.5 * z * z - log_sqrt_two_pi - log(-z) + log1p(w * (-1 + w * (3 - 15 * w)));
}

Traced log_normal_cdf(const Traced& z) {
  static constexpr ScalarFunction function{log_normal_cdf, normal_density_over_cdf};
  return traced_call(function, z);
}

double inverse_log_normal_cdf(double log_probability) {
  if (log_probability > -0.5) return -normal_quantile(std::max(-expm1(log_probability), 1e-300));
  if (log_probability > -600) return normal_quantile(exp(log_probability));
  double z = -sqrt(-2 * log_probability);
  for (int round = 0; round < 5; ++round) z += (log_normal_cdf(z) - log_probability) / z;
  return z;
}

Traced inverse_log_normal_cdf(const Traced& log_probability) {
  static constexpr ScalarFunction function{inverse_log_normal_cdf, [](double log_cdf, double z) {
                                             return 1 / normal_density_over_cdf(z, log_cdf);
                                           }};
  return traced_call(function, log_probability);
}

double chi_squared_quantile(double probability, double degrees_of_freedom) {
  return 2 * boost::math::gamma_p_inv(degrees_of_freedom / 2, probability, QuietPolicy{});
}

}  // namespace rookery
