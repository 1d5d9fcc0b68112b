#include "families/structured/parameters.hpp"
#include "families/structured/structured_model.hpp"

namespace rookery::structured {
namespace {

/// The others act only on what is seen of the population.
constexpr bool is_vital(Rate rate) {
  return rate == Rate::survival || rate == Rate::advance || rate == Rate::fecundity ||
         rate == Rate::recruitment;
}

/// The columns of the covariates that act on the population, each once.
Cells acting_columns(const Design& design) {
  Cells columns;
  for (const InfluencePlan& plan : design.influences) {
    if (plan.spec.kind == InfluenceKind::covariate && is_vital(plan.spec.on))
      columns.push_back(plan.spec.column);
  }
  return distinct(columns);
}

class ClassSimulator final : public Simulator {
 public:
  ClassSimulator(const Design& design, std::vector<double> values, Values states,
                 const SimulatorOptions& options)
      : design_(design),
        values_(std::move(values)),
        process_(design),
        states_(states),
        demographic_(options.demographic || design.spec.demographic),
        // The validator refuses a scenario that names a class which this model lacks.
        harvested_(design.classes.select_known(options.harvested).value_or(design.harvested)),
        adults_(design.classes.adults()),
        rates_(design) {
    const Values last = states.subspan(design.layout.last_numbers, design.classes.size());
    const Values densities = states.subspan(design.layout.densities);
    numbers_.assign(last.begin(), last.end());
    densities_.assign(densities.begin(), densities.end());
    next_ = numbers_;
    alter({});
  }

  [[nodiscard]] Values numbers(std::size_t /*population*/) const override { return numbers_; }
  void set_numbers(std::size_t /*population*/, Values numbers) override {
    std::ranges::copy(numbers, numbers_.begin());
    for (std::size_t i = 0; i < design_.influences.size(); ++i)
      densities_[i * design_.lag()] = sum_over<double>(design_.influences[i].density_of, numbers_);
  }

  [[nodiscard]] double count(std::size_t /*population*/, Random& random) const override {
    const Counts* main = design_.main_counts();
    if (main == nullptr) return no_value;
    if (design_.spec.exact_counts) return sum_over<double>(main->classes, numbers_);
    if (!counting_) counting_.emplace(main->layout).set(values_);
    return counting_->new_count(design_.steps() - 1 - design_.first_step_of(*main) + steps_,
                                sum_over<double>(main->classes, numbers_), random);
  }

  void alter(std::span<const Alteration> alterations) override {
    process_.set_values(altered(values_, alterations, 0));
    process_.set_rates(states_);
    for (const Alteration& one : alterations) {
      if (const auto& own = one.lever->rate_of_class) process_.alter_rate(own->first, own->second, one);
    }
  }

  [[nodiscard]] double size(std::size_t /*population*/) const override { return viable(sum(numbers_)); }
  [[nodiscard]] double adults(std::size_t /*population*/) const override {
    return sum_over<double>(adults_, numbers_);
  }
  [[nodiscard]] double harvestable(std::size_t /*population*/) const override {
    return sum_over<double>(harvested_, numbers_);
  }

  void step(const Controls& controls, PathRandom& random, std::span<double> taken) override {
    // What has died out stays so, unless a release or immigrants bring it back.
    std::ranges::fill(next_, 0);
    if (size(0) > 0 || design_.spec.immigrants) {
      draw_rates(controls, random);
      demographic_ ? grow_by_chance(random) : rates_.grow(numbers_, next_);
    }
    const double before = sum(next_);
    if (steps_ == 0 && !std::isnan(design_.timeline.harvest.back())) {
      for (const auto& [from, takes] : design_.harvests)
        Process<double>::remove(std::fmax(0, takes.back()), from, next_);
    } else {
      if (controls.takes[0] > 0) Process<double>::remove(controls.takes[0], harvested_, next_);
      for (const auto& [classes, number] : controls.class_takes)
        Process<double>::remove(number, *classes, next_);
    }
    taken[0] = before - sum(next_);
    process_.strike(
        process_.draw_multiplier(design_.steps() - 1 + steps_, next_, random.of(Purpose::process)), next_);
    Random& rounding = random.of(Purpose::rounding, 1);
    std::ranges::transform(next_, numbers_.begin(), [&](double number) {
      return demographic_ ? whole(viable(number), rounding) : viable(number);
    });
    remember_densities();
    ++steps_;
  }

 private:
  /// Rounds up or down, and keeps the mean.
  static double whole(double number, Random& random) {
    return number == std::floor(number) ? number : std::floor(number + random.uniform());
  }

  /// Unless the controls say otherwise: the first step has the last time's own effects and covariates; later
  /// ones take the covariates of one recorded time, picked at random; and each trend stays where it ended.
  void draw_rates(const Controls& controls, PathRandom& random) {
    const std::size_t last = design_.steps() - 1;
    const Values values = process_.values(last + steps_);
    draw_yearly_effects(values, random);
    if (columns_.empty() && !controls.covariates.empty()) columns_ = acting_columns(design_);
    const auto input_of = [&](std::size_t i) {
      const InfluencePlan& plan = design_.influences[i];
      if (plan.spec.is_density()) return densities_[(i + 1) * design_.lag() - 1];
      if (plan.spec.kind == InfluenceKind::trend)
        return plan.covariate[last] + controls.trend_steps * design_.timeline.step;
      if (plan.spec.kind == InfluenceKind::random) return yearly_effects_[i];
      const auto column =
          static_cast<std::size_t>(std::ranges::find(columns_, plan.spec.column) - columns_.begin());
      if (column < controls.covariates.size() && !std::isnan(controls.covariates[column]))
        return controls.covariates[column] - plan.spec.centre.value_or(0);
      const bool own = steps_ == 0 && !std::isnan(plan.covariate[last]);
      return plan.covariate[own ? last : random.of(Purpose::covariates).index(last)];
    };
    process_.rates_at(last + steps_, input_of, rates_);
  }

  void draw_yearly_effects(Values values, PathRandom& random) {
    yearly_effects_.resize(design_.influences.size());
    double of_leader = 0;
    for (std::size_t i = 0; i < yearly_effects_.size(); ++i) {
      const InfluencePlan& plan = design_.influences[i];
      if (plan.spec.kind != InfluenceKind::random) continue;
      // Without data, nothing is known of the first step either.
      if (steps_ == 0 && !design_.sources.empty()) {
        yearly_effects_[i] = states_[plan.first_hidden + design_.steps() - 1];
        continue;
      }
      const double sd = plan.size.in(values);
      const double own = random.of(Purpose::environment, i).normal();
      const double before = sd > 0 ? yearly_effects_[i] / sd : 0;
      if (plan.spec.correlated && !plan.correlation) of_leader = own;
      yearly_effects_[i] = sd * plan.yearly_score(values, own, of_leader, steps_ > 0 ? &before : nullptr);
    }
  }

  void remember_densities() {
    for (std::size_t i = 0; i < design_.influences.size(); ++i) {
      const std::span<double> own = std::span(densities_).subspan(i * design_.lag(), design_.lag());
      std::shift_right(own.begin(), own.end(), 1);
      own.front() = sum_over<double>(design_.influences[i].density_of, numbers_);
    }
  }

  /// Each animal lives and moves on by its own luck, and recruits are Poisson.
  void grow_by_chance(PathRandom& streams) {
    Random& rounding = streams.of(Purpose::rounding);
    for (double& number : numbers_) number = whole(number, rounding);
    const std::vector<double>& advance = rates_[Rate::advance];
    const double recruits = viable(rates_.recruits(numbers_));
    next_[0] = streams.of(Purpose::demography, numbers_.size()).poisson(recruits);
    if (design_.spec.two_sexes)
      next_[design_.classes.first_male] =
          streams.of(Purpose::demography, numbers_.size() + 1).poisson(recruits * rates_.males_per_female());
    for (std::size_t i = 0; i < numbers_.size(); ++i) {
      Random& random = streams.of(Purpose::demography, i);
      const double alive = random.binomial(numbers_[i], rates_[Rate::survival][i]);
      const bool is_last = design_.classes.is_last(i);
      const double moving = is_last ? 0 : random.binomial(alive, advance.empty() ? 1 : advance[i]);
      next_[i] += alive - moving;
      if (!is_last) next_[i + 1] += moving;
    }
  }

  const Design& design_;
  std::vector<double> values_;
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
  std::vector<double> yearly_effects_;
  Cells columns_;
  /// Made when a count is first asked for.
  mutable std::optional<CountModel<double>> counting_;
  std::size_t steps_ = 0;
};

}  // namespace

std::unique_ptr<Simulator> StructuredModel::simulator(const Draw& draw,
                                                      const SimulatorOptions& options) const {
  return std::make_unique<ClassSimulator>(design_, table_.expanded(draw.parameters), further_states(draw),
                                          options);
}

std::vector<Lever> StructuredModel::levers() const {
  std::vector<Lever> all;
  const auto regimes_of = [&](Slot first) {
    const auto found =
        std::ranges::find(design_.changing, first, [](const RegimeSlots& own) { return own.front(); });
    return found == design_.changing.end() ? RegimeSlots{first} : *found;
  };
  for (const Rate rate : {Rate::survival, Rate::advance, Rate::fecundity, Rate::recruitment}) {
    const RatePlan& plan = design_.rates[rate];
    for (std::size_t i = 0; i < plan.parameters.size(); ++i) {
      const bool is_smoothed = plan.is_smooth() && contains(plan.classes, i);
      const Parameter& parameter = plan.parameters[is_smoothed ? plan.classes.front() : i];
      if (!parameter.slot) continue;
      // A class's rate answers to its own name, to that of the parameter that it shares, and to the rate's.
      Cells names{bracketed(rookery::name_of(rate), design_.classes.name(i))};
      if (rate == Rate::recruitment) names.clear();
      for (const Slot slot : is_smoothed ? RegimeSlots{} : regimes_of(parameter.slot))
        names.push_back(table_.infos()[slot.value()].name);
      if (rate != Rate::recruitment) names.push_back(rookery::name_of(rate));
      all.push_back({distinct(names), 0, *parameter.slot, std::pair(rate, i)});
    }
  }
  for (const Parameter& parameter :
       {design_.female_share, design_.immigration, design_.immigrants, design_.mates})
    add_levers(table_, regimes_of(parameter.slot), 0, all);
  for (const InfluencePlan& plan : design_.influences) {
    for (const Parameter& parameter : {plan.size, plan.least, plan.theta}) {
      // Two influences may share a parameter, which must be changed only once.
      if (is_vital(plan.spec.on) && std::ranges::count(all, parameter.slot, &Lever::slot) == 0)
        add_levers(table_, regimes_of(parameter.slot), 0, all);
    }
  }
  for (const RegimeSlots& regimes : design_.noise.all()) add_levers(table_, regimes, 0, all);
  return all;
}

std::vector<RecordedCovariate> StructuredModel::covariates() const {
  return mapped(acting_columns(design_), [&](const std::string& column) {
    const InfluencePlan& plan = *std::ranges::find_if(design_.influences, [&](const InfluencePlan& own) {
      return own.spec.kind == InfluenceKind::covariate && own.spec.column == column;
    });
    RecordedCovariate covariate{column, {}, {}};
    covariate.add(plan.covariate, plan.spec.centre.value_or(0));
    return covariate;
  });
}

bool StructuredModel::has_trending_rates() const {
  return std::ranges::any_of(design_.influences, [](const InfluencePlan& plan) {
    return plan.spec.kind == InfluenceKind::trend && is_vital(plan.spec.on);
  });
}

}  // namespace rookery::structured
