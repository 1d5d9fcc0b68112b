#pragma once

#include "model/latent/first_size.hpp"

namespace rookery {

/// A normal approximation to one step, for proposing its state.
struct StepApproximation {
  /// Of ln(state / G).
  InformationForm<Traced> process;
  /// What this step's counts, and any later ones, say of the log state.
  InformationForm<Traced> state;
  /// ln G at the mode.
  Traced log_expected{};
  /// The variance of ln G about its tangent, over the likely states.
  Traced variance_inflation{};

  /// What the counts from this step on say of ln G.
  [[nodiscard]] InformationForm<Traced> of_expected() const {
    const Traced both = process.precision * state.precision;
    const Traced variance = 1 / (process.precision + state.precision + variance_inflation * both);
    return {both * variance,
            (process.precision * state.information - state.precision * process.information) * variance};
  }
};

/// Records Gauss-Newton steps towards the likeliest states of one population, which is the iterated Kalman
/// smoother (Bell 1994). Where a count is far from its neighbours, a skewed error is nothing like the normal
/// about the counts that the smoother takes it for. The process error must be in proportion to the size, and
/// there can be no lag.
class StateMode {
 public:
  using LogStates = std::vector<Traced>;
  struct Move {
    LogStates to;
    /// How far the mode still is: the sum of the fourth powers of the Newton steps, each in its own SDs.
    Traced newton_decrement;
  };

  /// `first` may be null. Both must outlive it.
  StateMode(const StateSpace<Traced>& model, const LatentFirstSize* first);

  /// From each step's own counts alone.
  [[nodiscard]] const std::vector<StepApproximation>& by_own_counts() const { return own_; }
  /// From the counts, with each error taken for the normal of its moments. No state moves by more than
  /// `reach`.
  [[nodiscard]] Move first_move(double reach) const;
  [[nodiscard]] Move move(const LogStates& from, const Traced& reach) const;
  [[nodiscard]] std::vector<StepApproximation> about(const LogStates& mode) const;

 private:
  /// How ln G of the step from a state changes with the log state.
  struct Tangent {
    Traced slope;
    /// Where G is not above 0: the way in which the state would have to move. Otherwise 0.
    Traced escape;
  };
  struct Approximation {
    std::vector<StepApproximation> steps;
    std::vector<Tangent> tangents;
  };

  [[nodiscard]] Approximation linearised(const LogStates& at) const;
  [[nodiscard]] Approximation expanded(const LogStates& at) const;
  static void gather_backwards(Approximation& approximation, const LogStates& at);
  [[nodiscard]] Move step_forwards(Approximation approximation, const LogStates& from,
                                   const Traced& reach) const;

  const StateSpace<Traced>& model_;
  const Series& series_;
  const ErrorStructure& errors_;
  const LatentFirstSize* first_;
  std::vector<StepApproximation> own_;
  LogStates counted_;
};

/// Of ln(y / m), from an error's moments.
inline InformationForm<Traced> usual_error(const ErrorForm& form, const Traced& scale) {
  return {1 / form.relative_variance.over<Traced>()(1, scale), form.log_bias};
}

}  // namespace rookery
