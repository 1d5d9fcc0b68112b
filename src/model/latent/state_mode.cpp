#include "model/latent/state_mode.hpp"

namespace rookery {
namespace {

/// Of its usual precision, so that an error's flat tail still gives a proper normal.
constexpr double least_precision_share = 0.01;

Logged<Traced> shifted(const Logged<Traced>& x, double shift) {
  return {x.value * std::exp(shift), x.log + shift};
}

/// The normal with the slope and the curvature of a log density along a log, by central differences.
InformationForm<Traced> expansion_of(const auto& log_density, const Logged<Traced>& at,
                                     const Traced& usual_precision) {
  constexpr double reach = 1e-2;
  const Traced above = log_density(shifted(at, reach));
  const Traced below = log_density(shifted(at, -reach));
  const Traced precision = greater_of((2 * log_density(at) - (above + below)) / square(reach),
                                      least_precision_share * usual_precision);
  return {precision, precision * at.log + (above - below) / (2 * reach)};
}

}  // namespace

StateMode::StateMode(const StateSpace<Traced>& model, const LatentFirstSize* first)
    : model_(model), series_(model.series()), errors_(model.errors()), first_(first) {
  const Smoother<Traced> smoother(model);
  for (std::size_t t = 0; t < series_.steps(); ++t) {
    own_.push_back({usual_error(*errors_.process.form, model.noise(t == 0 ? 0 : t - 1).spread.scale),
                    smoother.from_counts(t)});
    counted_.push_back(smoother.reference(t).log);
  }
  if (first == nullptr) counted_[0] = own_[0].log_expected = log(model.expected_first());
}

StateMode::Move StateMode::first_move(double reach) const {
  return step_forwards(linearised(counted_), counted_, reach);
}

StateMode::Move StateMode::move(const LogStates& from, const Traced& reach) const {
  return step_forwards(expanded(from), from, reach);
}

std::vector<StepApproximation> StateMode::about(const LogStates& mode) const {
  Approximation approximation = expanded(mode);
  for (std::size_t t = 0; t + 1 < series_.steps(); ++t) {
    const Traced& counted = approximation.steps[t].state.precision;
    // Two SDs of a state, about as the counts up to it would leave it.
    const Logged<Traced> reach = from_log(
        2 / sqrt(counted + 0.5 * sqrt((counted + 1) * approximation.steps[t].process.precision) + 1));
    const Logged<Traced> size = from_log(mode[t]);
    const auto expected_at = [&](const Logged<Traced>& at) { return model_.expected_next(t, at.value, at); };
    const Traced above = expected_at({size.value * reach.value, size.log + reach.log});
    const Traced below = expected_at({size.value / reach.value, size.log - reach.log});
    constexpr double most_inflation = 4;
    const Traced bend = log(greater_of(above, 0) * below) - 2 * approximation.steps[t + 1].log_expected;
    approximation.steps[t + 1].variance_inflation = lesser_of(square(bend), most_inflation);
  }
  gather_backwards(approximation, mode);
  return approximation.steps;
}

StateMode::Approximation StateMode::linearised(const LogStates& at) const {
  constexpr double reach = 1e-6;
  Approximation approximation{own_, std::vector<Tangent>(own_.size())};
  for (std::size_t t = 0; t + 1 < series_.steps(); ++t) {
    const Logged<Traced> size = from_log(at[t]);
    const Logged<Traced> larger = shifted(size, reach);
    const Traced expected = model_.expected_next(t, size.value, size);
    const Traced gain = model_.expected_next(t, larger.value, larger) - expected;
    approximation.steps[t + 1].log_expected = where_positive(expected, log(expected), at[t + 1]);
    approximation.tangents[t] = {where_positive(expected, gain / expected, 0) / reach,
                                 where_positive(expected, 0, where_positive(gain, 2, 0) - 1)};
  }
  return approximation;
}

StateMode::Approximation StateMode::expanded(const LogStates& at) const {
  // Further above G, a gamma's wall is so steep that Newton's steps would creep.
  constexpr double highest_error = 3;
  Approximation approximation = linearised(at);
  const auto process = errors_.process.form->kernel.over<Traced>();
  for (std::size_t t = 0; t < series_.steps(); ++t) {
    StepApproximation& step = approximation.steps[t];
    if (t > 0) {
      const Spread<Traced>& spread = model_.noise(t - 1).spread;
      step.process = expansion_of(
          [&](const Logged<Traced>& ratio) {
            return process(ratio, {1, 0}, spread) + ratio.log;
          },
          from_log(lesser_of(at[t] - step.log_expected, highest_error)), step.process.precision);
    }
    const auto log_likelihood = [&](const Logged<Traced>& size) {
      Traced total;
      for (const Count& count : series_.counts_at(t)) total += model_.counts.log_density(count, size);
      return total;
    };
    step.state = expansion_of(log_likelihood, from_log(at[t]), step.state.precision);
  }
  return approximation;
}

void StateMode::gather_backwards(Approximation& approximation, const LogStates& at) {
  constexpr double stride = 0.4;
  for (std::size_t t = at.size() - 1; t-- > 0;) {
    const auto& [slope, escape] = approximation.tangents[t];
    const InformationForm<Traced> later = approximation.steps[t + 1].of_expected();
    const Traced intercept = approximation.steps[t + 1].log_expected - slope * at[t];
    InformationForm<Traced>& state = approximation.steps[t].state;
    const Traced must_escape = abs(escape);
    const Traced precision = state.precision + square(slope) * later.precision + must_escape / square(stride);
    state = {precision,
             where_positive(must_escape, precision * (at[t] + escape * stride),
                            state.information + slope * (later.information - later.precision * intercept))};
  }
}

StateMode::Move StateMode::step_forwards(Approximation approximation, const LogStates& from,
                                         const Traced& reach) const {
  gather_backwards(approximation, from);
  Move result{from, 0};
  Traced move;
  const bool first_is_given = first_ == nullptr && !model_.has_noisy_start();
  for (std::size_t t = first_is_given ? 1 : 0; t < series_.steps(); ++t) {
    const StepApproximation& step = approximation.steps[t];
    const Traced log_expected =
        t == 0 ? step.log_expected : step.log_expected + approximation.tangents[t - 1].slope * move;
    const InformationForm<Traced> before =
        t == 0 && first_ != nullptr
            ? InformationForm<Traced>{first_->approximation.precision, first_->approximation.information}
            : InformationForm<Traced>{step.process.precision,
                                      step.process.precision * log_expected + step.process.information};
    const Traced precision = before.precision + step.state.precision;
    move = (before.information + step.state.information) / precision - from[t];
    // A short move changes no curvature, however sure the state is.
    constexpr double most_precision = 25;
    constexpr double collapse_penalty = 100;
    result.newton_decrement += square(square(move) * lesser_of(precision, most_precision)) +
                               collapse_penalty * abs(approximation.tangents[t].escape);
    result.to[t] += greater_of(lesser_of(move, reach), -reach);
  }
  return result;
}

}  // namespace rookery
