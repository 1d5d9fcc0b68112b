#pragma once

#include "model/target.hpp"
#include "project/structured_spec.hpp"

namespace rookery {

/// The index of one population, or nothing for their sum.
using Part = std::optional<std::size_t>;

/// What a manager does in one step.
struct Controls {
  /// For each population. A harvest that the table records for its last time is taken in place of the first.
  Values takes;
};

struct SimulatorOptions {
  /// Whether each animal has its own luck, which is demographic stochasticity.
  bool demographic = false;
  /// If it is set, the populations that cannot affect that one may be left as they are.
  Part only{};
  /// The classes that takes come from, if not those that the model harvests.
  ClassNames harvested{};
};

/// Carries a model's populations forward one step at a time, so that a caller can look and act between steps.
class Simulator {
 public:
  virtual ~Simulator() = default;

  /// The first that it carries, and one past the last.
  [[nodiscard]] virtual std::pair<std::size_t, std::size_t> populations() const { return {0, 1}; }
  [[nodiscard]] virtual double size(std::size_t population) const = 0;
  [[nodiscard]] virtual double adults(std::size_t population) const { return size(population); }
  /// Those that a take comes from.
  [[nodiscard]] virtual double harvestable(std::size_t population) const { return size(population); }
  /// Sets `taken` to what each population gave, which is less than was asked if it had too few.
  virtual void step(const Controls& controls, Random& random, std::span<double> taken) = 0;
};

/// What a model has if its populations can be carried into the future.
class Dynamics {
 public:
  virtual ~Dynamics() = default;

  /// It stands at the draw's last states. The model and the draw's values must outlive it.
  [[nodiscard]] virtual std::unique_ptr<Simulator> simulator(const Draw& draw,
                                                             const SimulatorOptions& options) const = 0;
};

}  // namespace rookery
