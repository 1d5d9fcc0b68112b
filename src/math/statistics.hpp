#pragma once

#include <span>
#include <utility>
#include <vector>

#include "math/interval.hpp"

namespace rookery {

using Values = std::span<const double>;

inline void add_scaled(std::span<double> to, double factor, Values values) {
  for (std::size_t i = 0; i < to.size(); ++i) to[i] += factor * values[i];
}

double sum(Values values);
double mean(Values values);
/// With n − 1 in the denominator.
double variance(Values values);
double standard_deviation(Values values);
double correlation(Values a, Values b);
double log_sum_exp(Values values);
double log_mean_exp(Values values);
/// exp(values), scaled to sum to 1.
std::vector<double> softmax(Values values);
/// Kish's, of weights that sum to 1.
double effective_count(Values weights);

std::vector<double> sorted(Values values);
/// R's default (type 7) quantile.
double sorted_quantile(Values ascending, double probability);
double quantile(Values values, double probability);
double median(Values values);
/// The shortest interval that holds `mass` of the draws, as coda's HPDinterval.
Interval highest_density_interval(Values ascending, double mass);

/// The log of a product, with a logarithm only when it nears the limits of a double.
class LogProduct {
 public:
  void multiply(double factor) {
    product_ *= factor;
    if (product_ < 1e-100 || product_ > 1e100) logs_ += log(std::exchange(product_, 1));
  }
  [[nodiscard]] double value() const { return logs_ + log(product_); }

 private:
  double product_ = 1;
  double logs_ = 0;
};

/// The share of `values` that satisfy `condition`.
template <class Condition>
double share(Values values, Condition condition) {
  double count = 0;
  for (const double value : values) count += condition(value) ? 1 : 0;
  return count / static_cast<double>(values.size());
}

/// The mean and the quantiles that tables and plots show.
struct Band {
  double mean = no_value;
  double q2_5 = no_value;
  double q25 = no_value;
  double q50 = no_value;
  double q75 = no_value;
  double q97_5 = no_value;

  /// Of the values divided by that positive number.
  [[nodiscard]] Band over(double unit) const {
    return {mean / unit, q2_5 / unit, q25 / unit, q50 / unit, q75 / unit, q97_5 / unit};
  }
};

Band band_of(Values values);

struct Curve {
  std::vector<double> x;
  std::vector<double> y;
};

/// A Gaussian kernel density, reflected at the ends of the draws so that a mode on a bound stays there. It
/// leaves out the far tails, which would otherwise take up the whole grid.
Curve kernel_density(Values ascending);
/// The share of the draws at each distinct value.
Curve frequencies(Values ascending);
/// The x at which a curve is highest.
double peak_of(const Curve& curve);

}  // namespace rookery
