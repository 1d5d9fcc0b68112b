#include "model/abundance/state_mode.hpp"

namespace rookery::abundance {
namespace {

constexpr std::size_t lane_count = Lanes::width;
/// Of its usual precision, so that an error's flat tail still gives a proper normal.
constexpr double least_precision_share = 0.01;

std::size_t sets_for(std::size_t count) { return (count + lane_count - 1) / lane_count; }

Lanes lanes_from(Values values, std::size_t first) {
  Lanes lanes;
  std::copy_n(values.begin() + static_cast<std::ptrdiff_t>(first), lane_count, lanes.values.begin());
  return lanes;
}

/// The slope and the curvature of a log density along a log, by central differences.
struct Expansion {
  Lanes slope;
  Lanes precision;

  Expansion(const Lanes& at, const auto& log_density) {
    constexpr double reach = 1e-3;
    const Logged<Lanes> centre = from_log(at);
    const Lanes above = log_density(Logged<Lanes>{centre.value * std::exp(reach), at + reach});
    const Lanes below = log_density(Logged<Lanes>{centre.value * std::exp(-reach), at - reach});
    slope = (above - below) / (2 * reach);
    precision = (2 * log_density(centre) - above - below) / square(reach);
  }

  [[nodiscard]] Belief<double> belief(std::size_t lane, double at, double least_precision) const {
    const double kept = precision[lane] > least_precision ? precision[lane] : least_precision;
    return {kept, kept * at + slope[lane]};
  }
};

}  // namespace

StateMode::StateMode(const Blueprint& blueprint, const GuidedFirstSize* first)
    : series_(blueprint.series),
      structure_(blueprint.structure),
      first_(first),
      first_is_given_(first == nullptr && !blueprint.depletion),
      guide_(blueprint),
      harvests_(sets_for(series_.steps()), 0.0),
      effects_(harvests_.size(), 1.0),
      counts_(sets_for(series_.counts.size()), {1.0, 0.0}),
      count_spreads_(counts_.size(), {1.0, 1.0, 0, 0.0}),
      log_states_(harvests_.size() * lane_count + 1),
      growth_(series_.steps()),
      from_counts_(series_.steps()),
      least_precisions_(series_.steps()),
      steps_(series_.steps()) {
  for (std::size_t t = 0; t < series_.steps(); ++t)
    harvests_[t / lane_count][t % lane_count] = series_.harvest(t);
  for (std::size_t k = 0; k < series_.counts.size(); ++k) {
    counts_[k / lane_count].value[k % lane_count] = series_.counts[k].size.value;
    counts_[k / lane_count].log[k % lane_count] = series_.counts[k].size.log;
  }
}

const std::vector<StepApproximation>& StateMode::approximate(Values values, const Dynamics<double>& plain,
                                                             const Dynamics<Lanes>& dynamics) {
  constexpr int most_steps = 8;
  constexpr double near_enough = 1;
  prepare(values, plain);
  if (structure_.catastrophes) return steps_;
  for (StepApproximation& step : steps_) step.doubt = 0;
  for (int step = 0; step < most_steps; ++step) {
    linearise_growth(dynamics);
    if (step > 0) {
      expand_process(dynamics);
      expand_counts(plain);
    }
    gather_backwards();
    // Ever shorter moves keep a state from leaping to and fro across the size at which G reaches 0.
    if (!(step_forwards(2 * std::pow(0.75, step)) < near_enough) || step == 0) continue;
    doubt_tangents(dynamics);
    gather_backwards();
    return steps_;
  }
  prepare(values, plain);
  return steps_;
}

void StateMode::prepare(Values values, const Dynamics<double>& plain) {
  for (std::size_t t = 0; t < series_.steps(); ++t) {
    const Regime<double>& regime = plain.regime(t);
    steps_[t].state = from_counts_[t] = guide_.from_counts(plain, t);
    steps_[t].process = usual_error(*structure_.process.form, plain.regime(t == 0 ? 0 : t - 1).process.scale);
    steps_[t].log_expected = 0;
    steps_[t].doubt = infinity;
    least_precisions_[t] = least_precision_share * from_counts_[t].precision;
    log_states_[t] = series_.levels[t].log - regime.q().log;
    double effect = 0;
    for (std::size_t c = 0; c < regime.betas.size(); ++c)
      effect += regime.betas[c] * series_.covariates(t, c);
    if (!regime.betas.empty()) effects_[t / lane_count][t % lane_count] = exp(effect);
  }
  for (std::size_t k = 0; k < series_.counts.size(); ++k)
    count_spreads_[k / lane_count].scale[k % lane_count] =
        plain.scale_of(series_.counts[k], plain.method_of(series_.counts[k]));
  if (first_ == nullptr) log_states_[0] = steps_[0].log_expected = log(plain.expected_first(values));
}

void StateMode::for_each_run(const Dynamics<Lanes>& dynamics, const auto& visit) const {
  for (std::size_t from = 0, end = 0; from + 1 < series_.steps(); from = end) {
    const std::size_t first = from - from % lane_count;
    const std::size_t most = std::min(first + lane_count, series_.steps() - 1);
    end = dynamics.changes_by(most - 1) == dynamics.changes_by(from) ? most : from + 1;
    while (end < most && dynamics.changes_by(end) == dynamics.changes_by(from)) ++end;
    visit(dynamics.regime(from), first, from, end);
  }
}

Lanes StateMode::expected_from(const Dynamics<Lanes>& dynamics, const Regime<Lanes>& regime,
                               std::size_t first, const Logged<Lanes>& size) const {
  return dynamics.grown(regime, size.value, size, {}) * effects_[first / lane_count] -
         harvests_[first / lane_count];
}

void StateMode::doubt_tangents(const Dynamics<Lanes>& dynamics) {
  for_each_run(
      dynamics, [&](const Regime<Lanes>& regime, std::size_t first, std::size_t from, std::size_t end) {
        Lanes counted = 1.0;
        Lanes stepped = 1.0;
        for (std::size_t t = from; t < end; ++t) {
          counted[t - first] = from_counts_[t].precision;
          stepped[t - first] = steps_[t].process.precision;
        }
        // Two SDs of a state, about as the counts up to it would leave it.
        const Lanes reach = 2 / sqrt(counted + 0.5 * sqrt((counted + 1) * stepped) + 1);
        const Lanes centre = lanes_from(log_states_, first);
        const auto log_expected_at = [&](const Lanes& at) {
          return log(expected_from(dynamics, regime, first, from_log(at)));
        };
        const Lanes bend =
            log_expected_at(centre + reach) + log_expected_at(centre - reach) - 2 * log_expected_at(centre);
        for (std::size_t t = from; t < end; ++t)
          steps_[t + 1].doubt = std::fmin(square(bend[t - first]), 4.0);
      });
}

void StateMode::linearise_growth(const Dynamics<Lanes>& dynamics) {
  constexpr double reach = 1e-6;
  for_each_run(
      dynamics, [&](const Regime<Lanes>& regime, std::size_t first, std::size_t from, std::size_t end) {
        const auto expected_at = [&](const Logged<Lanes>& size) {
          return expected_from(dynamics, regime, first, size);
        };
        const Logged<Lanes> size = from_log(lanes_from(log_states_, first));
        const Logged<Lanes> expected = logged(expected_at(size));
        const Lanes gain = expected_at({size.value * std::exp(reach), size.log + reach}) - expected.value;
        const Lanes slope = gain / expected.value / reach;
        for (std::size_t t = from, i = from - first; t < end; ++t, ++i) {
          growth_[t] = std::isfinite(expected.log[i] + slope[i])
                           ? Growth{size.log[i], expected.log[i], slope[i]}
                           : Growth{size.log[i], log_states_[t + 1], 0, gain[i] > 0 ? 1.0 : -1.0};
          steps_[t + 1].log_expected = growth_[t].log_expected;
        }
      });
}

void StateMode::expand_process(const Dynamics<Lanes>& dynamics) {
  // Further above G, a gamma's wall is so steep that Newton's steps would creep.
  constexpr double highest_error = 3;
  static const Logged<Lanes> one{1.0, 0.0};
  const ErrorForm& form = *structure_.process.form;
  for_each_run(
      dynamics, [&](const Regime<Lanes>& regime, std::size_t first, std::size_t from, std::size_t end) {
        Lanes errors = 0.0;
        for (std::size_t t = from; t < end; ++t)
          errors[t - first] = std::min(highest_error, log_states_[t + 1] - growth_[t].log_expected);
        const Expansion expansion(errors, [&](const Logged<Lanes>& ratio) {
          return form.kernel.over<Lanes>()(ratio, one, regime.process) + ratio.log;
        });
        const double least = least_precision_share * usual_error(form, regime.process.scale[0]).precision;
        for (std::size_t t = from; t < end; ++t)
          steps_[t + 1].process = expansion.belief(t - first, errors[t - first], least);
      });
}

void StateMode::expand_counts(const Dynamics<double>& plain) {
  const ErrorForm& form = *structure_.observation.form;
  std::ranges::fill(from_counts_, Belief<double>{});
  for (std::size_t set = 0; set < counts_.size(); ++set) {
    const std::span<const Count> counts =
        std::span(series_.counts)
            .subspan(set * lane_count, std::min(lane_count, series_.counts.size() - set * lane_count));
    Lanes locations = 0.0;
    for (std::size_t i = 0; i < counts.size(); ++i)
      locations[i] = log_states_[counts[i].step] + plain.method_of(counts[i]).q.log;
    const Expansion expansion(locations, [&](const Logged<Lanes>& location) {
      return form.kernel.over<Lanes>()(counts_[set], location, count_spreads_[set]);
    });
    for (std::size_t i = 0; i < counts.size(); ++i) {
      const std::size_t t = counts[i].step;
      const Belief<double> own = expansion.belief(i, log_states_[t], least_precisions_[t]);
      if (!std::isfinite(own.information)) continue;
      from_counts_[t] = {from_counts_[t].precision + own.precision,
                         from_counts_[t].information + own.information};
    }
  }
}

void StateMode::gather_backwards() {
  constexpr double stride = 0.4;
  steps_.back().state = from_counts_.back();
  for (std::size_t t = series_.steps() - 1; t-- > 0;) {
    const auto [log_state, log_expected, slope, escape] = growth_[t];
    const Belief<double> later = steps_[t + 1].of_expected();
    const double intercept = log_expected - slope * log_state;
    steps_[t].state = {
        from_counts_[t].precision + square(slope) * later.precision,
        from_counts_[t].information + slope * (later.information - later.precision * intercept)};
    if (escape == 0) continue;
    const double precision = std::max(1 / square(stride), from_counts_[t].precision);
    steps_[t].state = {precision, precision * (log_states_[t] + escape * stride)};
  }
}

double StateMode::step_forwards(double reach) {
  double longest = 0;
  double move = 0;
  for (std::size_t t = first_is_given_ ? 1 : 0; t < series_.steps(); ++t) {
    const StepApproximation& step = steps_[t];
    const double log_expected = step.log_expected + (t == 0 ? 0 : growth_[t - 1].slope * move);
    const Belief<double> before =
        t == 0 && first_ != nullptr
            ? first_->approximation
            : Belief<double>{step.process.precision,
                             step.process.precision * log_expected + step.process.information};
    const double precision = before.precision + step.state.precision;
    move = (before.information + step.state.information) * (1 / precision) - log_states_[t];
    // A short move changes no curvature, however sure the state is.
    longest = std::max(longest, growth_[t].escape == 0 ? square(move) * std::min(precision, 25.0) : infinity);
    log_states_[t] += std::clamp(move, -reach, reach);
  }
  return sqrt(longest);
}

}  // namespace rookery::abundance
