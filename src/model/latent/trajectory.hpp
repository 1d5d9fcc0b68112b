#pragma once

#include <utility>

#include "model/latent/first_size.hpp"

namespace rookery {

/// Turns one population's latent coordinates into its states, and adds up their density.
template <class T>
class Trajectory {
 public:
  /// `first` may be null. Both must outlive it.
  Trajectory(const StateSpace<T>& model, const LatentFirstSize* first)
      : smoother(model), model_(model), series_(model.series()), errors_(model.errors()), first_(first) {}

  /// How many latent coordinates it takes.
  [[nodiscard]] std::size_t latents() const {
    if (!errors_.process) return 0;
    if (!errors_.observation) return series_.steps() - series_.counts.size();
    return series_.steps() - (first_ != nullptr || model_.has_noisy_start() ? 0 : 1);
  }

  /// The model and the smoother must be up to date. A latent first size is written to `values`.
  Logged<T> first_state(std::span<T> values, std::span<const T> coordinates) {
    coordinates_ = coordinates;
    used_ = 0;
    total = log_widths = 0;
    if (first_ == nullptr)
      return model_.has_noisy_start() ? state_at(0, model_.expected_first())
                                      : logged(model_.expected_first());
    const Constrained<T> log_size =
        first_->log_size(smoother.place_first(first_->approximation), coordinates_[used_++]);
    const Logged<T> size = from_log(log_size.value);
    values[first_->slot] = size.value;
    total = first_->prior.support().must_surround(size.value)
                ? first_->prior.log_density_inside(size) + log_size.value + log_size.log_jacobian
                : T(impossible);
    return size;
  }

  /// The state at t, from a count or a latent coordinate, with its process density added to the total.
  Logged<T> state_at(std::size_t t, const T& expected_size) {
    const Logged<T> expected = logged(expected_size);
    if (!errors_.process) return expected;
    const ProcessNoise<T>& noise = model_.noise(t == 0 ? 0 : t - 1);
    const std::span<const Count> counts = series_.counts_at(t);
    const bool is_latent = errors_.observation || counts.empty();
    if (is_latent && t > 0 && noise.form->support == Support::whole)
      return whole_state(t, expected_size, noise);
    const Logged<T> state = is_latent ? latent_state(t, expected, noise)
                                      : Logged<T>{counts.front().size.value, counts.front().size.log};
    // No step leads to the first state, so no catastrophe can strike it.
    total +=
        t == 0 ? noise.form->log_density(state, expected, noise.spread) : noise.log_density(state, expected);
    return state;
  }

  /// The inverse map. Until it is called with empty spans, the states after the first are put at
  /// `log_states`, and the coordinates that give them are written to `coordinates`.
  void hold_at(std::span<const T> log_states, std::span<T> coordinates) {
    held_ = log_states;
    solved_ = coordinates;
  }

  Smoother<T> smoother;
  T total{};
  /// The log Jacobian from the latent coordinates to the log states.
  T log_widths{};

 private:
  /// Where none are expected there are none. The coordinate is then idle, and a standard normal.
  Logged<T> whole_state(std::size_t t, const T& expected_size, const ProcessNoise<T>& noise) {
    const T idle = -0.5 * square(coordinates_[used_]) - log_sqrt_two_pi;
    const Logged<T> expected = logged(where_positive(expected_size, expected_size, T(1)));
    const T before = std::exchange(total, T(0));
    const Logged<T> state = latent_state(t, expected, noise);
    total = before + where_positive(expected_size, total + noise.log_density(state, expected), idle);
    return logged(where_positive(expected_size, state.value, T(0)));
  }

  Logged<T> latent_state(std::size_t t, const Logged<T>& expected, const ProcessNoise<T>& noise) {
    const auto [centre, width] = smoother.place(t, expected, noise.spread.scale);
    if (!held_.empty()) solved_[used_] = (held_[t] - centre) / width;
    const Logged<T> state = from_log<T>(held_.empty() ? centre + width * coordinates_[used_] : held_[t]);
    ++used_;
    const T log_width = log(width);
    if constexpr (std::is_same_v<T, double>) log_widths += log_width;
    total += state.log + log_width;
    if (noise.form->support != Support::whole) return state;
    // A whole state owns the cell of width 1 around it; that of 0 is half as wide.
    const T whole = nearest_whole(state.value);
    total += where_positive(whole, T(0), T(std::numbers::ln2));
    return logged(whole);
  }

  const StateSpace<T>& model_;
  const Series& series_;
  const ErrorStructure& errors_;
  const LatentFirstSize* first_;
  std::span<const T> coordinates_;
  std::size_t used_ = 0;
  std::span<const T> held_;
  std::span<T> solved_;
};

}  // namespace rookery
