#pragma once

#include "math/autodiff/formula.hpp"
#include "math/constants.hpp"

namespace rookery {

double log_gamma(double x);
Traced log_gamma(const Traced& x);

/// ln Γ(x) less Stirling's approximation to it. Densities use it where ln Γ itself would cancel.
double stirling_error(double x);
Traced stirling_error(const Traced& x);

double normal_cdf(double z);
/// Pr(X ≤ h and Y ≤ k) for standard normals with that correlation.
double bivariate_normal_cdf(double h, double k, double correlation);
double normal_quantile(double probability);
double log_normal_cdf(double z);
Traced log_normal_cdf(const Traced& z);
/// The z at which `log_normal_cdf` has that value.
double inverse_log_normal_cdf(double log_probability);
Traced inverse_log_normal_cdf(const Traced& log_probability);
/// ln Pr(count), where the count is Poisson and the log of its rate is normal(meanlog, sdlog). `sdlog` may be
/// 0.
double log_poisson_lognormal(double count, double meanlog, double sdlog);
double chi_squared_quantile(double probability, double degrees_of_freedom);

inline double logistic(double x) { return 1 / (1 + std::exp(-x)); }
inline Traced logistic(const Traced& x) { return 1 / (1 + exp(-x)); }

/// ln(1 + eˣ).
inline double softplus(double x) { return std::fmax(x, 0.0) + std::log1p(std::exp(-std::abs(x))); }
inline Traced softplus(const Traced& x) { return where_positive(-x, 0.0, x) + log1p(exp(-abs(x))); }

/// ln(eᵃ + eᵇ).
inline double log_add(double a, double b) {
  if (a == impossible || b == impossible) return a == impossible ? b : a;
  return a > b ? a + softplus(b - a) : b + softplus(a - b);
}
inline Traced log_add(const Traced& a, const Traced& b) {
  return where_positive(b - a, b, a) + log1p(exp(-abs(a - b)));
}

/// ln Γ(k + y) − ln Γ(k) − y ln k, which stays exact as k grows without bound.
template <class T>
T log_gamma_excess(const T& k, const T& y) {
  return (k + y - 0.5) * log1p(y / k) - y + stirling_error(k + y) - stirling_error(k);
}

/// The log of the constant of Student's t density.
template <class T>
T student_t_constant(const T& df) {
  return log_gamma_excess(T(df / 2), T(0.5)) - log_sqrt_two_pi;
}

}  // namespace rookery
