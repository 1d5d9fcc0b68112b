#pragma once

#include "math/constants.hpp"
#include "math/autodiff/formula.hpp"

namespace rookery {

double log_gamma(double x);
Dual log_gamma(const Dual& x);
inline Traced log_gamma(const Traced& x) { return traced_call(log_gamma, x); }

/// ln Γ(x) less Stirling's approximation to it. Densities use it where ln Γ itself would cancel.
double stirling_error(double x);
Dual stirling_error(const Dual& x);
inline Traced stirling_error(const Traced& x) { return traced_call(stirling_error, x); }

double normal_cdf(double z);
/// Pr(X ≤ h and Y ≤ k) for standard normals with that correlation.
double bivariate_normal_cdf(double h, double k, double correlation);
double normal_quantile(double probability);
double log_normal_cdf(double z);
Dual log_normal_cdf(const Dual& z);
inline Traced log_normal_cdf(const Traced& z) { return traced_call(log_normal_cdf, z); }
/// The z at which `log_normal_cdf` has that value.
double inverse_log_normal_cdf(double log_probability);
Dual inverse_log_normal_cdf(const Dual& log_probability);
double chi_squared_quantile(double probability, double degrees_of_freedom);

inline double logistic(double x) { return 1 / (1 + std::exp(-x)); }
inline Dual logistic(const Dual& x) {
  return x.mapped(logistic(x.value), logistic(x.value) * logistic(-x.value));
}
inline Traced logistic(const Traced& x) { return 1 / (1 + exp(-x)); }

/// ln(1 + eˣ).
inline double softplus(double x) { return std::fmax(x, 0.0) + std::log1p(std::exp(-std::abs(x))); }
inline Dual softplus(const Dual& x) { return x.mapped(softplus(x.value), logistic(x.value)); }
inline Traced softplus(const Traced& x) { return where_positive(-x, 0.0, x) + log1p(exp(-abs(x))); }

/// ln(eᵃ + eᵇ).
template <class T>
T log_add(const T& a, const T& b) {
  if (value_of(a) == impossible) return b;
  if (value_of(b) == impossible) return a;
  return value_of(a) > value_of(b) ? a + softplus(b - a) : b + softplus(a - b);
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
