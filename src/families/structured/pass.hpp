#pragma once

#include "families/structured/hidden.hpp"
#include "families/structured/structured_model.hpp"
#include "math/partial_centring.hpp"
#include "model/latent/smoother.hpp"

namespace rookery::structured {

struct InformativeCount {
  std::size_t source;
  const Count* count;
  /// Those of the classes in question that it sees.
  Selection seen;
};

/// For each step, the counts that see some of those classes.
std::vector<std::vector<InformativeCount>> informative_counts(const Design& design, const Selection& among);

/// The density of a stage or age model, as `model/recorded_density.hpp` asks for it.
template <class T>
class StructuredPass {
 public:
  explicit StructuredPass(const StructuredModel& model)
      : history(model.design()),
        widths(model.design().steps()),
        design_(model.design()),
        informative_(informative_counts(
            design_, design_.spec.process ? design_.struck : design_.classes.select({}, ""))),
        hidden_(design_.layout.hidden),
        likelihood_(design_) {}

  T run(std::span<T> values, std::span<const T> scores) {
    T total = 0;
    for (const T& z : scores.first(design_.layout.log_multipliers))
      total += -0.5 * square(z) - log_sqrt_two_pi;
    history.process.set_values(values);
    likelihood_.set(values);
    fill_hidden<T>(design_, history.process, scores, hidden_);
    const auto log_multiplier = [&](std::size_t t, std::span<const T> expected) {
      const std::size_t at = design_.layout.log_multipliers + t - 1;
      if (design_.spec.exact_counts && !informative_[t].empty() && informative_[t].front().source == 0) {
        // The count sets the multiplier, and is scored as a term. The coordinate is idle.
        total += -0.5 * square(scores[at]) - log_sqrt_two_pi;
        return hidden_[at] =
                   informative_[t].front().count->size.log - log(sum_over(design_.struck, expected));
      }
      const ProcessNoise<T>& noise = history.process.noise(t - 1);
      const Logged<T> location = logged(history.process.error_location(expected));
      const T centre = place_multiplier(t, noise, location.value, expected);
      hidden_[at] = centre + widths[t] * scores[at];
      const Logged<T> state = from_log<T>(location.log + hidden_[at]);
      total += noise.log_density(state, location) + state.log + log(widths[t]);
      return hidden_[at];
    };
    const auto score_of = [&](std::size_t t, std::size_t at, std::span<const Chance<T>> chances,
                              std::span<const T> so_far) {
      if (const std::optional<LocationScale<T>> place = place_chance(t, chances, so_far)) {
        hidden_[at] = place->centre + place->width * scores[at];
        total += 0.5 * (square(scores[at]) - square(hidden_[at])) + log(place->width);
      }
      return hidden_[at];
    };
    collapse = history.run(hidden_, log_multiplier, score_of);
    if (collapse || !must_be_finite(history.numbers(design_.steps() - 1).back())) return impossible;
    likelihood_.for_each_term(
        history, [&](const Datum& datum, const Term<T>& term) { total += term.log_density(datum); });
    return total;
  }

  void write(Values /*values*/, std::span<double> states) {
    write_states(design_, history, likelihood_, hidden_, states);
  }

  History<T> history;
  std::optional<std::size_t> collapse;
  /// For each step, how far its log multiplier moves with its coordinate.
  std::vector<T> widths;

 private:
  /// What the counts at step t say of its log multiplier, as far as they count the classes that it strikes.
  [[nodiscard]] InformationForm<T> information_at(std::size_t t, std::span<const T> expected) const {
    InformationForm<T> form;
    for (const auto& [source, count, struck] : informative_[t]) {
      const Selection& classes = std::get<Counts>(design_.sources[source].content).classes;
      const CountModel<T>& counting = likelihood_.counting(source);
      const T counted = sum_over(classes, expected);
      const T leverage = struck.size() == classes.size() ? T(1) : sum_over(struck, expected) / counted;
      const T precision = leverage * counting.precision_of(*count, count->size.value);
      form.precision += precision * leverage;
      form.information += precision * (count->size.log - counting.catchability(*count).log - log(counted));
    }
    return form;
  }

  /// Partly centres the log multiplier of the step to t on that step's counts. Sets its width, and returns
  /// its centre.
  T place_multiplier(std::size_t t, const ProcessNoise<T>& noise, const T& location,
                     std::span<const T> expected) {
    const auto variance_of = [&](const T& scale) {
      const T relative = noise.form->relative_variance.template over<T>()(location, scale);
      return design_.has_additive_error() ? relative / (1 + relative) : relative;
    };
    const InformationForm<T> counts = information_at(t, expected);
    T variance = variance_of(noise.spread.scale);
    T centre = noise.form->log_bias * variance;
    if (noise.has_catastrophes) {
      constexpr double least_precision = 0.1;
      constexpr double least_variance = 0.01;
      const T of_counts = 1 / (counts.precision + least_precision);
      CatastropheAdjustment<T>::of(noise.catastrophe, variance, variance_of(noise.catastrophe.spread.scale),
                                   counts.information * of_counts, of_counts + least_variance)
          .apply(centre, variance);
    }
    const T shrinkage = 1 / (1 + variance * counts.precision);
    widths[t] = sqrt(variance * shrinkage);
    return shrinkage * (centre + variance * counts.information);
  }

  /// Partly centres the first of `chances` on a count at t, with the later ones as further noise. Nothing if
  /// no count sees it, or if other changes come between the two.
  [[nodiscard]] std::optional<LocationScale<T>> place_chance(std::size_t t,
                                                             std::span<const Chance<T>> chances,
                                                             std::span<const T> so_far) const {
    if (chances.empty() || informative_[t].empty() || design_.spec.process || !design_.harvests.empty())
      return std::nullopt;
    const InformativeCount& own = informative_[t].front();
    if (!contains(own.seen, chances.front().destination)) return std::nullopt;
    const CountModel<T>& counting = likelihood_.counting(own.source);
    const T size = own.count->size.value / counting.catchability(*own.count).value;
    T noise = square(size) / counting.precision_of(*own.count, own.count->size.value);
    for (const Chance<T>& later : chances.subspan(1)) {
      if (contains(own.seen, later.destination)) noise += later.variance;
    }
    const T precision = 1 / (noise + chances.front().variance);
    return LocationScale<T>{chances.front().sd() * (size - sum_over(own.seen, so_far)) * precision,
                            sqrt(noise * precision)};
  }

  const Design& design_;
  std::vector<std::vector<InformativeCount>> informative_;
  std::vector<T> hidden_;
  Likelihood<T> likelihood_;
};

}  // namespace rookery::structured
