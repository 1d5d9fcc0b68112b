#include "families/abundance/simulator.hpp"

namespace rookery::abundance {

Outlook::Outlook(const Community& community, const std::vector<Population>& populations,
                 std::vector<double> values, Part only)
    : community_(community), populations_(populations), values_(std::move(values)) {
  const bool alone = only && community.competition.empty();
  first_ = alone ? only.value_or(0) : 0;
  const std::span<const PopulationLayout> own =
      std::span(community.populations).subspan(first_, alone ? 1 : populations.size());
  dynamics_.reserve(own.size());
  for (const PopulationLayout& blueprint : own) dynamics_.emplace_back(blueprint).set(values_);
}

void Outlook::walk(Values states, const auto& visit) const {
  const CompetitionMatrix& competition = community_.competition;
  std::vector<double> densities(competition.members.size());
  std::size_t longest = 0;
  for (const Population& population : populations_)
    longest = std::max(longest, population.timeline.times.size());
  for (std::size_t t = 0; t + 1 < longest; ++t) {
    const std::size_t regulating = dynamics_.front().regulating_step(t);
    competition.gather<double>([&](std::size_t p) { return populations_[p].among(states)[regulating]; },
                          densities);
    for (std::size_t p = 0; p < populations_.size(); ++p) {
      const Values own = populations_[p].among(states);
      if (t + 1 >= own.size()) continue;
      const double density = competition.empty() ? own[regulating] : densities[competition.row_of[p]];
      visit(p, t, own[t] > 0 ? viable(dynamics(p).expected_next(t, own[t], logged(density))) : 0);
    }
  }
}

void Outlook::follow(Random* random, std::span<double> states) const {
  const ErrorChoice& process = community_.structure().process;
  for (std::size_t p = 0; p < populations_.size(); ++p) {
    double& first = states[populations_[p].first_state] = dynamics(p).expected_first(values_);
    if (random != nullptr && process && community_.populations[p].depletion)
      first = viable(process.form->draw(first, dynamics(p).regime(0).process, *random));
  }
  walk(states, [&](std::size_t p, std::size_t t, double expected) {
    populations_[p].among(states)[t + 1] =
        random == nullptr ? expected
                          : viable(dynamics(p).draw_state(dynamics(p).regime(t), expected, *random));
  });
}

std::vector<double> Outlook::expected_states(Values states) const {
  std::vector<double> result(states.size(), no_value);
  walk(states, [&](std::size_t p, std::size_t t, double expected) {
    result[populations_[p].first_state + t + 1] = expected;
  });
  return result;
}

std::size_t Outlook::covariate_age(std::size_t step, Random& random) const {
  if (community_.populations.front().series.covariates.columns() == 0) return 0;
  std::size_t rows = dynamics_.front().blueprint().series.steps();
  bool last_is_whole = true;
  for (const PopulationLayout& population : community_.populations) {
    const Matrix& covariates = population.series.covariates;
    rows = std::min(rows, covariates.rows());
    last_is_whole = last_is_whole && !std::isnan(sum(covariates.row(covariates.rows() - 1)));
  }
  if (step == 0 && last_is_whole) return 0;
  // The future is unknown, so each step takes the covariates of a recorded time, picked at random. It is the
  // same time for every population, so that they go on sharing their weather.
  return rows - 1 - random.index(rows - (last_is_whole ? 0 : 1));
}

void Outlook::project(Values states, const Scenario& scenario, bool demographic, Random& random,
                      ProjectedPath projected) const {
  const CompetitionMatrix& competition = community_.competition;
  const ErrorStructure& structure = community_.structure();
  const std::size_t steps = projected.sizes.size() / populations_.size();
  const bool add_chance =
      demographic && !(structure.process && structure.process.form->support == Support::whole);
  // The size `back` steps before the start of `step`; times before the first take the first state.
  const auto size_of = [&](std::size_t p, std::size_t step, std::size_t back) {
    const Values past = populations_[p].among(states);
    return step > back ? projected.sizes[p * steps + step - back - 1]
                       : past[past.size() - 1 - std::min(back - step, past.size() - 1)];
  };
  std::vector<double> densities(competition.members.size());
  for (std::size_t step = 0; step < steps; ++step) {
    competition.gather<double>([&](std::size_t p) { return size_of(p, step, structure.lag - 1); }, densities);
    const std::size_t age = covariate_age(step, random);
    for (std::size_t p = first_; p < first_ + dynamics_.size(); ++p) {
      const double size = size_of(p, step, 0);
      const std::size_t at = p * steps + step;
      projected.sizes[at] = projected.takes[at] = 0;
      if (size <= 0) continue;
      const Series& series = community_.populations[p].series;
      const Regime<double>& regime = dynamics(p).regime_ahead(step);
      const double density =
          competition.empty() ? size_of(p, step, structure.lag - 1) : densities[competition.row_of[p]];
      const double grown = viable(
          dynamics(p).grown(regime, size, logged(density), series.covariates.row(series.steps() - 1 - age)));
      const double recorded = series.timeline.harvest.back();
      const double take = step == 0 && !std::isnan(recorded)
                              ? recorded
                              : planned_take(scenario, step, size, populations_[p].name);
      projected.takes[at] = std::min(take, grown);
      const double next = viable(dynamics(p).draw_state(regime, viable(grown - take), random));
      projected.sizes[at] = add_chance ? random.poisson(next) : next;
    }
  }
}

}  // namespace rookery::abundance
