#pragma once

#include "families/abundance/process.hpp"
#include "families/structured/vital_rates.hpp"

namespace rookery::structured {

/// The parameter values and rates between each two change points, before any influence.
template <class T>
class Regimes {
 public:
  explicit Regimes(const Design& design)
      : design_(design),
        process_(design.process),
        values_(design.replacements.size()),
        rates_(values_.size(), VitalRates<T>(design)) {}

  void set_values(std::span<const T> values) {
    process_.set(values);
    for (std::size_t regime = 0; regime < values_.size(); ++regime) {
      values_[regime].assign(values.begin(), values.end());
      for (const auto& [index, source] : design_.replacements[regime])
        values_[regime][index] = values[source];
    }
  }

  /// Smooth schedules are hidden, so this comes second.
  void set_rates(std::span<const T> hidden) {
    for (std::size_t regime = 0; regime < values_.size(); ++regime)
      rates_[regime].set(values_[regime], hidden);
  }

  [[nodiscard]] const abundance::Dynamics<T>& process() const { return process_; }
  [[nodiscard]] std::span<const T> values(std::size_t t) const { return values_[process_.changes_by(t)]; }
  [[nodiscard]] const VitalRates<T>& rates(std::size_t t) const { return rates_[process_.changes_by(t)]; }

  /// The rates of a usual year in the regime of step t, at the densities that `numbers` make: with each
  /// yearly effect and covariate at its mean, and each trend as it stood then.
  void usual_rates(std::size_t t, std::span<const T> numbers, VitalRates<T>& result) const {
    result.follow(rates(t));
    result.influence(values(t), [&](std::size_t i) -> T {
      const InfluencePlan& plan = design_.influences[i];
      if (plan.spec.is_density()) return sum_over(plan.density_of, numbers);
      if (plan.spec.kind == InfluenceKind::trend) return plan.covariate[t];
      if (plan.spec.kind == InfluenceKind::covariate)
        return mean(Values(plan.covariate).first(design_.steps() - 1));
      return is_probability(plan.spec.on) ? T(0) : 0.5 * square(plan.size.in(values(t)));
    });
  }

 private:
  const Design& design_;
  abundance::Dynamics<T> process_;
  std::vector<std::vector<T>> values_;
  std::vector<VitalRates<T>> rates_;
};

}  // namespace rookery::structured
