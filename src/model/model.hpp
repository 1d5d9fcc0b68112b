#pragma once

#include "model/parameter_table.hpp"
#include "model/target.hpp"
#include "project/project.hpp"

namespace rookery {

/// One posterior draw as it is reported and saved. Analyses work from these and never from a sampler's
/// coordinates, which a later release is free to change.
struct Draw {
  Values parameters;
  Values states;
};

struct Timeline {
  std::vector<double> times;
  double step = 1;
  /// NaN where none was recorded.
  std::vector<double> harvest;
};

/// A count that the likelihood covers.
struct Observation {
  std::size_t step = 0;
  double value = 0;

  bool operator==(const Observation&) const = default;
};

/// Of one observation, given a draw.
struct Prediction {
  double expected = 0;
  /// Scaled so that its variance is about 1.
  double residual = 0;
  /// A new count as the model would make it, and that count's residual.
  double replicate = 0;
  double replicate_residual = 0;
};

/// NaN where the growth law has no such thing.
struct Production {
  double capacity = no_value;
  double msy = no_value;
  double size_at_msy = no_value;
  /// The greatest increase per head in one step.
  double max_growth_rate = no_value;
};

struct Future {
  /// After each step.
  std::span<double> sizes;
  /// What the scenario took in each step, which a small population may not fully supply.
  std::span<double> takes;
};

/// What every family provides. Comparison, checks, projection and advice know nothing else.
class Model : public Target {
 public:
  [[nodiscard]] virtual const ParameterTable& parameters() const = 0;
  [[nodiscard]] virtual const Timeline& timeline() const = 0;
  [[nodiscard]] virtual const std::vector<Observation>& observations() const = 0;

  /// ln p(count | parameters, states) for each observation.
  virtual void log_likelihoods(const Draw& draw, std::span<double> pointwise) const = 0;
  virtual void predict(const Draw& draw, Random& random, std::span<Prediction> predictions) const = 0;
  /// States from the parameters alone, with process error if there is any; 0 from a collapse on.
  virtual void simulate_states(Values parameters, Random& random, std::span<double> states) const = 0;
  /// The states in the units of the counts.
  virtual void expected_counts(const Draw& draw, std::span<double> counts) const = 0;
  virtual void project(const Draw& draw, const Scenario& scenario, bool demographic, Random& random,
                       Future future) const = 0;
  [[nodiscard]] virtual Production production(const Draw& draw) const = 0;

  [[nodiscard]] std::size_t parameter_count() const final { return parameters().reported().size(); }
  [[nodiscard]] std::size_t state_count() const final { return timeline().times.size(); }
  [[nodiscard]] bool has_latent_states() const { return coordinates().latents > 0; }
};

/// What `scenario` asks for in `step` (from 0) of a population of that size.
inline double planned_take(const Scenario& scenario, std::size_t step, double size) {
  const double take = (step < scenario.schedule.size() ? scenario.schedule[step] : scenario.harvest) +
                      scenario.harvest_rate * size;
  return scenario.threshold ? std::min(take, std::max(0.0, size - *scenario.threshold)) : take;
}

}  // namespace rookery
