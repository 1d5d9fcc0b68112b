#include "management/path.hpp"

#include "management/harvest_rule.hpp"

namespace rookery {
namespace {

double total_in(const ClassSet& classes, Values numbers) {
  double total = 0;
  for (const std::size_t i : classes) total += numbers[i];
  return total;
}

class PathRunner {
 public:
  PathRunner(const ScenarioPlan& plan, const Draw& draw, const PathOptions& options, PathRandom& random,
             PathRecord& record)
      : plan_(plan),
        options_(options),
        random_(random),
        record_(record),
        simulator_(plan.model->dynamics()->simulator(
            draw, {options.demographic, options.only, plan.scenario.classes})),
        count_(plan.is_harvested.size()),
        takes_(2 * count_) {
    std::tie(first_, end_) = simulator_->populations();
    for (const MeasurePlan& measure : plan.measures) {
      const auto* rule = std::get_if<HarvestRule>(&measure.measure.what);
      for (std::size_t k = 0; rule != nullptr && k < measure.populations.size(); ++k)
        rules_.push_back({&measure, measure.populations[k], RuleState(*rule, options.steps)});
    }
  }

  void run() {
    const std::span<double> taken = std::span(takes_).last(count_);
    note_sizes(0);
    for (std::size_t t = 0; t < options_.steps; ++t) {
      step_ = static_cast<int>(t) + 1;
      random_.go_to(t + 1);
      for (Rule& rule : rules_) watch(rule);
      for (const MeasurePlan& measure : plan_.measures) {
        if (measure.measure.acts_in(step_))
          std::visit([&](const auto& what) { begin_step(what, measure); }, measure.measure.what);
      }
      if (!plan_.measures.empty()) set_changes();
      set_takes(t);
      simulator_->step({Values(takes_).first(count_), class_takes_, covariates_, trend_steps_}, random_,
                       taken);
      std::ranges::fill(covariates_, no_value);
      for (const MeasurePlan& measure : plan_.measures) {
        const auto* ceiling = std::get_if<Ceiling>(&measure.measure.what);
        if (ceiling != nullptr && measure.measure.acts_in(step_)) hold_down(*ceiling, measure);
      }
      for (std::size_t p = first_; p < end_; ++p) record_.takes(p, t) = taken[p];
      note_sizes(t + 1);
    }
  }

 private:
  struct Rule {
    const MeasurePlan* plan;
    std::size_t population;
    RuleState state;
  };

  void note_sizes(std::size_t t) {
    for (std::size_t p = first_; p < end_; ++p) {
      record_.sizes(p, t) = simulator_->size(p);
      if (record_.adults.rows() > 0) record_.adults(p, t) = simulator_->adults(p);
      if (record_.harvestable.rows() > 0) record_.harvestable(p, t) = simulator_->harvestable(p);
      if (record_.counts.rows() > 0)
        record_.counts(p, t) = simulator_->count(p, random_.of(Purpose::count, p));
    }
  }

  [[nodiscard]] std::uint64_t index_of(const MeasurePlan& measure, std::size_t population) const {
    return measure.key * count_ + population;
  }

  /// How many of that number have the luck that has that chance.
  [[nodiscard]] double lucky(double number, double chance, Random& random) const {
    if (!options_.demographic) return number * chance;
    return random.binomial(std::floor(number + random.uniform()), chance);
  }

  /// They are shared among the classes as the animals there are, or equally if there are none.
  void add(std::size_t population, const ClassSet& classes, double number) {
    const Values before = simulator_->numbers(population);
    numbers_.assign(before.begin(), before.end());
    const double present = total_in(classes, numbers_);
    for (const std::size_t i : classes) {
      const double share = present > 0 ? numbers_[i] / present : 1 / static_cast<double>(classes.size());
      numbers_[i] = std::max(0.0, numbers_[i] + number * share);
    }
    simulator_->set_numbers(population, numbers_);
  }

  void begin_step(const auto& /*acts at another time*/, const MeasurePlan& /*measure*/) {}

  void begin_step(const Release& freed, const MeasurePlan& measure) {
    for (const std::size_t p : measure.populations)
      add(p, measure.classes,
          lucky(freed.number, freed.survival, random_.of(Purpose::released, index_of(measure, p))));
  }

  void begin_step(const Translocation& move, const MeasurePlan& measure) {
    Random& random = random_.of(Purpose::move, measure.key);
    const double present = total_in(measure.classes, simulator_->numbers(measure.populations[0]));
    const double moved = std::min(present, move.number ? lucky(*move.number, 1, random)
                                                       : lucky(present, move.share.value_or(0), random));
    add(measure.populations[0], measure.classes, -moved);
    add(measure.populations[1], measure.classes, lucky(moved, move.survival, random));
  }

  void begin_step(const CovariateFuture& future, const MeasurePlan& measure) {
    if (!measure.covariate) return;
    const auto since = static_cast<std::size_t>(step_ - measure.measure.from);
    covariates_.resize(count_ * plan_.covariates.size(), no_value);
    for (const std::size_t p : measure.populations) {
      const double last = plan_.covariates[*measure.covariate].last[p];
      covariates_[p * plan_.covariates.size() + *measure.covariate] =
          future.schedule.empty() ? future.value.value_or(last + future.change_per_step.value_or(0) *
                                                                     static_cast<double>(since + 1))
                                  : future.schedule[std::min(since, future.schedule.size() - 1)];
    }
  }

  /// The first step starts from the last time, where each trend has its own value.
  void begin_step(const ContinuedTrends& /*trends*/, const MeasurePlan& measure) {
    if (step_ > 1 && measure.key == 0) ++trend_steps_;
  }

  /// Tells the simulator, if the changes in force are not those of the last step.
  void set_changes() {
    const auto is_news = [&](const MeasurePlan& own) {
      const auto* change = std::get_if<ParameterChange>(&own.measure.what);
      const bool acts = own.measure.acts_in(step_);
      return change != nullptr && (acts != own.measure.acts_in(step_ - 1) || (acts && change->each_step));
    };
    if (std::ranges::none_of(plan_.measures, is_news)) return;
    std::vector<Alteration> alterations;
    amounts_.resize(plan_.measures.size(), no_value);
    for (std::size_t m = 0; m < plan_.measures.size(); ++m) {
      const MeasurePlan& own = plan_.measures[m];
      if (own.levers.empty() || !own.measure.acts_in(step_)) continue;
      if (std::isnan(amounts_[m])) amounts_[m] = own.draw_amount(random_.lasting(Purpose::effect, own.key));
      std::ranges::copy(own.alterations(amounts_[m], step_), std::back_inserter(alterations));
    }
    simulator_->alter(alterations);
  }

  void watch(Rule& rule) const {
    const std::size_t p = rule.population;
    rule.state.watch(simulator_->size(p), rule.plan->measure.classes.empty()
                                              ? simulator_->harvestable(p)
                                              : total_in(rule.plan->classes, simulator_->numbers(p)));
  }

  /// A share is of those that can be harvested, and a threshold is for the whole population.
  [[nodiscard]] double planned_take(std::size_t t, std::size_t p) const {
    const Scenario& scenario = plan_.scenario;
    double take =
        (t < scenario.schedule.size() ? scenario.schedule[t] : scenario.harvest) + plan_.recent_takes[p];
    if (scenario.harvest_rate != 0) take += scenario.harvest_rate * simulator_->harvestable(p);
    return take;
  }

  void set_takes(std::size_t t) {
    for (std::size_t p = first_; p < end_; ++p) takes_[p] = plan_.is_harvested[p] ? planned_take(t, p) : 0;
    class_takes_ = plan_.recent_class_takes;
    for (Rule& rule : rules_) {
      const Measure& measure = rule.plan->measure;
      if (!measure.acts_in(step_)) continue;
      const double take =
          rule.state.take(step_ - measure.from, random_, index_of(*rule.plan, rule.population));
      if (measure.classes.empty()) takes_[rule.population] += take;
      if (!measure.classes.empty()) class_takes_.push_back({&rule.plan->classes, take});
    }
    for (std::size_t p = first_; plan_.scenario.threshold && p < end_; ++p) {
      double spare = std::max(0.0, simulator_->size(p) - plan_.scenario.threshold.value_or(0));
      spare -= takes_[p] = std::min(takes_[p], spare);
      for (ClassTake& own : class_takes_) spare -= own.number = std::min(own.number, spare);
    }
  }

  void hold_down(const Ceiling& ceiling, const MeasurePlan& measure) {
    for (const std::size_t p : measure.populations) {
      const Values before = simulator_->numbers(p);
      const double kept = ceiling.size / total_in(measure.classes, before);
      if (kept >= 1) continue;
      numbers_.assign(before.begin(), before.end());
      Random& random = random_.of(Purpose::ceiling, index_of(measure, p));
      for (const std::size_t i : measure.classes) numbers_[i] = lucky(numbers_[i], kept, random);
      simulator_->set_numbers(p, numbers_);
    }
  }

  const ScenarioPlan& plan_;
  const PathOptions& options_;
  PathRandom& random_;
  PathRecord& record_;
  std::unique_ptr<Simulator> simulator_;
  /// Of the model's populations, the simulator carries those from `first_` to before `end_`.
  std::size_t count_;
  std::size_t first_ = 0;
  std::size_t end_ = 0;
  /// From 1, as measures count it.
  int step_ = 0;
  /// What is asked of each population, and then what each gave.
  std::vector<double> takes_;
  std::vector<ClassTake> class_takes_;
  std::vector<double> covariates_;
  double trend_steps_ = 0;
  /// For each measure that is a change, once it is drawn.
  std::vector<double> amounts_;
  std::vector<Rule> rules_;
  std::vector<double> numbers_;
};

}  // namespace

void project_path(const ScenarioPlan& plan, const Draw& draw, const PathOptions& options, PathRandom& random,
                  PathRecord& record) {
  PathRunner(plan, draw, options, random, record).run();
}

Values row_of_part(const Model& model, Part part, const Matrix& all, std::size_t length,
                   std::vector<double>& work) {
  if (part || all.rows() == 1) return all.row(part.value_or(0)).first(length);
  work.assign(length, 0);
  for (std::size_t p = 0; p < all.rows(); ++p) add_scaled(work, model.populations()[p].weight, all.row(p));
  return work;
}

}  // namespace rookery
