#include "families/recruitment/curve_model.hpp"

namespace rookery::recruitment {

/// The step from a count to the next, whose noise the likelihood scores as ln(next / size).
class CurveSimulator final : public Simulator {
 public:
  /// It starts at step `first` of the data, and takes the harvests that are recorded from there on.
  CurveSimulator(const CurveModel& model, const Draw& draw, std::size_t first, bool demographic)
      : model_(model),
        parameters_(draw.parameters),
        curve_(model.curve(draw)),
        size_(model.pairs().sizes[first]),
        recorded_(Values(model.pairs().timeline.harvest).subspan(first)),
        demographic_(demographic) {}

  [[nodiscard]] Values numbers(std::size_t /*population*/) const override { return {&size_, 1}; }
  void set_numbers(std::size_t /*population*/, Values numbers) override { size_ = numbers.front(); }

  void alter(std::span<const Alteration> alterations) override {
    curve_.values = model_.stocks_.front().curve_in<double>(
        altered(model_.parameters().expanded(parameters_), alterations, 0));
  }

  void step(const Controls& controls, PathRandom& random, std::span<double> taken) override {
    const double error = curve_.values.sigma * random.of(Purpose::process).normal();
    const double grown = size_ > 0 ? viable(size_ * exp(curve_.at(size_) + error)) : 0;
    const double recorded = steps_ < recorded_.size() ? recorded_[steps_] : no_value;
    taken[0] = std::min(grown, std::isnan(recorded) ? controls.takes[0] : recorded);
    size_ = demographic_ ? random.of(Purpose::demography).poisson(grown - taken[0]) : grown - taken[0];
    ++steps_;
  }

 private:
  const CurveModel& model_;
  Values parameters_;
  DrawnCurve curve_;
  double size_;
  Values recorded_;
  bool demographic_;
  std::size_t steps_ = 0;
};

void CurveModel::simulate_states(Values parameters, Random& random, std::span<double> states) const {
  const std::vector<double> values = table_.expanded(parameters);
  std::ranges::copy(pairs().sizes, states.begin());
  for (std::size_t s = 0; s < stocks_.size() && !form_.is_parametric(); ++s)
    stocks_[s].write_drawn(values, stocks_[s].process_at(values, false), random, drawn_in(states, s));
  if (!pairs().are_counts) return;
  CurveSimulator simulator(*this, {parameters, states}, 0, false);
  PathRandom stream(random);
  std::array<double, 1> taken{};
  for (std::size_t t = 1; t < pairs().sizes.size(); ++t) {
    simulator.step({std::array{0.0}}, stream, taken);
    states[t] = simulator.size(0);
  }
}

std::unique_ptr<Simulator> CurveModel::simulator(const Draw& draw, const SimulatorOptions& options) const {
  return std::make_unique<CurveSimulator>(*this, draw, pairs().sizes.size() - 1, options.demographic);
}

std::vector<Lever> CurveModel::levers() const {
  std::vector<Lever> all;
  const CurveValues<Slot>& own = stocks_.front().curve_slots();
  for (const Slot slot : {own.ln_alpha, own.beta, own.gamma, own.theta, own.sigma})
    add_levers(table_, {slot}, 0, all);
  return all;
}

}  // namespace rookery::recruitment
