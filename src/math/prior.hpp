#pragma once

#include <string>

#include "base/names.hpp"
#include "math/distributions.hpp"

namespace rookery {

/// What a prior and its bounds describe: the parameter σ itself, σ², or 1/σ².
enum class PriorScale { value, variance, precision };

constexpr auto names_of(PriorScale /*tag*/) {
  return std::to_array<Named<PriorScale>>(
      {{PriorScale::value, "value", "The value itself"},
       {PriorScale::variance, "variance", "Its square (variance)"},
       {PriorScale::precision, "precision", "One over its square (precision)"}});
}

/// A distribution cut to its bounds and to the parameter's domain, renormalised, and expressed in terms of
/// the parameter as it is reported.
class Prior {
 public:
  /// Throws std::domain_error, with words for the user, if the arguments or bounds leave no distribution.
  Prior(const Distribution& distribution, const Arguments& arguments, Interval bounds = any_number,
        PriorScale scale = PriorScale::value, Interval domain = any_number);

  [[nodiscard]] bool discrete() const { return distribution_->discrete; }
  [[nodiscard]] Interval support() const { return support_; }
  [[nodiscard]] double cdf(double x) const;
  [[nodiscard]] double quantile(double probability) const;

  /// For x in the support. `x.log` is read only where the support is positive.
  template <class T>
  [[nodiscard]] T log_density_inside(const Logged<T>& x) const {
    const auto kernel = distribution_->kernel.over<T>();
    if (scale_ == PriorScale::value) return kernel(x, arguments_) + log_constant_;
    const Logged<T> stated = from_log<T>((scale_ == PriorScale::variance ? 2 : -2) * x.log);
    return kernel(stated, arguments_) + (stated.log - x.log) + (std::numbers::ln2 + log_constant_);
  }

  [[nodiscard]] double log_density(double x) const;

 private:
  [[nodiscard]] Tails stated_tails(double stated) const;
  /// Pr(from < X ≤ to) before truncation.
  [[nodiscard]] static double mass_between(Tails from, Tails to);

  const Distribution* distribution_;
  Arguments arguments_;
  PriorScale scale_;
  Interval support_;
  Tails at_lower_{};
  Tails at_upper_{};
  double mass_ = 1;
  double log_constant_ = 0;
};

}  // namespace rookery
