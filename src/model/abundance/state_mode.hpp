#pragma once

#include "model/abundance/first_size.hpp"

namespace rookery::abundance {

/// A normal approximation to one step, for proposing its state.
struct StepApproximation {
  /// Of ln(state / G).
  Belief<double> process;
  /// What this step's counts, and all later ones, say of the log state.
  Belief<double> state;
  /// ln G at the mode.
  double log_expected = 0;
  /// The variance of ln G about its tangent, over the likely states; infinite to pass nothing back.
  double doubt = 0;

  /// What the counts from this step on say of ln G.
  [[nodiscard]] Belief<double> of_expected() const {
    if (std::isinf(doubt)) return {};
    const double variance =
        1 / (process.precision + state.precision + doubt * process.precision * state.precision);
    return {process.precision * state.precision * variance,
            (process.precision * state.information - state.precision * process.information) * variance};
  }
};

/// Finds the likeliest states of one population by Gauss-Newton steps, with the times side by side in lanes.
/// Where a count is far from its neighbours, a skewed error is nothing like the normal about the counts that
/// the guide takes it for. The process error must be in proportion to the size, and there can be no lag.
class StateMode {
 public:
  /// `first` may be null. Both must outlive it.
  StateMode(const Blueprint& blueprint, const GuidedFirstSize* first);

  /// The two dynamics must have been set to `values`. With catastrophes, or where no one mode is found, each
  /// step is approximated from its own counts alone.
  const std::vector<StepApproximation>& approximate(Values values, const Dynamics<double>& plain,
                                                    const Dynamics<Lanes>& dynamics);

 private:
  /// G of the step from a state, and how its log changes with the log state.
  struct Growth {
    /// Where the tangent was taken, which the state may since have left.
    double log_state = 0;
    double log_expected = 0;
    double slope = 0;
    /// Where G is not above 0: the way in which the state would have to move. Otherwise 0.
    double escape = 0;
  };

  void prepare(Values values, const Dynamics<double>& plain);
  void linearise_growth(const Dynamics<Lanes>& dynamics);
  void doubt_tangents(const Dynamics<Lanes>& dynamics);
  [[nodiscard]] Lanes expected_from(const Dynamics<Lanes>& dynamics, const Regime<Lanes>& regime,
                                    std::size_t first, const Logged<Lanes>& size) const;
  void expand_process(const Dynamics<Lanes>& dynamics);
  void expand_counts(const Dynamics<double>& plain);
  void gather_backwards();
  /// Moves no state by more than `reach`, and returns the longest move that was wanted, in its own SDs.
  double step_forwards(double reach);
  /// Calls `visit(regime, first step of a set of lanes, from, end)` for each run of steps in one regime.
  void for_each_run(const Dynamics<Lanes>& dynamics, const auto& visit) const;

  const Series& series_;
  const Structure& structure_;
  const GuidedFirstSize* first_;
  bool first_is_given_;
  Guide<double> guide_;
  /// For each set of lanes, of the steps and of the counts.
  std::vector<Lanes> harvests_;
  std::vector<Lanes> effects_;
  std::vector<Logged<Lanes>> counts_;
  std::vector<Spread<Lanes>> count_spreads_;

  /// Padded to whole sets of lanes.
  std::vector<double> log_states_;
  std::vector<Growth> growth_;
  std::vector<Belief<double>> from_counts_;
  std::vector<double> least_precisions_;
  std::vector<StepApproximation> steps_;
};

/// Of ln(y / m), from an error's moments.
inline Belief<double> usual_error(const ErrorForm& form, double scale) {
  return {1 / form.relative_variance.over<double>()(1, scale), form.log_bias};
}

}  // namespace rookery::abundance
