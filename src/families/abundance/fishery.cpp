#include "families/abundance/fishery.hpp"

#include <set>

#include "base/text.hpp"
#include "model/observation/count_traits.hpp"

namespace rookery::abundance {
namespace {

std::map<double, double> harvests_by_time(const Dataset& data) {
  std::map<double, double> takes;
  for (std::size_t i = 0; i < data.size(); ++i) {
    if (!std::isnan(data.number(Role::harvest, i)))
      takes[data.number(Role::time, i)] = data.number(Role::harvest, i);
  }
  return takes;
}

/// In steps, if the recorded harvests are all equally far apart; otherwise 1.
std::size_t spacing_of_harvests(const Dataset& data) {
  const std::map<double, double> takes = harvests_by_time(data);
  std::set<std::int64_t> gaps;
  for (auto take = takes.begin(); takes.size() > 2 && std::next(take) != takes.end(); ++take)
    gaps.insert(std::llround((std::next(take)->first - take->first) / data.time_step()));
  return gaps.size() == 1 ? static_cast<std::size_t>(*gaps.begin()) : 1;
}

DepletionReading reading_of(const DepletionPrior& prior, const Timeline& timeline, const std::string& place) {
  const std::optional<std::size_t> step = step_at(timeline, prior.time);
  if (!step)
    throw InputError(place + ".time", "{} is not one of the times, which run from {} to {}.",
                     time_text(prior.time), time_text(timeline.times.front()),
                     time_text(timeline.times.back()));
  if (!(prior.lower > 0 && prior.upper > prior.lower && prior.lower < 10))
    throw InputError(
        place, "needs two shares of K, such as 0.2 and 0.6: the lower above 0, and the upper above that.");
  return {*step, log(prior.lower * prior.upper) / 2,
          log(prior.upper / prior.lower) / (2 * normal_quantile(0.975))};
}

}  // namespace

bool is_catch_only(const AbundanceSpec& spec, const Dataset& data) {
  return data.has_data() && (!spec.use_counts || !data.has(Role::count));
}

std::size_t harvest_steps(AbundanceSpec& spec, const Dataset& data, const std::string& path,
                          Problems& problems) {
  const std::string place = path + ".harvest_interval";
  if (!spec.harvest || !data.has(Role::harvest)) return 1;
  if (!spec.harvest_interval) {
    // An index beside catches is a fishery's, which goes on all year. A hunt may well fall in one step.
    const std::size_t spacing = spacing_of_harvests(data);
    if (spacing < 2 || data.time_step() >= 1 || !looks_like_an_index(data)) return 1;
    spec.harvest_interval = rounded(static_cast<double>(spacing) * data.time_step(), 12);
    problems.note(place, "harvests are recorded every {0} steps, so each is spread over {0}.", spacing);
  }
  const double steps = *spec.harvest_interval / data.time_step();
  if (!(steps > 0.99 && steps < 1000) || abs(steps - std::round(steps)) > 0.01)
    throw InputError(place, "must be a whole number of time steps, which are {} long.",
                     rounded_text(data.time_step(), 6));
  return static_cast<std::size_t>(std::llround(steps));
}

void resolve_fishery(const AbundanceSpec& spec, const std::string& path, Layout& layout) {
  const ErrorStructure& errors = layout.errors();
  if (spec.harvest_cv) {
    const std::string place = path + ".harvest_cv";
    if (!Interval{1e-6, 1}.contains(*spec.harvest_cv))
      throw InputError(place, "must be above 0 and at most 1, such as 0.1.");
    if (!errors.observation || !errors.process || errors.catastrophes)
      throw InputError(place, "needs both an observation and a process error, and no catastrophes.");
    if (std::ranges::none_of(layout.counts,
                             [](const CountLayout& own) { return own.series.largest_harvest > 0; }))
      throw InputError(place, "the model takes off no harvest.");
    layout.harvest_sdlog = sqrt(log1p(square(*spec.harvest_cv)));
  }
  const std::string place = path + ".depletion_priors";
  if (spec.depletion_priors.empty()) return;
  const Dependence dependence = spec.dependence();
  if (layout.counts.size() > 1 || !errors.observation ||
      !layout.process.populations.front().law->has_capacity() || dependence.wandering_capacity ||
      dependence.changing_trend)
    throw InputError(
        place,
        "needs one population, an observation error, and a law with a capacity K that does not wander.");
  for (const DepletionPrior& prior : spec.depletion_priors)
    layout.depletions.push_back(reading_of(prior, layout.counts.front().series.timeline,
                                           fmt::format("{}[{}]", place, layout.depletions.size())));
}

DepletionPrior guessed_depletion(const Dataset& data) {
  const std::map<double, double> takes = harvests_by_time(data);
  const double today = data.number(Role::time, data.size() - 1);
  if (takes.empty()) return {today};
  const double largest = std::ranges::max(mapped(takes, [](const auto& take) { return take.second; }));
  // Their lower range is even from 0.01, which a lognormal from there would take far too seriously.
  return takes.rbegin()->second > largest / 2 ? DepletionPrior{today, 0.3, 0.7}
                                              : DepletionPrior{today, 0.05, 0.4};
}

}  // namespace rookery::abundance
