#pragma once

#include "model/observation/count_model.hpp"
#include "model/process/noise.hpp"

namespace rookery {

/// One population with a single state, through the times of its counts, at one set of parameter values. It is
/// all that the smoother and the particle filter know of a model.
template <class T>
class StateSpace {
 public:
  explicit StateSpace(const CountLayout& layout) : counts(layout) {}
  virtual ~StateSpace() = default;

  /// What the first state is, or is centred on.
  [[nodiscard]] virtual T expected_first() const = 0;
  /// Whether process error acts on the first state too.
  [[nodiscard]] virtual bool has_noisy_start() const = 0;
  /// G, the expected state at t + 1, after the recorded harvest.
  [[nodiscard]] virtual T expected_next(std::size_t t, const T& size, const Logged<T>& density) const = 0;
  /// The step whose density regulates the growth from t.
  [[nodiscard]] virtual std::size_t regulating_step(std::size_t t) const = 0;
  /// Of the step from t.
  [[nodiscard]] virtual const ProcessNoise<T>& noise(std::size_t t) const = 0;

  [[nodiscard]] const Series& series() const { return counts.layout().series; }
  [[nodiscard]] const ErrorStructure& errors() const { return counts.layout().errors; }

  CountModel<T> counts;
};

}  // namespace rookery
