#include "families/structured/pass.hpp"
#include "model/recorded_density.hpp"

namespace rookery::structured {
namespace {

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

std::vector<std::vector<InformativeCount>> informative_counts(const Design& design, const Selection& among) {
  std::vector<std::vector<InformativeCount>> found(design.steps());
  for (std::size_t s = 0; s < design.sources.size(); ++s) {
    const Source& source = design.sources[s];
    const auto* counts = std::get_if<Counts>(&source.content);
    Selection seen;
    if (counts != nullptr) std::ranges::set_intersection(counts->classes, among, std::back_inserter(seen));
    for (std::size_t k = 0; k < source.data.size() && !seen.empty(); ++k) {
      if (design.scores(source, source.data[k]) && source.data[k].value > 0)
        found[source.data[k].step].push_back({s, &counts->layout.series.counts[k], seen});
    }
  }
  return found;
}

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
