#pragma once

#include "model/abundance/guide.hpp"

namespace rookery::abundance {

/// The joint density of an abundance model on the unconstrained scale.
class Posterior {
 public:
  Posterior(Blueprint blueprint, ParameterTable table);

  [[nodiscard]] const Blueprint& blueprint() const { return blueprint_; }
  [[nodiscard]] const ParameterTable& table() const { return table_; }
  [[nodiscard]] Coordinates coordinates() const { return coordinates_; }
  [[nodiscard]] std::unique_ptr<Evaluator> evaluator() const;
  void draw_from_base(Random& random, std::span<double> point) const;

  struct Starts {
    /// Empty if no possible point was found.
    Matrix points;
    /// The latest step that a failed attempt could not get past because the population collapsed.
    std::optional<std::size_t> collapse;
  };
  [[nodiscard]] Starts find_starts() const;

 private:
  template <class T>
  class Pass;
  class Workspace;

  /// N0, when it is guided like a state. Left among the parameters it would have a funnel of its own.
  struct GuidedFirstSize {
    std::size_t slot;
    Prior prior;
    Belief<double> approximation;
    Interval log_bounds;
  };

  Blueprint blueprint_;
  ParameterTable table_;
  std::optional<GuidedFirstSize> guided_first_;
  Coordinates coordinates_;
};

}  // namespace rookery::abundance
