#include "families/structured/pass.hpp"

namespace rookery::structured {
namespace {

class CatastropheMover final : public PassEvaluator<Pass, StructuredModel> {
 public:
  explicit CatastropheMover(const StructuredModel& model)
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
    if (plain().run(point).total == impossible) return false;
    point.last(steps_ - 1)[t - 1] += sign * plain().log_spared(t) / plain().widths[t];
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
    const double q = likelihood.counting(0).regime(t - std::min(t, design.first_step_of(*main))).q().value;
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

std::unique_ptr<Evaluator> StructuredModel::evaluator() const {
  return std::make_unique<CatastropheMover>(*this);
}

}  // namespace rookery::structured
