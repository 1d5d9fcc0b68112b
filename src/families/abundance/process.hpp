#pragma once

#include <functional>

#include "families/abundance/layout.hpp"

namespace rookery::abundance {

/// The parameter values of one way of counting.
template <class T>
struct CountingMethod {
  Logged<T> q;
  /// For counts without a standard error of their own.
  Spread<T> spread;
  T se_scale{};
  T sigma_extra{};
  T effort_power{};

  /// The count expected for each unit of population, at that count's effort.
  [[nodiscard]] Logged<T> catchability(const Count& count) const {
    if (count.log_effort == 0) return q;
    const T log_q = q.log + effort_power * count.log_effort;
    return {exp(log_q), log_q};
  }
};

template <class T>
struct CatastropheRule {
  Logged<T> chance;
  T log_no_chance{};
  /// The share of the population that is left.
  Logged<T> spared;
  Spread<T> spread;

  /// The share that a step leaves on average.
  [[nodiscard]] T mean_spared() const { return 1 - chance.value * (1 - spared.value); }
};

/// The parameter values that hold between two change points, with what can be worked out once for all steps.
template <class T>
struct Regime {
  Rates<T> rates{};
  Logged<T> inverse_capacity;
  Spread<T> process;
  CatastropheRule<T> catastrophe;
  std::vector<T> betas;
  std::vector<CountingMethod<T>> methods;
  bool has_capacity = false;

  /// Of the series' main count.
  [[nodiscard]] const Logged<T>& q() const { return methods.front().q; }
};

/// One population's formulas at one set of parameter values.
template <class T>
class Dynamics {
 public:
  explicit Dynamics(const PopulationLayout& blueprint)
      : blueprint_(blueprint),
        structure_(blueprint.structure),
        regimes_(blueprint.regimes.size()),
        change_steps_(blueprint.change_times.size()) {}

  void set(std::span<const T> values) {
    for (std::size_t i = 0; i < regimes_.size(); ++i)
      fill(regimes_[i], [&](const auto& slot_in) { return at(values, slot_in(blueprint_.regimes[i])); });
    for (std::size_t i = 0; i < change_steps_.size(); ++i)
      change_steps_[i] = value_of(change_step(values, i));
  }

  /// In place of `set`, for a recording that must hold for any change points: each step has a regime of its
  /// own.
  void set_for_each_step(std::span<const T> values) {
    regimes_.resize(blueprint_.series.steps());
    change_steps_.clear();
    for (std::size_t t = 0; t < regimes_.size(); ++t) {
      if (t > 0) change_steps_.push_back(static_cast<double>(t));
      fill(regimes_[t], [&](const auto& slot_in) {
        T value = at(values, slot_in(blueprint_.regimes.front()));
        for (std::size_t i = 1; i < blueprint_.regimes.size(); ++i) {
          const Slot later = slot_in(blueprint_.regimes[i]);
          if (later != slot_in(blueprint_.regimes[i - 1]))
            value =
                where_positive(static_cast<double>(t) - change_step(values, i - 1), at(values, later), value);
        }
        return value;
      });
    }
  }

  [[nodiscard]] const PopulationLayout& blueprint() const { return blueprint_; }

  /// For the counts at step t, and for the step from t to t + 1.
  [[nodiscard]] const Regime<T>& regime(std::size_t t) const { return regimes_[changes_by(t)]; }

  [[nodiscard]] std::size_t changes_by(std::size_t t) const {
    std::size_t passed = 0;
    while (passed < change_steps_.size() && static_cast<double>(t) >= change_steps_[passed]) ++passed;
    return passed;
  }

  /// In force that many steps after the last time. A change point may lie beyond the data.
  [[nodiscard]] const Regime<T>& regime_ahead(std::size_t steps) const {
    return regime(blueprint_.series.steps() - 1 + steps);
  }

  /// The step whose size regulates the growth from t to t + 1.
  [[nodiscard]] std::size_t regulating_step(std::size_t t) const {
    return t + 1 - std::min(structure_.lag, t + 1);
  }

  /// Before harvest.
  [[nodiscard]] T grown(const Regime<T>& now, const T& size, const Logged<T>& density,
                        Values covariates) const {
    const Logged<T> crowding = now.has_capacity ? Logged<T>{density.value * now.inverse_capacity.value,
                                                            density.log + now.inverse_capacity.log}
                                                : Logged<T>{};
    T result = structure_.law->growth.template over<T>()(size, crowding, now.rates);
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
    if (blueprint_.depletion)
      return at(values, blueprint_.depletion) * at(values, blueprint_.regimes.front().capacity);
    return blueprint_.first_size ? at(values, blueprint_.first_size)
                                 : T(blueprint_.series.counts.front().size.value);
  }

  /// ln p(state, and that an ordinary step or a catastrophe led to it).
  [[nodiscard]] T log_ordinary(const Regime<T>& now, const Logged<T>& state,
                               const Logged<T>& expected) const {
    const T density = structure_.process.form->log_density(state, expected, now.process);
    return structure_.catastrophes ? density + now.catastrophe.log_no_chance : density;
  }
  [[nodiscard]] T log_catastrophic(const Regime<T>& now, const Logged<T>& state,
                                   const Logged<T>& expected) const {
    const auto& [chance, log_no_chance, spared, spread] = now.catastrophe;
    const Logged<T> location{expected.value * spared.value, expected.log + spared.log};
    return chance.log + structure_.process.form->log_density(state, location, spread);
  }

  /// Of a state about G, with the catastrophe summed out.
  [[nodiscard]] T log_process(const Regime<T>& now, const Logged<T>& state, const Logged<T>& expected) const {
    const T ordinary = log_ordinary(now, state, expected);
    return structure_.catastrophes ? log_add(ordinary, log_catastrophic(now, state, expected)) : ordinary;
  }

  /// A state about G, as the process error and catastrophes make it.
  [[nodiscard]] double draw_state(const Regime<double>& now, double expected, Random& random) const {
    if (!structure_.process || expected <= 0) return expected;
    const CatastropheRule<double>& rule = now.catastrophe;
    if (structure_.catastrophes && random.uniform() < rule.chance.value)
      return structure_.process.form->draw(expected * rule.spared.value, rule.spread, random);
    return structure_.process.form->draw(expected, now.process, random);
  }

  /// Of the step that led to that state.
  [[nodiscard]] Catastrophe catastrophe_at(const Regime<double>& now, double state, double expected) const {
    return {logistic(log_catastrophic(now, logged(state), logged(expected)) -
                     log_ordinary(now, logged(state), logged(expected))),
            1 - now.catastrophe.spared.value};
  }

  [[nodiscard]] T scale_of(const Count& count, const CountingMethod<T>& method) const {
    if (std::isnan(count.own_scale)) return method.spread.scale;
    if (structure_.se == SeMode::plus_extra)
      return sqrt(square(count.own_scale) + square(method.sigma_extra));
    return count.own_scale * method.se_scale;
  }

  [[nodiscard]] Spread<T> spread_of(const Count& count, const CountingMethod<T>& method) const {
    if (std::isnan(count.own_scale)) return method.spread;
    return structure_.observation.form->spread(scale_of(count, method), method.spread.df,
                                               structure_.observation.robust);
  }

  [[nodiscard]] const CountingMethod<T>& method_of(const Count& count) const {
    return regime(count.step).methods[count.method];
  }

  /// ln p(count | the state at its step).
  [[nodiscard]] T log_observation(const Count& count, const Logged<T>& state) const {
    const CountingMethod<T>& method = method_of(count);
    const Logged<T> q = method.catchability(count);
    return structure_.observation.form->template log_density<T>({count.size.value, count.size.log},
                                                                {q.value * state.value, q.log + state.log},
                                                                spread_of(count, method));
  }

 private:
  /// 1 for a parameter that the model lacks.
  static T at(std::span<const T> values, Slot slot) { return slot ? values[*slot] : T(1); }

  /// Just short of the first step of the later regime.
  [[nodiscard]] T change_step(std::span<const T> values, std::size_t change) const {
    const Timeline& timeline = blueprint_.series.timeline;
    return (values[blueprint_.change_times[change]] - timeline.times.front()) / timeline.step - 1e-6;
  }

  /// `read` is given a function that picks a slot from a regime's, and returns its value.
  void fill(Regime<T>& regime, const auto& read) const {
    const auto value = [&](Slot RegimeSlots::*member) { return read(std::mem_fn(member)); };
    const RegimeSlots& layout = blueprint_.regimes.front();
    for (std::size_t i = 0; i < layout.growth.size(); ++i)
      regime.rates.at(i) = read([&](const RegimeSlots& slots) { return slots.growth[i]; });
    regime.has_capacity = layout.capacity.has_value();
    if (regime.has_capacity) regime.inverse_capacity = logged<T>(1 / value(&RegimeSlots::capacity));
    regime.betas.resize(layout.betas.size());
    for (std::size_t i = 0; i < layout.betas.size(); ++i)
      regime.betas[i] = read([&](const RegimeSlots& slots) { return slots.betas[i]; });
    const ErrorChoice& process = structure_.process;
    const T df = value(&RegimeSlots::df_proc);
    if (process) regime.process = process.form->spread(value(&RegimeSlots::sigma_proc), df, process.robust);
    if (structure_.catastrophes) {
      const T chance = value(&RegimeSlots::p_cat);
      regime.catastrophe = {logged(chance), log1p(-chance), logged<T>(1 - value(&RegimeSlots::loss_cat)),
                            process.form->spread(value(&RegimeSlots::sigma_cat), df, process.robust)};
    }
    regime.methods.resize(layout.methods.size());
    for (std::size_t i = 0; i < layout.methods.size(); ++i) {
      fill_method(regime.methods[i], layout.methods[i], [&](Slot MethodSlots::*member) {
        return read([&](const RegimeSlots& slots) { return slots.methods[i].*member; });
      });
    }
  }

  void fill_method(CountingMethod<T>& method, const MethodSlots& layout, const auto& value) const {
    method.q = logged(value(&MethodSlots::q));
    const ErrorChoice& observation = structure_.observation;
    if (!observation) return;
    method.effort_power = value(&MethodSlots::effort_power);
    method.se_scale = value(&MethodSlots::se_scale);
    method.sigma_extra = value(&MethodSlots::sigma_extra);
    T scale = value(&MethodSlots::sigma_obs);
    if (layout.sigma_extra) scale = sqrt(square(scale) + square(method.sigma_extra));
    method.spread = observation.form->spread(scale, value(&MethodSlots::df_obs), observation.robust);
  }

  const PopulationLayout& blueprint_;
  const ErrorStructure& structure_;
  std::vector<Regime<T>> regimes_;
  std::vector<double> change_steps_;
};

}  // namespace rookery::abundance
