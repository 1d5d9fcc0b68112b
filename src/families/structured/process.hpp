#pragma once

#include "families/structured/vital_rates.hpp"

namespace rookery::structured {

/// The one statement of how a stage or age model steps through time, at one set of parameter values. In a
/// step the rates are influenced, the classes grow by `VitalRates::grow`, harvests are removed, and noise
/// strikes.
template <class T>
class Process {
 public:
  explicit Process(const ProcessLayout& layout)
      : design_(layout), regimes_(layout.changes, {{}, VitalRates<T>(layout), {}}), usual_(layout) {}

  void set_values(std::span<const T> values) {
    regimes_.set(values, [&](Regime& regime, const ValuesInForce<T>& value) {
      regime.values.assign(values.begin(), values.end());
      for (const RegimeSlots& by_regime : design_.changing)
        regime.values[by_regime.front().value()] = value(by_regime);
      regime.noise.set(design_.noise, value);
    });
  }

  /// Smooth schedules are hidden, so this comes second.
  void set_rates(std::span<const T> hidden) {
    for (Regime& regime : regimes_.all()) regime.rates.set(regime.values, hidden);
  }

  /// After `set_rates`, for a change to one class's rate.
  void alter_rate(Rate rate, std::size_t of_class, const Alteration& alteration) {
    for (Regime& regime : regimes_.all()) alteration.apply(regime.rates.change(rate)[of_class]);
  }

  [[nodiscard]] std::span<const T> values(std::size_t t) const { return regimes_[t].values; }
  /// That of a multiplier about 1.
  [[nodiscard]] const ProcessNoise<T>& noise(std::size_t t) const { return regimes_[t].noise; }

  /// The rates of the step from t. `input_of(index)` gives an influence's yearly effect, covariate or
  /// density.
  void rates_at(std::size_t t, const auto& input_of, VitalRates<T>& result) const {
    result.follow(regimes_[t].rates);
    result.influence(values(t), input_of);
  }

  /// The rates of a usual year in the regime of step t, at the densities that `numbers` make: with each
  /// yearly effect and covariate at its mean, and each trend as it stood then.
  void usual_rates(std::size_t t, std::span<const T> numbers, VitalRates<T>& result) const {
    const auto input_of = [&](std::size_t i) -> T {
      const InfluencePlan& plan = design_.influences[i];
      if (plan.spec.is_density()) return sum_over(plan.density_of, numbers);
      if (plan.spec.kind == InfluenceKind::trend) return plan.covariate[t];
      if (plan.spec.kind == InfluenceKind::covariate)
        return mean(Values(plan.covariate).first(plan.covariate.size() - 1));
      return is_probability(plan.spec.on) ? T(0) : 0.5 * square(plan.size.in(values(t)));
    };
    rates_at(t, input_of, result);
  }

  void first_state(std::span<const T> hidden, std::span<T> first) {
    const T given = design_.first_numbers.front().in(values(0));
    if (design_.spec.first_state == FirstState::estimated) {
      for (std::size_t i = 0; i < first.size(); ++i) first[i] = design_.first_numbers[i].in(values(0));
    } else if (design_.spec.first_state == FirstState::tied) {
      // Each class is what the one before it would leave at a steady size, times its own deviation.
      regimes_[0].rates.write(cycle_);
      first[0] = given;
      for (std::size_t i = 1; i < first.size(); ++i)
        first[i] = first[i - 1] * cycle_.move[i - 1] / (1 - cycle_.stay[i]) *
                   exp(hidden[design_.layout.first_numbers + i - 1]);
    } else if (design_.spec.exact_counts) {
      start_stable(T(design_.known_first), first);
      const T factor = design_.known_first / sum_over<T>(design_.struck, first);
      for (T& number : first) number = number * factor;
    } else {
      start_stable(given, first);
    }
  }

  /// Takes that many from some classes, in proportion to their numbers. Returns the share that is left.
  static T remove(double take, const Selection& from, std::span<T> numbers) {
    const T available = sum_over<T>(from, numbers);
    const T left = where_positive(available - take, 1 - take / available, T(0));
    for (const std::size_t i : from) numbers[i] = numbers[i] * left;
    return left;
  }

  /// What process error is centred on: the struck numbers if it is additive, and otherwise 1.
  [[nodiscard]] T error_location(std::span<const T> numbers) const {
    return design_.has_additive_error() ? sum_over(design_.struck, numbers) : T(1);
  }

  /// Of the step from t, where those numbers are expected.
  [[nodiscard]] double draw_multiplier(std::size_t t, Values numbers, Random& random) const {
    const double location = error_location(numbers);
    return location > 0 ? std::max(0.0, noise(t).draw(location, random) / location) : 1;
  }

  void strike(const T& multiplier, std::span<T> numbers) const {
    for (const std::size_t i : design_.struck) numbers[i] = numbers[i] * multiplier;
  }

 private:
  struct Regime {
    std::vector<T> values;
    /// Before any influence.
    VitalRates<T> rates;
    ProcessNoise<T> noise;
  };

  /// Where the density is of some classes only, it and the distribution settle each other in a few rounds.
  void start_stable(const T& total, std::span<T> first) {
    constexpr int rounds_to_settle = 8;
    std::ranges::fill(first, total / static_cast<double>(first.size()));
    for (int round = 0; round < (design_.has_partial_density() ? rounds_to_settle : 1); ++round) {
      usual_rates(0, first, usual_);
      usual_.write(cycle_);
      cycle_.shape_at(design_.spec.constant_recruitment ? T(1) : dominant_eigenvalue(cycle_), shape_);
      scale_to(total, shape_);
      std::ranges::copy(shape_, first.begin());
    }
  }

  const ProcessLayout& design_;
  Regimes<T, Regime> regimes_;
  VitalRates<T> usual_;
  LifeCycle<T> cycle_;
  std::vector<T> shape_;
};

}  // namespace rookery::structured
