#pragma once

#include "math/partial_centring.hpp"
#include "model/latent/catastrophe_adjustment.hpp"
#include "model/latent/state_space.hpp"

namespace rookery {

/// ln N = centre + width × z.
template <class T>
struct LocationScale {
  T centre;
  T width;
};

/// Places each latent state so that its coordinate z is nearly standard normal whatever the parameters are,
/// which removes both funnels (sigma_proc → 0 and sigma_obs → 0). A backward information filter (Fraser and
/// Potter 1969), linearised about the counts, gathers what the present and all later counts say of each
/// state. The forward pass weighs that against the exact G[t]. Where the model is not linear and normal on
/// the log scale it says less, but the density that is evaluated is always the model's own.
/// docs/algorithms.md derives it.
template <class T>
class Smoother {
 public:
  /// The density that regulates the population at each step, if all stand at their references, and its own
  /// weight in that. Empty without competition.
  struct Competitors {
    std::span<const T> densities;
    double own_weight = 1;
  };

  explicit Smoother(const StateSpace<T>& model)
      : model_(model),
        series_(model.series()),
        errors_(model.errors()),
        backward_(series_.steps()),
        adjustments_(errors_.catastrophes ? series_.steps() : 0) {}

  /// The state about which step t is linearised.
  [[nodiscard]] Logged<T> reference(std::size_t t) const {
    if (t < uncounted_start_.size()) return uncounted_start_[t];
    const Logged<T>& q = model_.counts.q(t);
    return {series_.levels[t].value / q.value, series_.levels[t].log - q.log};
  }

  void filter_backwards(const Competitors& competitors) {
    for (std::size_t t = 0; t < series_.steps(); ++t) backward_[t] = from_counts(t);
    T later_precision = backward_.back().precision;
    Reach reach = reach_for(later_precision);
    for (std::size_t t = series_.steps() - 1; t-- > 0;) {
      const T precision = backward_[t].precision;
      // A gap's reference is about as noisy as the counts that it is drawn between.
      if (!series_.counts_at(t).empty()) reach = reach_for(precision);
      if (!is_known(t) || errors_.catastrophes) add_next_state(competitors, t, later_precision, reach);
      later_precision = precision;
    }
  }

  /// The same, for a population on its own that starts from a share of its capacity. Before the first count
  /// it may have been fished far down, so that count says little of where to linearise. The reference there
  /// runs straight from the start to the count, and then along the states that a first pass makes likeliest.
  void filter_backwards_to_start() {
    std::size_t first = 0;
    while (first < series_.steps() && series_.counts_at(first).empty()) ++first;
    if (first < 2 || first == series_.steps()) return filter_backwards({});
    const Logged<T> start = logged(model_.expected_first());
    const T rise = (reference(first).log - start.log) / static_cast<double>(first);
    uncounted_start_.resize(first);
    for (std::size_t t = 0; t < first; ++t)
      uncounted_start_[t] = from_log<T>(start.log + rise * static_cast<double>(t));
    filter_backwards({});
    Logged<T> expected = start;
    for (std::size_t t = 0; t < first; ++t) {
      const Logged<T> state = uncounted_start_[t] =
          from_log<T>(place(t, expected, model_.noise(t == 0 ? 0 : t - 1).spread.scale).centre);
      expected =
          from_log<T>(state.log + log_ratio(model_.expected_next(t, state.value, state) / state.value));
    }
    const Reach reach = from_log<T>(T(least_reach));
    for (std::size_t t = first; t-- > 0;) {
      backward_[t] = {};
      add_next_state({}, t, T(0), reach);
    }
  }

  /// For the state at t, whose process error has that location and scale.
  [[nodiscard]] LocationScale<T> place(std::size_t t, const Logged<T>& expected, const T& scale) const {
    T variance = process_variance(expected.value, scale);
    T centre = is_additive() ? log_with_additive_error(expected.value, scale) : expected.log;
    if (errors_.catastrophes && t > 0) adjustments_[t].apply(centre, variance);
    const T shrinkage = 1 / (1 + variance * backward_[t].precision);
    return {shrinkage * (centre + variance * (backward_[t].information + errors_.process.form->log_bias)),
            sqrt(variance * shrinkage)};
  }

  /// For a first state that has a prior of its own.
  [[nodiscard]] LocationScale<T> place_first(const InformationForm<double>& prior) const {
    const T variance = 1 / (backward_[0].precision + prior.precision);
    return {variance * (backward_[0].information + prior.information), sqrt(variance)};
  }

  /// What the counts of step t alone say of its log state.
  [[nodiscard]] InformationForm<T> from_counts(std::size_t t) const {
    InformationForm<T> own;
    if (!errors_.observation) return own;
    const ErrorForm& form = *errors_.observation.form;
    for (const Count& count : series_.counts_at(t)) {
      // An additive zero bounds the log state from above but does not place it; a zero count stands for its
      // level.
      if (count.size.value <= 0 && form.support != Support::whole) continue;
      const Logged<double> size =
          count.size.value > 0
              ? count.size
              : from_log(series_.levels[t].log + series_.surveys[count.survey].log_ratio + count.log_effort);
      T precision = model_.counts.precision_of(count, size.value);
      // The curvature of ln Pr(0), which overdispersion flattens more than it does that of other counts.
      if (count.size.value == 0) precision = square(precision) / size.value;
      own.precision += precision;
      own.information += precision * (size.log - model_.counts.catchability(count).log) - form.log_bias;
    }
    return own;
  }

 private:
  /// The factor by which a state may well lie to either side of its reference.
  using Reach = Logged<T>;

  [[nodiscard]] Reach reach_for(const T& precision) const {
    return from_log<T>(errors_.observation ? sqrt(square(least_reach) + 1 / (precision + 1))
                                           : T(least_reach));
  }

  [[nodiscard]] bool is_known(std::size_t t) const {
    return !errors_.observation && !series_.counts_at(t).empty();
  }

  [[nodiscard]] bool is_additive() const { return errors_.process.form->scale == ScaleKind::additive; }

  // Where an additive error dwarfs G, the state is about half normal, whose log has a variance near 1 and a
  // mean near ln(0.55 scale). The next two formulas pass smoothly into that.
  [[nodiscard]] T process_variance(const T& level, const T& scale) const {
    const T relative = errors_.process.form->relative_variance.template over<T>()(level, scale);
    return is_additive() ? relative / (1 + relative) : relative;
  }

  static T log_with_additive_error(const T& expected, const T& scale) {
    const T size = where_positive(expected, expected, T(0));
    constexpr double typical_half_normal = 0.55;
    return 0.5 * log(square(size) + square(typical_half_normal * scale));
  }

  /// ln(G / the next reference), continued smoothly where the reference path would collapse.
  static T log_ratio(const T& ratio) {
    return log(where_positive(ratio - least_ratio, ratio, least_ratio / (2 - ratio / least_ratio)));
  }

  /// The variance of the log reference about the log state, where the counts there have that precision.
  [[nodiscard]] T reference_noise(std::size_t t, const T& precision) const {
    constexpr double gap_precision = 10;
    return is_known(t) ? T(0) : 1 / (precision + gap_precision);
  }

  /// `later_precision` is that of the next step's own counts.
  void add_next_state(const Competitors& competitors, std::size_t t, const T& later_precision,
                      const Reach& reach) {
    const Logged<T> here = reference(t);
    const Logged<T> next = reference(t + 1);
    const std::size_t regulating = model_.regulating_step(t);
    const T& scale = model_.noise(t).spread.scale;
    const auto density_at = [&](const Logged<T>& size) {
      if (competitors.densities.empty()) return regulating == t ? size : reference(regulating);
      const T& density_of_others = competitors.densities[regulating];
      return logged<T>(regulating == t
                           ? density_of_others + competitors.own_weight * (size.value - here.value)
                           : density_of_others);
    };
    const auto log_next = [&](const Logged<T>& size) {
      const T expected = model_.expected_next(t, size.value, density_at(size));
      return is_additive() ? log_with_additive_error(expected, scale)
                           : log_ratio(expected / next.value) + next.log;
    };
    const T above = log_next({here.value * reach.value, here.log + reach.log});
    const T below = log_next({here.value / reach.value, here.log - reach.log});
    const T slope = (above - below) * (0.5 / reach.log);
    T centre = 0.5 * (above + below);
    // Where the law bends or collapses among the likely states, a line says little of the next step. To
    // believe it would put whole regions of the posterior at scores that no exploration reaches.
    const T fall = next.log + std::log(least_ratio) - centre;
    const T variance_inflation =
        2 * square(centre - log_next(here)) + square(where_positive(fall, fall, T(0)));
    T variance = process_variance(next.value, scale);
    if (errors_.catastrophes) {
      const CatastropheRule<T>& rule = model_.noise(t).catastrophe;
      const T noise = reference_noise(t, backward_[t].precision) + reference_noise(t + 1, later_precision);
      adjustments_[t + 1] = CatastropheAdjustment<T>::of(
          rule, variance, process_variance(next.value, rule.spread.scale), next.log - centre, noise);
      adjustments_[t + 1].apply(centre, variance);
    }
    const T intercept = centre + errors_.process.form->log_bias * variance - slope * here.log;
    variance += variance_inflation;
    const T shrinkage = 1 / (is_known(t + 1) ? variance : 1 + variance * backward_[t + 1].precision);
    const InformationForm<T> later = is_known(t + 1) ? InformationForm<T>{T(1), next.log} : backward_[t + 1];
    const T weight = slope * shrinkage;
    backward_[t].precision += slope * weight * later.precision;
    backward_[t].information += weight * (later.information - later.precision * intercept);
  }

  /// A predicted fall to less than this share of the next reference counts as a collapse.
  static constexpr double least_ratio = 0.02;
  static constexpr double least_reach = 0.05;

  const StateSpace<T>& model_;
  const Series& series_;
  const ErrorStructure& errors_;
  std::vector<InformationForm<T>> backward_;
  /// The references before the first count, where they are not that count.
  std::vector<Logged<T>> uncounted_start_;
  /// Of the step that leads to each state.
  std::vector<CatastropheAdjustment<T>> adjustments_;
};

}  // namespace rookery
