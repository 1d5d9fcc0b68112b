#pragma once

#include "model/latent/first_size.hpp"

namespace rookery::abundance {

/// One population's share of an evaluation: from the parameters through its states to its counts.
template <class T>
class Trajectory {
 public:
  /// `first` may be null. Both must outlive it.
  Trajectory(const PopulationLayout& blueprint, const LatentFirstSize* first)
      : dynamics(blueprint),
        smoother(blueprint),
        states(blueprint.series.steps()),
        blueprint_(blueprint),
        series_(blueprint.series),
        structure_(blueprint.structure),
        first_(first) {}

  /// Places the first state. `dynamics` and `smoother` must be up to date.
  void start(std::span<T> values, std::span<const T> latents) {
    latents_ = latents;
    used_ = 0;
    total = 0;
    log_widths = 0;
    if (first_ != nullptr) {
      const Constrained<T> log_size =
          first_->log_size(smoother.place_first(first_->approximation), latents_[used_++]);
      states[0] = from_log(log_size.value);
      values[first_->slot] = states[0].value;
      const bool inside = first_->prior.support().must_surround(states[0].value);
      total = inside ? first_->prior.log_density_inside(states[0]) + log_size.value + log_size.log_jacobian
                     : T(impossible);
      return;
    }
    states[0] = logged(dynamics.expected_first(values));
    if (structure_.process && blueprint_.depletion) states[0] = perturbed(0, states[0]);
  }

  /// From t to t + 1; false if the population collapses.
  bool advance(std::size_t t, const Logged<T>& density) {
    const T expected = dynamics.expected_next(t, states[t].value, density);
    if (!must_be_positive(expected)) return false;
    states[t + 1] = structure_.process ? perturbed(t + 1, logged(expected)) : logged(expected);
    return true;
  }

  void score_counts() {
    if (!structure_.observation) return;
    for (const Count& count : series_.counts) total += dynamics.log_observation(count, states[count.step]);
  }

  /// Until it is called with empty spans, later states are put at `log_states`, and the coordinates that give
  /// them are written to `scores`.
  void aim_at(Values log_states, std::span<double> scores) {
    aims_ = log_states;
    scores_ = scores;
  }

  Dynamics<T> dynamics;
  Smoother<T> smoother;
  std::vector<Logged<T>> states;
  T total{};
  /// The log Jacobian from the latent coordinates to the log states.
  double log_widths = 0;

 private:
  /// The state at t, from a count or a latent coordinate, with its process density added to the total.
  Logged<T> perturbed(std::size_t t, const Logged<T>& expected) {
    const Regime<T>& regime = dynamics.regime(t == 0 ? 0 : t - 1);
    Logged<T> state;
    if (!structure_.observation && !series_.counts_at(t).empty()) {
      const Logged<double>& count = series_.counts_at(t).front().size;
      state = {count.value, count.log};
    } else {
      const LocationScale<T> placement = smoother.place(t, expected, regime.process.scale);
      if (!aims_.empty()) scores_[used_] = value_of((aims_[t] - placement.centre) / placement.width);
      state = from_log<T>(aims_.empty() ? placement.centre + placement.width * latents_[used_] : T(aims_[t]));
      ++used_;
      const T log_width = log(placement.width);
      if constexpr (std::is_same_v<T, double>) log_widths += log_width;
      total += state.log + log_width;
      if (structure_.process.form->support == Support::whole) {
        // A whole state owns the cell of width 1 around it; that of 0 is half as wide.
        state = logged(T(std::round(value_of(state.value))));
        if (value_of(state.value) == 0) total += std::numbers::ln2;
      }
    }
    // No step leads to the first state, so no catastrophe can strike it.
    total += t == 0 ? structure_.process.form->log_density(state, expected, regime.process)
                    : dynamics.log_process(regime, state, expected);
    return state;
  }

  const PopulationLayout& blueprint_;
  const Series& series_;
  const ErrorStructure& structure_;
  const LatentFirstSize* first_;
  std::span<const T> latents_;
  std::size_t used_ = 0;
  Values aims_;
  std::span<double> scores_;
};

}  // namespace rookery::abundance
