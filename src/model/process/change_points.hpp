#pragma once

#include "model/parameters/parameter_table.hpp"

namespace rookery {

/// Where one parameter is found in each regime, which is the span between two change points.
using RegimeSlots = std::vector<Slot>;

struct ChangePoints {
  double first_time = 0;
  double step = 1;
  /// How many steps a recording must cover.
  std::size_t steps = 1;
  /// Where each change's time is among the values.
  std::vector<std::size_t> times{};
};

/// Reads the parameter values of one regime.
template <class T>
struct ValuesInForce {
  std::span<const T> values;
  std::size_t regime = 0;
  /// For a recording, which cannot tell the regime: a number for each change, above 0 if that has come.
  std::span<const T> has_changed{};

  /// 1 for a parameter that the model lacks.
  T operator()(const RegimeSlots& by_regime) const {
    const auto at = [&](Slot slot) { return slot ? values[*slot] : T(1); };
    T value = at(by_regime[regime]);
    for (std::size_t i = 0; i < has_changed.size(); ++i) {
      if (by_regime[i + 1] != by_regime[i])
        value = where_positive(has_changed[i], at(by_regime[i + 1]), value);
    }
    return value;
  }
};

/// What is worked out once for each regime. A recording must hold wherever the change points lie, so there
/// each step has a regime of its own.
template <class T, class Regime>
class Regimes {
 public:
  explicit Regimes(const ChangePoints& changes, const Regime& blank = {})
      : changes_(changes),
        regimes_(is_recorded && !changes.times.empty() ? changes.steps : changes.times.size() + 1, blank),
        change_steps_(changes.times.size()) {}

  /// Calls `fill(regime, values in force)` for each.
  void set(std::span<const T> values, const auto& fill) {
    // Each lies just short of its later regime's first step, so that rounding cannot move it.
    constexpr double margin = 1e-6;
    for (std::size_t i = 0; i < change_steps_.size(); ++i)
      change_steps_[i] = (values[changes_.times[i]] - changes_.first_time) / changes_.step - margin;
    std::vector<T> has_changed(is_recorded ? change_steps_.size() : 0);
    for (std::size_t k = 0; k < regimes_.size(); ++k) {
      for (std::size_t i = 0; i < has_changed.size(); ++i)
        has_changed[i] = static_cast<double>(k) - change_steps_[i];
      fill(regimes_[k], ValuesInForce<T>{values, is_recorded ? 0 : k, has_changed});
    }
  }

  /// For the counts at step t, and for the step from t to t + 1. A change point may lie beyond the data.
  [[nodiscard]] const Regime& operator[](std::size_t t) const {
    if constexpr (is_recorded) {
      return regimes_[std::min(t, regimes_.size() - 1)];
    } else {
      std::size_t passed = 0;
      while (passed < change_steps_.size() && static_cast<double>(t) >= change_steps_[passed]) ++passed;
      return regimes_[passed];
    }
  }

  [[nodiscard]] std::span<Regime> all() { return regimes_; }

 private:
  static constexpr bool is_recorded = std::is_same_v<T, Traced>;

  const ChangePoints& changes_;
  std::vector<Regime> regimes_;
  std::vector<T> change_steps_;
};

}  // namespace rookery
