#pragma once

#include "families/abundance/process.hpp"
#include "model/latent/first_size.hpp"

namespace rookery::abundance {

/// A parameter whose log has a normal prior, and which the Kalman filter therefore integrates out.
struct IntegratedParameter {
  std::size_t slot;
  double meanlog, sdlog;
};

/// How a model that is linear on the log scale is filtered.
struct KalmanLayout {
  struct Member {
    std::size_t population;
    std::optional<IntegratedParameter> first_size{}, capacity{};
  };

  /// Each is filtered as one vector of states.
  std::vector<std::vector<Member>> groups{};
  /// If the populations are too many for that, each is filtered alone, given the common factors.
  bool has_latent_factors = false;
};

/// A belief about the size over K at one step, as a lognormal reading of it.
struct DepletionReading {
  std::size_t step;
  double meanlog, sdlog;

  template <class T>
  [[nodiscard]] T score(const T& log_size, const Growth<T>& growth) const {
    return (meanlog - log_size - growth.regime(step).inverse_capacity.log) / sdlog;
  }
  template <class T>
  [[nodiscard]] T log_density(const T& log_size, const Growth<T>& growth) const {
    return -0.5 * square(score(log_size, growth)) - log(sdlog) - log_sqrt_two_pi;
  }
};

/// A model and its data, as far as they are known before any parameter has a value. Coupled populations have
/// the same times.
struct Layout {
  ProcessLayout process;
  /// For each population.
  std::vector<CountLayout> counts{};
  /// For each population whose first size is placed like a state.
  std::vector<std::optional<LatentFirstSize>> latent_firsts{};
  std::optional<KalmanLayout> kalman{};
  /// Only for one population.
  std::vector<DepletionReading> depletions{};
  /// Of the true harvests about the recorded ones, or 0.
  double harvest_sdlog = 0;
  bool has_counts_between_steps = false;

  /// Each population's states follow from the one before and its own counts alone, as both filters need.
  [[nodiscard]] bool is_filterable() const {
    return !process.are_coupled() && depletions.empty() && harvest_sdlog == 0 && !has_counts_between_steps;
  }
  /// The true harvest over the recorded one, for a standard score.
  template <class T>
  [[nodiscard]] T harvest_factor(const T& score) const {
    return exp(harvest_sdlog * score - square(harvest_sdlog) / 2);
  }

  [[nodiscard]] const ErrorStructure& errors() const { return counts.front().errors; }
  [[nodiscard]] const LatentFirstSize* latent_first(std::size_t p) const {
    const std::optional<LatentFirstSize>& first = latent_firsts[p];
    return first ? &*first : nullptr;
  }
};

/// Without its parameters. It fills in what `spec` left to the table. Throws InputError.
Layout make_layout(AbundanceSpec& spec, const Entries& entries, const ErrorStructure& errors,
                   const Dataset& data, const std::string& path, Problems& problems);

/// A standard score for each common factor in each step. Populations that have any have the same times.
inline std::size_t factor_latents(const Layout& layout) {
  return layout.process.factors.count * (layout.counts.front().series.steps() - 1);
}

template <class T>
T standard_normal_log_density(std::span<const T> scores) {
  T total = 0;
  for (const T& score : scores) total += -0.5 * square(score) - log_sqrt_two_pi;
  return total;
}

/// Nothing unless the model is linear and normal on the log scale. It takes what it integrates out of
/// `table`.
std::optional<KalmanLayout> plan_kalman_filter(const Layout& layout, ParameterTable& table);

/// One population's growth, under the covariates and harvests of its table.
template <class T>
class FittedPopulation final : public StateSpace<T> {
 public:
  FittedPopulation(const Growth<T>& growth, const CountLayout& layout)
      : StateSpace<T>(layout), growth_(growth) {}

  [[nodiscard]] T expected_first() const override { return growth_.expected_first(); }
  [[nodiscard]] bool has_noisy_start() const override { return growth_.layout().depletion.has_value(); }
  [[nodiscard]] T expected_next(std::size_t t, const T& size, const Logged<T>& density) const override {
    T expected = growth_.grown(t, size, density, this->series().covariates.row(t),
                               anomalies.empty() ? Anomalies<T>{} : anomalies[t]);
    if (!coupling.empty()) expected = expected * coupling[t].factor + coupling[t].arrivals;
    expected = expected - harvest(t);
    return shared_luck.empty() ? expected : expected * shared_luck[t];
  }
  [[nodiscard]] std::size_t regulating_step(std::size_t t) const override {
    return growth_.regulating_step(t);
  }
  [[nodiscard]] const ProcessNoise<T>& noise(std::size_t t) const override { return growth_.regime(t).noise; }

  [[nodiscard]] T harvest(std::size_t t) const {
    return harvest_factors.empty() ? T(this->series().harvest(t))
                                   : this->series().harvest(t) * harvest_factors[t];
  }

  /// What the other populations do to it, if they stand at their references.
  struct Coupling {
    T factor, arrivals;
  };

  /// For each step, as far as they are known before the sizes are; empty if the model has none.
  std::vector<Anomalies<T>> anomalies;
  std::vector<T> shared_luck;
  std::vector<T> harvest_factors;
  std::vector<Coupling> coupling;

 private:
  const Growth<T>& growth_;
};

}  // namespace rookery::abundance
