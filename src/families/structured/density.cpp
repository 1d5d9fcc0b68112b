#include "families/structured/hidden.hpp"
#include "families/structured/structured_model.hpp"
#include "math/partial_centring.hpp"
#include "model/latent/catastrophe_adjustment.hpp"
#include "model/recorded_density.hpp"

namespace rookery::structured {
namespace {

/// A count that sees some of the classes that process error strikes.
struct InformativeCount {
  std::size_t source;
  const Count* count;
  Selection struck;
};

/// For each step.
std::vector<std::vector<InformativeCount>> informative_counts(const Design& design) {
  std::vector<std::vector<InformativeCount>> found(design.steps());
  for (std::size_t s = 0; s < design.sources.size() && design.spec.process; ++s) {
    const Source& source = design.sources[s];
    const auto* counts = std::get_if<Counts>(&source.content);
    Selection struck;
    if (counts != nullptr)
      std::ranges::set_intersection(counts->classes, design.struck, std::back_inserter(struck));
    for (std::size_t k = 0; k < source.data.size() && !struck.empty(); ++k) {
      if (design.scores(source, source.data[k]) && source.data[k].value > 0)
        found[source.data[k].step].push_back({s, &counts->layout.series.counts[k], struck});
    }
  }
  return found;
}

template <class T>
class StructuredPass {
 public:
  explicit StructuredPass(const StructuredModel& model)
      : history(model.design()),
        widths(model.design().steps()),
        design_(model.design()),
        informative_(informative_counts(design_)),
        hidden_(design_.layout.hidden),
        likelihood_(design_) {}

  T run(std::span<T> values, std::span<const T> scores) {
    T total = 0;
    for (const T& z : scores.first(design_.layout.log_multipliers))
      total += -0.5 * square(z) - log_sqrt_two_pi;
    history.process.set_values(values);
    likelihood_.set(values);
    fill_hidden<T>(design_, history.process, scores, hidden_);
    collapse = history.run(hidden_, [&](std::size_t t, std::span<const T> expected) {
      const std::size_t at = design_.layout.log_multipliers + t - 1;
      const ProcessNoise<T>& noise = history.process.noise(t - 1);
      const T centre = place_multiplier(t, noise, expected);
      hidden_[at] = centre + widths[t] * scores[at];
      total += noise.log_density(from_log(hidden_[at]), {T(1), T(0)}) + hidden_[at] + log(widths[t]);
      return hidden_[at];
    });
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
  T place_multiplier(std::size_t t, const ProcessNoise<T>& noise, std::span<const T> expected) {
    const auto variance_of = [&](const T& scale) {
      return noise.form->relative_variance.template over<T>()(T(1), scale);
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

  const Design& design_;
  std::vector<std::vector<InformativeCount>> informative_;
  std::vector<T> hidden_;
  Likelihood<T> likelihood_;
};

class StructuredEvaluator final : public PassEvaluator<StructuredPass<double>, StructuredPass<Traced>> {
 public:
  explicit StructuredEvaluator(const StructuredModel& model)
      : PassEvaluator(model), steps_(model.design().steps()) {}

  /// Adds or removes a catastrophe, and often does the opposite in a step nearby. A step's width does not
  /// depend on its own coordinate, so each shift keeps volume, and the same two in the other order undo them.
  double propose(Random& random, std::span<double> point) override {
    const double sign = random.uniform() < 0.5 ? -1 : 1;
    const std::size_t first = 1 + random.index(steps_ - 1);
    const std::size_t second = first + random.index(7) - 3;
    const bool paired = second != first && second >= 1 && second < steps_;
    return shift(first, sign, point) && (!paired || shift(second, -sign, point)) ? 0 : impossible;
  }

 private:
  bool shift(std::size_t t, double sign, std::span<double> point) {
    if (!plain_.is_possible(point)) return false;
    point.last(steps_ - 1)[t - 1] +=
        sign * plain_.pass.history.process.noise(t - 1).catastrophe.spared.log / plain_.pass.widths[t];
    return true;
  }

  std::size_t steps_;
};

}  // namespace

void write_states(const Design& design, History<double>& history, const Likelihood<double>& likelihood,
                  Values hidden, std::span<double> states) {
  const std::span<double> further = states.subspan(design.steps());
  const Counts* main = design.main_counts();
  for (std::size_t t = 0; t < design.steps(); ++t) {
    double& expected = further[design.layout.expected_counts + t] = states[t] =
        viable(sum(history.numbers(t)));
    if (main == nullptr) continue;
    const double q = likelihood.counting(0).q(t - std::min(t, design.first_step_of(*main))).value;
    expected = viable(q * sum_over(main->classes, history.numbers(t)));
  }
  std::ranges::copy(hidden, further.begin());
  std::ranges::transform(history.last_numbers(), further.subspan(design.layout.last_numbers).begin(), viable);
  for (std::size_t i = 0; i < design.influences.size(); ++i) {
    for (std::size_t back = 0; back < design.lag(); ++back) {
      further[design.layout.densities + i * design.lag() + back] =
          viable(sum_over(design.influences[i].density_of,
                          history.numbers(design.steps() - 1 - std::min(back, design.steps() - 1))));
    }
  }
}

void StructuredModel::set_up_density() {
  coordinates_.latents = design_.layout.hidden;
  if (design_.errors.catastrophes)
    coordinates_.own_moves = std::min(2 + design_.steps() / 5, Coordinates::most_own_moves);
  JointDensity<StructuredPass<double>> joint(*this);
  find_starts(design_.steps() * design_.classes.size() + observations().size(), [&](Values point) {
    const bool possible = joint.is_possible(point);
    collapse_ = std::max(collapse_, joint.pass.collapse);
    return possible;
  });
}

std::unique_ptr<Evaluator> StructuredModel::evaluator() const {
  return std::make_unique<StructuredEvaluator>(*this);
}

}  // namespace rookery::structured
