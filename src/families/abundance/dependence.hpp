#pragma once

#include "model/parameters/default_priors.hpp"
#include "model/process/noise.hpp"

/// How process errors depend on each other. docs/algorithms.md has the equations.
namespace rookery::abundance {

/// What a population carries from one step to the next beside its size. All are on the log scale.
template <class T>
struct Anomalies {
  static constexpr std::size_t count = 3;

  /// Of the capacity, from its first value.
  T capacity{};
  /// The change in one step.
  T trend{};
  /// The last process error.
  T error{};
};

/// Where one population's parameters of dependence are found. Each is empty if the model lacks it.
struct DependenceLayout {
  struct Loading {
    std::size_t factor;
    RegimeSlots by_regime;
  };

  RegimeSlots sigma_capacity{}, sigma_trend{}, phi_trend{}, phi{};
  std::vector<Loading> loadings{};
  /// Its one loading is given as the correlation rho.
  bool has_rho = false;
  bool trend_is_of_capacity = false;

  [[nodiscard]] bool wanders() const { return !sigma_capacity.empty(); }
  [[nodiscard]] bool has_trend() const { return !sigma_trend.empty(); }
  [[nodiscard]] bool moves_capacity() const { return wanders() || (has_trend() && trend_is_of_capacity); }
  [[nodiscard]] bool moves_growth() const { return has_trend() && !trend_is_of_capacity; }
  [[nodiscard]] bool is_autocorrelated() const { return !phi.empty(); }
  [[nodiscard]] bool splits_error() const { return is_autocorrelated() || !loadings.empty(); }
  [[nodiscard]] bool any() const { return wanders() || has_trend() || splits_error(); }
};

/// The same at one set of parameter values. sigma_proc stays the SD of the whole process error, of which one
/// part is left from the last step, one is shared, and one is the population's own.
template <class T>
struct DependenceRule {
  T capacity_sd{};
  /// In the long run, and of one step's change.
  T trend_sd{}, trend_shock{};
  T trend_persistence{};
  T error_sd{}, error_persistence{};
  /// The mean of the whole log error, and the part of that which the population's own error does not bring.
  T log_bias{}, rest_of_bias{};
  /// The log error for each unit of each loading's factor.
  std::vector<T> shared;

  /// Leaves `noise` with the population's own part.
  void set(const DependenceLayout& layout, const ValuesInForce<T>& value, ProcessNoise<T>& noise) {
    if (layout.wanders()) capacity_sd = value(layout.sigma_capacity);
    if (layout.has_trend()) {
      trend_sd = value(layout.sigma_trend);
      trend_persistence = value(layout.phi_trend);
      trend_shock = trend_sd * sqrt(1 - square(trend_persistence));
    }
    if (noise.form == nullptr) return;
    error_sd = noise.spread.scale;
    log_bias = noise.form->log_bias * square(error_sd);
    if (!layout.splits_error()) return;
    if (layout.is_autocorrelated()) error_persistence = value(layout.phi);
    const T fresh = error_sd * sqrt(1 - square(error_persistence));
    shared.resize(layout.loadings.size());
    T squares = 1;
    for (std::size_t i = 0; i < shared.size(); ++i)
      squares += square(shared[i] = value(layout.loadings[i].by_regime));
    const T own = fresh * (layout.has_rho ? sqrt(1 - shared.front()) : 1 / sqrt(squares));
    for (T& loading : shared) loading = layout.has_rho ? fresh * sqrt(loading) : own * loading;
    noise.spread = noise.form->spread(own, noise.spread.df, noise.spread.robust);
    rest_of_bias = log_bias - noise.form->log_bias * square(own);
  }

  /// `score()` gives a standard normal each time that one is needed.
  [[nodiscard]] Anomalies<T> first(const DependenceLayout& layout, const auto& score) const {
    return {T(0), layout.has_trend() ? trend_sd * score() : T(0),
            layout.is_autocorrelated() ? error_sd * score() : T(0)};
  }

  /// With the error as it was, since only the next size tells the new one.
  [[nodiscard]] Anomalies<T> next(const DependenceLayout& layout, Anomalies<T> now, const auto& score) const {
    if (layout.trend_is_of_capacity) now.capacity += now.trend;
    if (layout.wanders()) now.capacity += capacity_sd * score();
    if (layout.has_trend()) now.trend = trend_persistence * now.trend + trend_shock * score();
    return now;
  }

  /// The factor on the expected size from all of a step's error but the population's own new part.
  [[nodiscard]] T carried_and_shared(const DependenceLayout& layout, const T& last_error,
                                     std::span<const T> factors) const {
    T total = rest_of_bias + error_persistence * last_error;
    for (std::size_t i = 0; i < shared.size(); ++i) total += shared[i] * factors[layout.loadings[i].factor];
    return exp(total);
  }
};

/// For each population, the common factors that it loads on.
struct FactorPattern {
  std::vector<std::vector<std::size_t>> factors_of{};
  std::size_t count = 0;
};

/// Throws InputError for options that do not go together. `path` is the model's.
void check_dependence(const AbundanceSpec& spec, const ErrorStructure& errors, const Dataset& data,
                      const std::string& path);
/// Throws InputError.
FactorPattern resolve_factors(const Dependence& dependence, const std::vector<PopulationRows>& populations,
                              const Dataset& data, const std::string& path, Problems& problems);

/// Those of one population, which is the `index`th, and loads on `factors`.
std::vector<ParameterInfo> dependence_parameters(const Dependence& dependence, bool has_capacity,
                                                 const DataScale& scale, const Series& series,
                                                 std::size_t index, std::span<const std::size_t> factors);
DependenceLayout bind_dependence(const Dependence& dependence, bool has_capacity, const Series& series,
                                 std::span<const std::size_t> factors, const SlotFinder& finder);

}  // namespace rookery::abundance
