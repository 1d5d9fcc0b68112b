#include "families/structured/simulator.hpp"

#include "families/structured/history.hpp"

namespace rookery::structured {
namespace {

class ClassProjector {
 public:
  ClassProjector(const Design& design, const Regimes<double>& regimes, Values states, bool demographic,
                 Random& random)
      : design_(design),
        regimes_(regimes),
        states_(states),
        demographic_(demographic),
        random_(random),
        rates_(design) {
    const Values last = states.subspan(design.layout.last_numbers, design.classes.size());
    const Values densities = states.subspan(design.layout.densities);
    numbers_.assign(last.begin(), last.end());
    densities_.assign(densities.begin(), densities.end());
    next_ = numbers_;
  }

  [[nodiscard]] Values numbers() const { return numbers_; }

  /// Returns what was taken.
  double advance(std::size_t step, const Scenario& scenario, const Selection& harvested) {
    // A share is of the classes that are harvested, and a floor is for the whole population.
    const auto present = sum_over<double>(harvested, numbers_);
    Scenario of_classes = {
        "", scenario.harvest, scenario.harvest_rate * present / sum(numbers_), {}, scenario.threshold};
    if (step < scenario.schedule.size()) of_classes.harvest = scenario.schedule[step];
    const double planned = planned_take(of_classes, step, sum(numbers_));
    draw_rates(step);
    demographic_ ? grow_by_chance() : grow();
    const double before = sum(next_);
    if (step == 0 && !std::isnan(design_.timeline.harvest.back())) {
      for (const auto& [from, takes] : design_.harvests)
        History<double>::remove(std::fmax(0, takes.back()), from, next_);
    } else if (planned > 0) {
      History<double>::remove(planned, harvested, next_);
    }
    const double taken = before - sum(next_);
    const double factor = regimes_.process().draw_state(regimes_.process().regime_ahead(step), 1, random_);
    for (const std::size_t i : design_.struck) next_[i] *= factor;
    std::ranges::transform(next_, numbers_.begin(), [&](double number) {
      return demographic_ ? whole(viable(number)) : viable(number);
    });
    remember_densities();
    return taken;
  }

 private:
  /// Rounds up or down, and keeps the mean.
  double whole(double number) {
    return number == std::floor(number) ? number : std::floor(number + random_.uniform());
  }

  /// The first step has the last time's own effects and covariates. Later ones take the covariates of one
  /// recorded time, picked at random, and hold each trend where it ended.
  void draw_rates(std::size_t step) {
    const std::size_t last = design_.steps() - 1;
    const Values values = regimes_.values(last + step);
    const std::size_t picked = random_.index(last);
    rates_.follow(regimes_.rates(last + step));
    rates_.influence(values, [&](std::size_t i) {
      const InfluencePlan& plan = design_.influences[i];
      if (plan.spec.is_density()) return densities_[(i + 1) * design_.lag() - 1];
      if (plan.spec.kind == InfluenceKind::random)
        return step == 0 ? states_[plan.first_hidden + last] : plan.size.in(values)*random_.normal();
      const bool own =
          plan.spec.kind == InfluenceKind::trend || (step == 0 && !std::isnan(plan.covariate[last]));
      return plan.covariate[own ? last : picked];
    });
  }

  void remember_densities() {
    for (std::size_t i = 0; i < design_.influences.size(); ++i) {
      const std::span<double> own = std::span(densities_).subspan(i * design_.lag(), design_.lag());
      std::shift_right(own.begin(), own.end(), 1);
      own.front() = sum_over<double>(design_.influences[i].density_of, numbers_);
    }
  }

  void grow() {
    rates_.survive(numbers_, next_);
    next_[0] += rates_.recruits(numbers_);
  }

  /// Each animal lives and moves on by its own luck, and recruits are Poisson.
  void grow_by_chance() {
    for (double& number : numbers_) number = whole(number);
    const std::vector<double>& advance = rates_[Rate::advance];
    std::ranges::fill(next_, 0);
    next_[0] = random_.poisson(viable(rates_.recruits(numbers_)));
    for (std::size_t i = 0; i < numbers_.size(); ++i) {
      const double alive = random_.binomial(numbers_[i], rates_[Rate::survival][i]);
      const bool is_last = i + 1 == numbers_.size();
      const double moving = is_last ? 0 : random_.binomial(alive, advance.empty() ? 1 : advance[i]);
      next_[i] += alive - moving;
      if (!is_last) next_[i + 1] += moving;
    }
  }

  const Design& design_;
  const Regimes<double>& regimes_;
  Values states_;
  bool demographic_;
  Random& random_;
  VitalRates<double> rates_;
  std::vector<double> numbers_;
  std::vector<double> next_;
  /// For each influence, the latest first.
  std::vector<double> densities_;
};

}  // namespace

void project_classes(const Design& design, const Regimes<double>& regimes, Values further_states,
                     const Scenario& scenario, bool demographic, Random& random, ProjectedPath projected) {
  // The validator warns of a scenario that names a class which this model lacks.
  const Selection harvested = design.classes.select_known(scenario.classes).value_or(design.harvested);
  const Selection adults = projected.adults.empty() ? Selection{} : design.classes.adults();
  ClassProjector projector(design, regimes, further_states, demographic, random);
  for (std::size_t step = 0; step < projected.sizes.size(); ++step) {
    projected.takes[step] = sum(projector.numbers()) > 0 ? projector.advance(step, scenario, harvested) : 0;
    projected.sizes[step] = viable(sum(projector.numbers()));
    if (!adults.empty()) projected.adults[step] = sum_over(adults, projector.numbers());
  }
}

}  // namespace rookery::structured
