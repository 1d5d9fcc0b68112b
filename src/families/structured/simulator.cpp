#include "families/structured/structured_model.hpp"

namespace rookery::structured {
namespace {

class ClassSimulator final : public Simulator {
 public:
  ClassSimulator(const Design& design, Process<double> process, Values states,
                 const SimulatorOptions& options)
      : design_(design),
        process_(std::move(process)),
        states_(states),
        demographic_(options.demographic),
        // The validator refuses a scenario that names a class which this model lacks.
        harvested_(design.classes.select_known(options.harvested).value_or(design.harvested)),
        adults_(design.classes.adults()),
        rates_(design) {
    const Values last = states.subspan(design.layout.last_numbers, design.classes.size());
    const Values densities = states.subspan(design.layout.densities);
    numbers_.assign(last.begin(), last.end());
    densities_.assign(densities.begin(), densities.end());
    next_ = numbers_;
  }

  [[nodiscard]] double size(std::size_t /*population*/) const override { return viable(sum(numbers_)); }
  [[nodiscard]] double adults(std::size_t /*population*/) const override {
    return sum_over<double>(adults_, numbers_);
  }
  [[nodiscard]] double harvestable(std::size_t /*population*/) const override {
    return sum_over<double>(harvested_, numbers_);
  }

  void step(const Controls& controls, Random& random, std::span<double> taken) override {
    taken[0] = 0;
    if (size(0) == 0) return;
    draw_rates(random);
    demographic_ ? grow_by_chance(random) : rates_.grow(numbers_, next_);
    const double before = sum(next_);
    if (steps_ == 0 && !std::isnan(design_.timeline.harvest.back())) {
      for (const auto& [from, takes] : design_.harvests)
        Process<double>::remove(std::fmax(0, takes.back()), from, next_);
    } else if (controls.takes[0] > 0) {
      Process<double>::remove(controls.takes[0], harvested_, next_);
    }
    taken[0] = before - sum(next_);
    process_.strike(process_.noise(design_.steps() - 1 + steps_).draw(1, random), next_);
    std::ranges::transform(next_, numbers_.begin(), [&](double number) {
      return demographic_ ? whole(viable(number), random) : viable(number);
    });
    remember_densities();
    ++steps_;
  }

 private:
  /// Rounds up or down, and keeps the mean.
  static double whole(double number, Random& random) {
    return number == std::floor(number) ? number : std::floor(number + random.uniform());
  }

  /// The first step has the last time's own effects and covariates. Later ones take the covariates of one
  /// recorded time, picked at random, and hold each trend where it ended.
  void draw_rates(Random& random) {
    const std::size_t last = design_.steps() - 1;
    const Values values = process_.values(last + steps_);
    const std::size_t picked = random.index(last);
    const auto input_of = [&](std::size_t i) {
      const InfluencePlan& plan = design_.influences[i];
      if (plan.spec.is_density()) return densities_[(i + 1) * design_.lag() - 1];
      if (plan.spec.kind == InfluenceKind::random)
        return steps_ == 0 ? states_[plan.first_hidden + last] : plan.size.in(values)*random.normal();
      const bool own =
          plan.spec.kind == InfluenceKind::trend || (steps_ == 0 && !std::isnan(plan.covariate[last]));
      return plan.covariate[own ? last : picked];
    };
    process_.rates_at(last + steps_, input_of, rates_);
  }

  void remember_densities() {
    for (std::size_t i = 0; i < design_.influences.size(); ++i) {
      const std::span<double> own = std::span(densities_).subspan(i * design_.lag(), design_.lag());
      std::shift_right(own.begin(), own.end(), 1);
      own.front() = sum_over<double>(design_.influences[i].density_of, numbers_);
    }
  }

  /// Each animal lives and moves on by its own luck, and recruits are Poisson.
  void grow_by_chance(Random& random) {
    for (double& number : numbers_) number = whole(number, random);
    const std::vector<double>& advance = rates_[Rate::advance];
    std::ranges::fill(next_, 0);
    next_[0] = random.poisson(viable(rates_.recruits(numbers_)));
    for (std::size_t i = 0; i < numbers_.size(); ++i) {
      const double alive = random.binomial(numbers_[i], rates_[Rate::survival][i]);
      const bool is_last = i + 1 == numbers_.size();
      const double moving = is_last ? 0 : random.binomial(alive, advance.empty() ? 1 : advance[i]);
      next_[i] += alive - moving;
      if (!is_last) next_[i + 1] += moving;
    }
  }

  const Design& design_;
  Process<double> process_;
  Values states_;
  bool demographic_;
  Selection harvested_;
  Selection adults_;
  VitalRates<double> rates_;
  std::vector<double> numbers_;
  std::vector<double> next_;
  /// For each influence, the latest first.
  std::vector<double> densities_;
  std::size_t steps_ = 0;
};

}  // namespace

std::unique_ptr<Simulator> StructuredModel::simulator(const Draw& draw,
                                                      const SimulatorOptions& options) const {
  return std::make_unique<ClassSimulator>(design_, process_at(draw), further_states(draw), options);
}

}  // namespace rookery::structured
