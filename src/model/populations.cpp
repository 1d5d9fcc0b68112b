#include "model/populations.hpp"

#include <set>
#include <unordered_map>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "project/data_review.hpp"

namespace rookery {
namespace {

double weight_of(const PopulationRows& population, const Dataset& data) {
  std::optional<double> weight;
  for (const std::size_t i : population.rows) {
    const double own = data.number(Role::weight, i);
    if (std::isnan(own)) continue;
    if (!(own > 0))
      throw InputError(
          {data.problem_at(i, Role::weight, fmt::format("a weight must be above 0, but is {}.", own))});
    if (weight.value_or(own) != own) {
      throw InputError(
          {data.problem_at(i, Role::weight,
                           fmt::format("{} has two weights, {} and {}. Give each population one.",
                                       in_quotes(population.label), weight.value_or(own), own))});
    }
    weight = own;
  }
  if (!weight)
    throw InputError(
        {data.problem_at(population.rows.front(), Role::weight,
                         fmt::format("{} has no weight. Fill it in.", in_quotes(population.label)))});
  return *weight;
}

}  // namespace

std::vector<PopulationRows> populations_in(const Dataset& data) {
  if (!data.has(Role::time) || !(data.has(Role::count) || data.has(Role::harvest)))
    throw InputError("data.columns", "this model needs a time and a count.");
  std::vector<PopulationRows> populations;
  std::unordered_map<std::string, std::size_t> index;
  for (const std::string& label : data.has(Role::population) ? data.levels(Role::population) : Cells{""}) {
    index[label] = populations.size();
    populations.push_back({label, {}});
  }
  for (std::size_t i = 0; i < data.size(); ++i)
    populations[data.has(Role::population) ? index.at(data.label(Role::population, i)) : 0].rows.push_back(i);
  for (const auto& [label, rows, weight] : populations) {
    if (populations.size() == 1 || ascii_lower(label) != total_name) continue;
    throw InputError(
        {data.problem_at(rows.front(), Role::population,
                         fmt::format("{} would be added to the other populations, and is the name "
                                     "of their sum. Leave its rows out, or rename it.",
                                     in_quotes(label)))});
  }
  if (data.has(Role::weight) && populations.size() > 1) {
    for (PopulationRows& population : populations) population.weight = weight_of(population, data);
  }
  if (const double span = data.number(Role::time, data.size() - 1) - data.number(Role::time, 0);
      populations.size() > 1 &&
      static_cast<double>(populations.size()) * span / data.time_step() > limits::states) {
    throw InputError("data.where",
                     "{} over these times are more than {} sizes to estimate. Keep fewer, or fit each on its "
                     "own, as a batch.",
                     counted(populations.size(), "population"), limits::states);
  }
  return populations;
}

void set_aside_empty(std::vector<PopulationRows>& populations, const Dataset& data, bool needs_two_times,
                     Problems& remarks) {
  const Cells empty = empty_series(data);
  Cells lone;
  std::vector<PopulationRows> kept;
  for (const PopulationRows& population : populations) {
    if (contains(empty, population.label)) continue;
    std::set<double> times;
    for (const std::size_t i : population.rows) {
      if (!std::isnan(data.number(Role::count, i))) times.insert(data.number(Role::time, i));
    }
    if (needs_two_times && times.size() < 2) {
      lone.push_back(in_quotes(population.label));
    } else {
      kept.push_back(population);
    }
  }
  if (kept.empty()) return;
  populations = std::move(kept);
  if (!empty.empty()) remarks.push_back(empty_series_warning(empty));
  if (lone.empty()) return;
  remarks.warn("data.columns.population",
               "{} {} counted at one time only, and {} set aside, from the total too.", listed(lone, 5),
               lone.size() == 1 ? "was" : "were", lone.size() == 1 ? "is" : "are");
}

Timeline timeline_from(const Dataset& data, std::size_t first) {
  const std::size_t last = data.size() - 1;
  const double from = data.number(Role::time, first);
  const double to = data.number(Role::time, last);
  if ((to - from) / data.time_step() >= limits::time_steps) {
    throw InputError(
        {data.problem_at(last, Role::time,
                         fmt::format("the times run from {} to {}, which is more than {} steps. Check "
                                     "them, or set a longer step (--time-step).",
                                     from, to, limits::time_steps))});
  }
  Timeline timeline{{}, data.time_step(), {}};
  // A last count between two steps needs the later one too.
  const double beyond = data.has_times_between_steps() ? 0.44 : 0;
  for (std::int64_t t = 0; t <= std::llround((to - from) / timeline.step + beyond); ++t)
    timeline.times.push_back(rounded(from + static_cast<double>(t) * timeline.step, 13));
  timeline.harvest.assign(timeline.times.size(), no_value);
  return timeline;
}

std::size_t step_in(const Timeline& timeline, const Dataset& data, std::size_t row) {
  const std::int64_t step =
      std::llround((data.number(Role::time, row) - timeline.times.front()) / timeline.step);
  return static_cast<std::size_t>(std::clamp<std::int64_t>(step, 0, std::ssize(timeline.times) - 1));
}

std::optional<std::size_t> step_at(const Timeline& timeline, double time) {
  // A time in months or days is typed with a few decimals only.
  constexpr double tolerance = 0.1;
  const double steps = (time - timeline.times.front()) / timeline.step;
  const double nearest = std::round(steps);
  if (!(abs(steps - nearest) < tolerance) || nearest < 0 ||
      nearest >= static_cast<double>(timeline.times.size()))
    return std::nullopt;
  return static_cast<std::size_t>(nearest);
}

void check_population_name(const Dataset& data, const std::string& name, const std::string& place) {
  if (!data.has(Role::population))
    throw InputError(place, "names a population, but no column has that role.");
  if (contains(*find_named(data.table().columns, data.column_name(Role::population))->cells, name)) return;
  throw InputError(place, "the table has no population {}.{}", in_quotes(name),
                   suggestion(name, data.levels(Role::population)));
}

}  // namespace rookery
