#include <deque>

#include "families/abundance/abundance_model.hpp"
#include "model/latent/pseudo_marginal.hpp"
#include "model/latent/trajectory.hpp"
#include "model/recorded_density.hpp"

namespace rookery::abundance {
namespace {

template <class T>
class AbundancePass {
 public:
  explicit AbundancePass(const AbundanceModel& model)
      : process(model.layout().process),
        layout_(model.layout()),
        densities_(layout_.process.competition.rows.size()),
        references_(densities_.size(), std::vector<T>(layout_.counts.front().series.steps())) {
    trajectories.reserve(process.end());
    for (std::size_t p = 0; p < process.end(); ++p) {
      process[p].sizes.resize(layout_.counts[p].series.steps());
      trajectories.emplace_back(fitted_.emplace_back(process[p].growth, layout_.counts[p]),
                                layout_.latent_first(p));
      first_latents.push_back(first_latents.back() + trajectories.back().latents());
    }
  }

  /// Those of the sizes, then of the common factors, the anomalies, and last the harvests.
  [[nodiscard]] std::size_t latents() const {
    std::size_t count = first_latents.back() + factor_latents(layout_);
    for (std::size_t p = 0; p < process.end(); ++p) {
      const DependenceLayout& own = layout_.process.populations[p].dependence;
      const std::size_t steps = process[p].sizes.size();
      count +=
          (own.wanders() ? steps - 1 : 0) + (own.has_trend() ? steps : 0) + (own.is_autocorrelated() ? 1 : 0);
      for (std::size_t t = 0; t + 1 < steps; ++t) count += is_uncertain_harvest(p, t) ? 1U : 0U;
    }
    return count;
  }

  T run(std::span<T> values, std::span<const T> latents) {
    collapse.reset();
    process.set(values);
    for (FittedPopulation<T>& own : fitted_) own.counts.set(values);
    T total = set_anomalies(latents.subspan(first_latents.back()));
    if (!latents.empty()) filter_backwards(0, trajectories.size());
    for (std::size_t p = 0; p < trajectories.size(); ++p)
      process[p].sizes.front() = trajectories[p].first_state(values, latents.subspan(first_latents[p]));
    bool survives = true;
    for (std::size_t group = 0; group < process.end() && survives; group += process.group_size())
      survives = step_through(group);
    for (std::size_t p = 0; p < trajectories.size(); ++p) {
      if (!survives || !must_be_finite(process[p].sizes.back().value)) return impossible;
      total += trajectories[p].total;
      if (!layout_.errors().observation) continue;
      const CountModel<T>& counts = fitted_[p].counts;
      for (const Count& count : layout_.counts[p].series.counts)
        total += counts.log_density(count,
                                    count.size_among<T>([&](std::size_t t) { return process[p].sizes[t]; }));
    }
    for (const DepletionReading& reading : layout_.depletions)
      total += reading.log_density(process[0].sizes[reading.step].log, process[0].growth);
    return total;
  }

  /// The states of the group that has population p, and nothing else. `prepare` must have been given the same
  /// parameters, and the same latent coordinates but for those of the states.
  bool trace_group_of(std::size_t p, std::span<T> values, std::span<const T> latents) {
    const std::size_t group = group_of(p);
    collapse.reset();
    for (std::size_t own = group; own < group + process.group_size(); ++own)
      process[own].sizes.front() = trajectories[own].first_state(values, latents.subspan(first_latents[own]));
    return step_through(group);
  }

  /// For that group alone.
  void prepare(std::size_t p, std::span<const T> values, std::span<const T> latents) {
    const std::size_t group = group_of(p);
    for (std::size_t own = group; own < group + process.group_size(); ++own) {
      process[own].growth.set(values);
      fitted_[own].counts.set(values);
    }
    set_anomalies(latents.subspan(first_latents.back()));
    filter_backwards(group, group + process.group_size());
  }

  [[nodiscard]] std::size_t group_of(std::size_t p) const { return p - p % process.group_size(); }

  void write(std::span<const T> /*values*/, std::span<T> states) const {
    auto next = states.begin();
    for (std::size_t p = 0; p < process.end(); ++p)
      next = std::ranges::transform(process[p].sizes, next, &Logged<T>::value).out;
    for (std::size_t p = 0; p < process.end() && layout_.process.has_dependence(); ++p) {
      const auto& [capacity, trend, error] = process[p].anomalies;
      next = std::ranges::copy(std::array{capacity, trend, error}, next).out;
    }
  }

  Process<T> process;
  std::vector<Trajectory<T>> trajectories;
  /// Where each population's latent coordinates begin, and last where they all end.
  std::vector<std::size_t> first_latents{0};
  Collapse collapse;

 private:
  [[nodiscard]] bool is_whole() const {
    return layout_.errors().process && layout_.errors().process.form->support == Support::whole;
  }
  [[nodiscard]] bool is_uncertain_harvest(std::size_t p, std::size_t t) const {
    return layout_.harvest_sdlog > 0 && layout_.counts[p].series.harvest(t) > 0;
  }

  /// Returns the log density of their coordinates, which are standard scores.
  T set_anomalies(std::span<const T> scores) {
    factors_ = scores.first(factor_latents(layout_));
    auto next = scores.begin() + std::ssize(factors_);
    const auto score = [&] { return *next++; };
    for (std::size_t p = 0; p < process.end(); ++p) {
      const Growth<T>& growth = process[p].growth;
      const DependenceLayout& layout = growth.layout().dependence;
      if (!layout.any()) continue;
      FittedPopulation<T>& own = fitted_[p];
      own.anomalies.assign(1, process[p].anomalies = growth.regime(0).dependence.first(layout, score));
      own.shared_luck.clear();
      for (std::size_t t = 0; t + 1 < process[p].sizes.size(); ++t) {
        const DependenceRule<T>& rule = growth.regime(t).dependence;
        own.anomalies.push_back(rule.next(layout, own.anomalies.back(), score));
        if (layout.splits_error())
          own.shared_luck.push_back(rule.carried_and_shared(layout, T(0), factors_at(t)));
      }
    }
    for (std::size_t p = 0; p < process.end() && layout_.harvest_sdlog > 0; ++p) {
      fitted_[p].harvest_factors.clear();
      for (std::size_t t = 0; t + 1 < process[p].sizes.size(); ++t)
        fitted_[p].harvest_factors.push_back(is_uncertain_harvest(p, t) ? layout_.harvest_factor<T>(score())
                                                                        : T(1));
    }
    return standard_normal_log_density(scores);
  }

  [[nodiscard]] std::span<const T> factors_at(std::size_t t) const {
    return factors_.subspan(t * layout_.process.factors.count, layout_.process.factors.count);
  }

  /// From the first states of the group that begins at that population. False if one collapses.
  bool step_through(std::size_t group) {
    for (std::size_t t = 0; t + 1 < process[group].sizes.size() && !collapse; ++t) {
      const auto covariates_of = [&](std::size_t p) { return layout_.counts[p].series.covariates.row(t); };
      process.expected_step(group, t, covariates_of, [&](std::size_t p, const T& grown) {
        const T expected = grown - fitted_[p].harvest(t);
        // Whole numbers can die out by chance, and then none are expected.
        if (!must_be_positive(is_whole()
                                  ? where_positive(process[p].sizes[t].value, expected, expected + 1e-300)
                                  : expected))
          collapse = {t, p};
        if (!collapse) arrive(p, t, expected);
        return !collapse;
      });
    }
    return !collapse;
  }

  void arrive(std::size_t p, std::size_t t, const T& expected) {
    auto& own = process[p];
    const DependenceLayout& layout = own.growth.layout().dependence;
    const DependenceRule<T>& rule = own.growth.regime(t).dependence;
    own.sizes[t + 1] = trajectories[p].state_at(
        t + 1, layout.splits_error()
                   ? expected * rule.carried_and_shared(layout, own.anomalies.error, factors_at(t))
                   : expected);
    if (layout.any()) own.anomalies = fitted_[p].anomalies[t + 1];
    if (layout.is_autocorrelated())
      own.anomalies.error = own.sizes[t + 1].log - log(expected) - rule.log_bias;
  }

  void couple_at_references() {
    std::vector<T> arrivals(process.end());
    const auto reference = [&](std::size_t p, std::size_t t) {
      return trajectories[p].smoother.reference(t);
    };
    for (FittedPopulation<T>& own : fitted_) own.coupling.clear();
    for (std::size_t t = 0; t + 1 < process[0].sizes.size(); ++t) {
      std::ranges::fill(arrivals, T(0));
      for (std::size_t p = 0; p < process.end(); ++p)
        process.disperse(p, t, reference(p, t + 1).value, arrivals);
      for (std::size_t p = 0; p < process.end(); ++p) {
        const Growth<T>& growth = process[p].growth;
        const T staying = 1 - growth.regime(t).emigration;
        fitted_[p].coupling.push_back(
            {staying *
                 growth.effect_of_partners(t, [&](std::size_t other) { return reference(other, t).log; }),
             arrivals[p] - staying * reference(p, t + 1).value});
      }
    }
  }

  /// For the populations from `first` to before `end`.
  void filter_backwards(std::size_t first, std::size_t end) {
    if (layout_.process.has_interactions || layout_.process.has_dispersal) couple_at_references();
    const CompetitionMatrix& competition = layout_.process.competition;
    for (std::size_t t = 0; !competition.empty() && t < references_.front().size(); ++t) {
      competition.multiply<T>([&](std::size_t p) { return trajectories[p].smoother.reference(t).value; },
                              densities_);
      for (std::size_t row = 0; row < densities_.size(); ++row) references_[row][t] = densities_[row];
    }
    for (std::size_t p = first; p < end; ++p) {
      const GrowthLayout& growth = layout_.process.populations[p];
      if (growth.depletion && growth.lag == 1 && !layout_.process.are_coupled() && layout_.errors().process &&
          layout_.errors().observation && !layout_.errors().catastrophes) {
        trajectories[p].smoother.filter_backwards_to_start();
        continue;
      }
      typename Smoother<T>::Competitors competitors;
      if (!competition.empty())
        competitors = {references_[competition.row_of[p]], competition.own_weights[p]};
      trajectories[p].smoother.filter_backwards(competitors);
    }
  }

  const Layout& layout_;
  std::deque<FittedPopulation<T>> fitted_;
  std::span<const T> factors_;
  /// For each row of the competition matrix: its density at the smoothers' references, now and through time.
  std::vector<T> densities_;
  std::vector<std::vector<T>> references_;
};

/// The latent states after the first, at which a catastrophe could hide. Each is a population and a step.
std::vector<std::pair<std::size_t, std::size_t>> latent_states(const Layout& layout, bool counted) {
  std::vector<std::pair<std::size_t, std::size_t>> states;
  if (!layout.errors().catastrophes || (counted && !layout.errors().observation)) return states;
  for (std::size_t p = 0; p < layout.counts.size(); ++p) {
    for (std::size_t t = 1; t < layout.counts[p].series.steps(); ++t) {
      if (layout.counts[p].series.counts_at(t).empty() != counted) states.emplace_back(p, t);
    }
  }
  return states;
}

class AbundanceEvaluator final : public PassEvaluator<AbundancePass<double>, AbundancePass<Traced>> {
 public:
  explicit AbundanceEvaluator(const AbundanceModel& model)
      : PassEvaluator(model),
        model_(model),
        gaps_(latent_states(model.layout(), false)),
        counted_(latent_states(model.layout(), true)),
        log_states_(model.populations().size()) {}

  /// Where nobody counted, a catastrophe may have struck in any step or none, and no gradient leads from one
  /// of these modes to another. So a run of states is raised or lowered by a catastrophe's loss, or the steps
  /// into and out of it change places. Both moves undo themselves, and keep volume among the log states.
  double propose(Random& random, std::span<double> point) override {
    constexpr double share_in_gaps = 0.8;
    const auto& states =
        counted_.empty() || (!gaps_.empty() && random.uniform() < share_in_gaps) ? gaps_ : counted_;
    const auto [population, first] = states[random.index(states.size())];
    AbundancePass<double>& pass = plain_.pass;
    const std::span<double> latents = point.subspan(model_.coordinates().parameters);
    model_.parameters().constrain<double>(point, plain_.values);
    pass.prepare(population, plain_.values, latents);
    pass.trace_group_of(population, plain_.values, latents);
    const std::size_t group = pass.group_of(population);
    const auto members = std::span(pass.trajectories).subspan(group, pass.process.group_size());
    const double before = log_widths(members);
    for (std::size_t p = group; p < group + members.size(); ++p) {
      log_states_[p].resize(pass.process[p].sizes.size());
      std::ranges::transform(pass.process[p].sizes, log_states_[p].begin(), &Logged<double>::log);
      pass.trajectories[p].hold_at(log_states_[p], latents.subspan(pass.first_latents[p]));
    }
    shift_run(population, first, random);
    const bool survives = pass.trace_group_of(population, plain_.values, latents);
    for (Trajectory<double>& own : members) own.hold_at({}, {});
    const double log_correction = before - log_widths(members);
    return survives && std::isfinite(log_correction) ? log_correction : impossible;
  }

 private:
  static double log_widths(std::span<const Trajectory<double>> trajectories) {
    double total = 0;
    for (const Trajectory<double>& own : trajectories) total += own.log_widths;
    return total;
  }

  void shift_run(std::size_t p, std::size_t first, Random& random) {
    constexpr double share_of_swaps = 0.7;
    const std::span<double> logs = log_states_[p];
    std::size_t end = first + 1;
    while (end < logs.size() && model_.layout().counts[p].series.counts_at(end).empty()) ++end;
    if (random.uniform() < 0.5) end = first + 1 + random.index(end - first);
    const double loss = plain_.pass.process[p].growth.regime(first - 1).noise.catastrophe.spared.log;
    double shift = random.uniform() < 0.5 ? loss : -loss;
    if (end < logs.size() && random.uniform() < share_of_swaps)
      shift = (logs[end] - logs[end - 1]) - (logs[first] - logs[first - 1]);
    for (double& value : logs.subspan(first, end - first)) value += shift;
  }

  const AbundanceModel& model_;
  std::vector<std::pair<std::size_t, std::size_t>> gaps_;
  std::vector<std::pair<std::size_t, std::size_t>> counted_;
  std::vector<std::vector<double>> log_states_;
};

}  // namespace

void AbundanceModel::set_up_density() {
  layout_.kalman = plan_kalman_filter(layout_, table_);
  if (layout_.kalman) return set_up_kalman_filter();
  const ErrorChoice& process = layout_.errors().process;
  const std::vector<GrowthLayout>& all = layout_.process.populations;
  for (const GrowthLayout& own : all) {
    std::optional<LatentFirstSize>& first = layout_.latent_firsts.emplace_back();
    if (!process || !own.first_size || std::ranges::count(all, own.first_size, &GrowthLayout::first_size) > 1)
      continue;
    if (const std::optional<Prior> prior = table_.hand_over(*own.first_size))
      first.emplace(*own.first_size, *prior, table_.infos()[*own.first_size]);
  }
  JointDensity<AbundancePass<double>> joint(*this);
  coordinates_ = {table_.discrete_coordinates(), table_.coordinates(), joint.pass.latents()};
  coordinates_.smooth = coordinates_.latents == 0 || process.form->support != Support::whole;
  const std::size_t gaps = latent_states(layout_, false).size();
  if (coordinates_.smooth && gaps + latent_states(layout_, true).size() > 0)
    coordinates_.own_moves = std::min(1 + gaps / 3, Coordinates::most_own_moves);
  find_starts(state_count(), [&](Values point) {
    const bool possible = joint.is_possible(point);
    collapse_ = std::max(collapse_, joint.pass.collapse);
    return possible;
  });
}

std::unique_ptr<Evaluator> AbundanceModel::evaluator() const {
  return layout_.kalman ? kalman_evaluator() : std::make_unique<AbundanceEvaluator>(*this);
}

std::shared_ptr<const Target> AbundanceModel::filtered(std::size_t particles) const {
  if (layout_.process.populations.front().lag > 1 || !layout_.is_filterable() || layout_.kalman ||
      layout_.process.has_dependence() || !suits_particle_filter(*this, layout_.errors(), particles))
    return nullptr;
  std::call_once(has_filter_programs_, [&] {
    for (std::size_t p = 0; p < layout_.counts.size(); ++p) {
      Growth<Traced> growth(layout_.process.populations[p]);
      FittedPopulation<Traced> population(growth, layout_.counts[p]);
      const auto model_at = [&](std::span<const Traced> values) -> const StateSpace<Traced>& {
        growth.set(values);
        population.counts.set(values);
        return population;
      };
      filter_programs_.push_back(
          FilterProgram::record(table_, population.series().steps(), layout_.latent_first(p), model_at));
    }
  });
  return pseudo_marginal_of(*this, filter_programs_, particles);
}

std::shared_ptr<const Target> AbundanceModel::pseudo_marginal(std::size_t particles) const {
  // With lognormal errors the smoother is nearly exact, and an evaluation costs a tenth of a filter's.
  const ErrorStructure& errors = layout_.errors();
  const auto is_lognormal = [](const ErrorChoice& error) {
    return error && error.form->scale == ScaleKind::log_sd;
  };
  return is_lognormal(errors.observation) && is_lognormal(errors.process) && !errors.catastrophes
             ? nullptr
             : filtered(particles);
}

}  // namespace rookery::abundance
