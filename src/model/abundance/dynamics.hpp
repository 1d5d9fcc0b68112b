#pragma once

#include "model/abundance/parameters.hpp"

namespace rookery::abundance {

/// A model with its data, as far as that is known before any parameter has a value.
struct Blueprint {
  Structure structure;
  Series series;
  ParameterPlan plan;
};

/// The parameter values that hold between two change points, with what can be worked out once for all steps.
template <class T>
struct Regime {
  Rates<T> rates{};
  bool has_capacity = false;
  Logged<T> inverse_capacity;
  std::vector<T> betas;
  Spread<T> process;
  Logged<T> q;
  /// For counts without a standard error of their own.
  Spread<T> observation;
  T se_scale{};
  T sigma_extra{};
};

/// The model's formulas at one set of parameter values.
template <class T>
class Dynamics {
 public:
  explicit Dynamics(const Blueprint& blueprint)
      : blueprint_(blueprint),
        structure_(blueprint.structure),
        regimes_(blueprint.plan.regimes.size()),
        change_steps_(blueprint.plan.change_times.size()) {}

  void set(std::span<const T> values) {
    for (std::size_t i = 0; i < regimes_.size(); ++i) fill(regimes_[i], blueprint_.plan.regimes[i], values);
    const Timeline& timeline = blueprint_.series.timeline;
    for (std::size_t i = 0; i < change_steps_.size(); ++i) {
      change_steps_[i] =
          (value_of(values[blueprint_.plan.change_times[i]]) - timeline.times.front()) / timeline.step - 1e-6;
    }
  }

  /// For the counts at step t, and for the step from t to t + 1.
  [[nodiscard]] const Regime<T>& regime(std::size_t t) const {
    std::size_t passed = 0;
    while (passed < change_steps_.size() && static_cast<double>(t) >= change_steps_[passed]) ++passed;
    return regimes_[passed];
  }

  [[nodiscard]] const Regime<T>& last_regime() const { return regimes_.back(); }

  /// The step whose size regulates the growth from t to t + 1.
  [[nodiscard]] std::size_t regulating_step(std::size_t t) const {
    return t + 1 - std::min(structure_.lag, t + 1);
  }

  /// Before harvest.
  [[nodiscard]] T grown(const Regime<T>& now, const T& size, const Logged<T>& density,
                        Values covariates) const {
    Logged<T> crowding;
    if (now.has_capacity)
      crowding = {density.value * now.inverse_capacity.value, density.log + now.inverse_capacity.log};
    const T result = structure_.law->growth.template over<T>()(size, crowding, now.rates);
    if (covariates.empty()) return result;
    T effect = now.betas[0] * covariates[0];
    for (std::size_t c = 1; c < covariates.size(); ++c) effect += now.betas[c] * covariates[c];
    return result * exp(effect);
  }

  /// G[t + 1], within the data.
  [[nodiscard]] T expected_next(std::size_t t, const T& size, const Logged<T>& density) const {
    return grown(regime(t), size, density, blueprint_.series.covariates.row(t)) -
           blueprint_.series.harvest(t);
  }

  /// What the first state is, or is centred on.
  [[nodiscard]] T expected_first(std::span<const T> values) const {
    const ParameterPlan& plan = blueprint_.plan;
    if (plan.depletion) return at(values, plan.depletion) * at(values, plan.regimes.front().capacity);
    return plan.first_size ? values[*plan.first_size] : T(blueprint_.series.counts.front().size.value);
  }

  [[nodiscard]] T scale_of(const Count& count, const Regime<T>& now) const {
    if (std::isnan(count.own_scale)) return now.observation.scale;
    if (structure_.se == SeMode::plus_extra) return sqrt(square(count.own_scale) + square(now.sigma_extra));
    return count.own_scale * now.se_scale;
  }

  [[nodiscard]] Spread<T> spread_of(const Count& count, const Regime<T>& now) const {
    if (std::isnan(count.own_scale)) return now.observation;
    return structure_.observation.form->spread(scale_of(count, now), now.observation.df,
                                               structure_.observation.robust);
  }

 private:
  /// 1 for a parameter that the model lacks.
  static T at(std::span<const T> values, Slot slot) { return slot ? values[*slot] : T(1); }

  void fill(Regime<T>& regime, const RegimeSlots& slots, std::span<const T> values) const {
    for (std::size_t i = 0; i < slots.growth.size(); ++i) regime.rates.at(i) = at(values, slots.growth[i]);
    regime.has_capacity = slots.capacity.has_value();
    if (regime.has_capacity) regime.inverse_capacity = logged<T>(1 / at(values, slots.capacity));
    regime.betas.resize(slots.betas.size());
    for (std::size_t i = 0; i < slots.betas.size(); ++i) regime.betas[i] = at(values, slots.betas[i]);
    regime.q = logged(at(values, slots.q));
    if (const ErrorChoice& process = structure_.process) {
      regime.process =
          process.form->spread(at(values, slots.sigma_proc), at(values, slots.df_proc), process.robust);
    }
    if (const ErrorChoice& observation = structure_.observation) {
      regime.se_scale = at(values, slots.se_scale);
      regime.sigma_extra = at(values, slots.sigma_extra);
      T scale = at(values, slots.sigma_obs);
      if (slots.sigma_extra) scale = sqrt(square(scale) + square(regime.sigma_extra));
      regime.observation = observation.form->spread(scale, at(values, slots.df_obs), observation.robust);
    }
  }

  const Blueprint& blueprint_;
  const Structure& structure_;
  std::vector<Regime<T>> regimes_;
  std::vector<double> change_steps_;
};

}  // namespace rookery::abundance
