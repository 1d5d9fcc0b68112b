#include "management/harvest_limits.hpp"

namespace rookery {
namespace {

/// Finds the largest value of one number of a scenario at which each risk is within the limit. A path that
/// fails under a harvest is taken to fail under any larger, so each round runs only those that are undecided.
class LimitSearch {
 public:
  /// With `unharvested` it is for the long term, and guards against depletion too.
  LimitSearch(const Posterior& population, const ProjectionPaths& paths, double Scenario::*number,
              const std::vector<LongTermEnd>* unharvested)
      : population_(population),
        paths_(paths),
        number_(number),
        unharvested_(unharvested),
        steps_(unharvested != nullptr ? paths.long_term_steps() : paths.steps()) {}

  /// NaN if even 0 is too risky, and `ceiling` if nothing below it is.
  double largest(double guess, double ceiling) {
    constexpr std::size_t pilot_paths = 200;
    constexpr double above_pilot = 1.25;
    // Hundreds of populations each have a search, so each has fewer paths.
    const std::size_t wanted = std::clamp<std::size_t>(40'000 / paths_.populations(), 500, paths_.paths());
    const std::size_t unit = unharvested_ != nullptr || population_.part() ? paths_.stride() : 1;
    const auto stride_for = [&](std::size_t count) {
      return unit * std::max<std::size_t>(1, paths_.paths() / unit / count);
    };
    // A first level just above the answer settles most paths in one round, and a few paths find such a level.
    const double pilot = search(stride_for(pilot_paths), guess, ceiling, 0.1);
    return search(stride_for(wanted), pilot > 0 ? above_pilot * pilot : guess / 16, ceiling, 1e-3);
  }

 private:
  /// The levels up to which a path is known to pass one test, and from which it is known to fail it.
  struct Known {
    double passes_to = -1;
    double fails_from = infinity;
  };

  double search(std::size_t stride, double first, double ceiling, double tolerance) {
    constexpr int most_rounds = 40;
    known_.assign((paths_.paths() + stride - 1) / stride, {});
    Interval bracket{0, std::min(first, ceiling)};
    for (; is_within_limit(bracket.upper, stride);
         bracket = {bracket.upper, std::min(3 * bracket.upper, ceiling)}) {
      if (bracket.upper >= ceiling) return ceiling;
    }
    if (bracket.lower == 0 && !is_within_limit(0, stride)) return no_value;
    for (int round = 0; round < most_rounds && bracket.upper - bracket.lower > tolerance * bracket.lower;
         ++round) {
      const double level = (bracket.lower + bracket.upper) / 2;
      (is_within_limit(level, stride) ? bracket.lower : bracket.upper) = level;
    }
    return bracket.lower;
  }

  bool is_within_limit(double level, std::size_t stride) {
    Scenario scenario{.name = "", .populations = {population_.population()}};
    scenario.*number_ = level;
    const ScenarioPaths runs(paths_, scenario);
    PathRecord record = runs.make_record(steps_);
    const std::size_t p = population_.part().value_or(0);
    const std::size_t tests = unharvested_ != nullptr ? 2 : 1;
    std::array<std::size_t, 2> failures{};
    for (std::size_t k = 0; k < known_.size(); ++k) {
      const std::span<Known> own = std::span(known_[k]).first(tests);
      if (std::ranges::any_of(
              own, [&](const Known& test) { return level > test.passes_to && level < test.fails_from; })) {
        runs.run(k * stride, steps_, record, population_.part());
        const std::array fails{
            paths_.extinction().is_reached_by(std::ranges::min(runs.watched(record).row(p).subspan(1))),
            tests > 1 && record.sizes(p, steps_) < paths_.settings().advice.least_share *
                                                       (*unharvested_)[k * stride / paths_.stride()].size};
        for (std::size_t j = 0; j < tests; ++j) {
          if (level > own[j].passes_to && level < own[j].fails_from)
            (fails.at(j) ? own[j].fails_from : own[j].passes_to) = level;
        }
      }
      for (std::size_t j = 0; j < tests; ++j) failures.at(j) += level >= own[j].fails_from ? 1U : 0U;
    }
    return static_cast<double>(std::ranges::max(failures)) <=
           paths_.settings().advice.risk_limit * static_cast<double>(known_.size());
  }

  const Posterior& population_;
  const ProjectionPaths& paths_;
  double Scenario::*number_;
  const std::vector<LongTermEnd>* unharvested_;
  std::size_t steps_;
  /// For each path in use: about quasi-extinction, and about depletion.
  std::vector<std::array<Known, 2>> known_;
};

}  // namespace

HarvestLimits harvest_limits_of(const Posterior& population, const ProjectionPaths& paths,
                                const std::vector<LongTermEnd>& unharvested) {
  std::vector<double> sizes(paths.examined());
  for (std::size_t k = 0; k < sizes.size(); ++k)
    sizes[k] = population.size_of(paths.start(k * paths.stride()));
  HarvestLimits limits;
  limits.long_term_years = static_cast<double>(paths.long_term_steps()) * paths.step();
  limits.unharvested_risk =
      static_cast<double>(std::ranges::count(unharvested, true, &LongTermEnd::is_lost)) /
      static_cast<double>(unharvested.size());
  limits.sustainable = {0, 0};
  const double size = median(sizes);
  if (!(size > 0)) return limits;
  const double ceiling = 64 * std::ranges::max(sizes);
  const auto largest = [&](double Scenario::*number, const std::vector<LongTermEnd>* long_term, double guess,
                           double most) {
    return LimitSearch(population, paths, number, long_term).largest(guess, most);
  };
  limits.short_term.take = largest(&Scenario::harvest, nullptr, size / 4, ceiling);
  if (limits.short_term.take == ceiling) limits.short_term.take = infinity;
  // Without a threshold above 0 a share of the population can be taken for ever, so no rate is singled out.
  if (paths.extinction().is_defined())
    limits.short_term.rate = largest(&Scenario::harvest_rate, nullptr, 0.25, 1);
  if (limits.unharvested_risk > paths.settings().advice.risk_limit) return limits;
  limits.sustainable = {std::fmax(0, largest(&Scenario::harvest, &unharvested, size / 8, ceiling)),
                        std::fmax(0, largest(&Scenario::harvest_rate, &unharvested, 0.125, 1))};
  return limits;
}

HarvestLimits limits_for_each(const std::vector<HarvestLimits>& limits, const Model& model) {
  HarvestLimits total{{no_value, 1}, {0, 1}, 1, limits.front().long_term_years};
  for (std::size_t p = 0; p < limits.size(); ++p) {
    for (const auto kind : {&HarvestLimits::short_term, &HarvestLimits::sustainable}) {
      const auto [take, rate] = limits[p].*kind;
      HarvestLimit& sum = total.*kind;
      if (!std::isnan(take)) sum.take = std::fmax(sum.take, 0) + model.populations()[p].weight * take;
      sum.rate = std::isnan(rate + sum.rate) ? no_value : std::min(rate, sum.rate);
    }
    total.unharvested_risk = std::min(total.unharvested_risk, limits[p].unharvested_risk);
  }
  return total;
}

}  // namespace rookery
