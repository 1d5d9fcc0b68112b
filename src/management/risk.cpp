#include "management/risk.hpp"

#include <numeric>

namespace rookery {
namespace {

double lowest_projected(const Projection& projection, std::size_t path) {
  return std::ranges::min(projection.sizes.row(path).subspan(1));
}

/// Bisects on one field of a scenario. A path that fails under a harvest is taken to fail under any larger,
/// so each round runs only the paths that are still undecided.
double largest_safe(const Posterior& posterior, const ProjectionPaths& projection_paths, double risk_limit,
                    double Scenario::*lever, double guess, double ceiling) {
  std::vector<double> sizes(projection_paths.populations() * projection_paths.steps());
  std::vector<double> takes(sizes.size());
  std::vector<double> watched(sizes.size());
  const Values own = Values(watched).subspan(posterior.part().value_or(0) * projection_paths.steps(),
                                             projection_paths.steps());
  const auto failing = [&](const std::vector<std::size_t>& paths, double level) {
    Scenario scenario{.name = "", .populations = {posterior.population()}};
    scenario.*lever = level;
    std::array<std::vector<std::size_t>, 2> survived_and_failed;
    for (const std::size_t path : paths) {
      projection_paths.run(path, scenario, {sizes, takes, posterior.part()}, watched);
      survived_and_failed.at(std::ranges::min(own) <= projection_paths.threshold() ? 1 : 0).push_back(path);
    }
    return survived_and_failed;
  };
  std::vector<std::size_t> undecided;
  const std::size_t stride = posterior.part() ? std::max<std::size_t>(1, projection_paths.paths() / 2000) : 1;
  for (std::size_t path = 0; path < projection_paths.paths(); path += stride) undecided.push_back(path);
  const auto allowed = static_cast<std::size_t>(risk_limit * static_cast<double>(undecided.size()));
  std::size_t failures = 0;
  Interval bracket{0, ceiling};
  for (int round = 0; round < 60 && bracket.upper - bracket.lower > 1e-3 * bracket.lower; ++round) {
    const double level = round < 2 ? round * guess : (bracket.lower + bracket.upper) / 2;
    auto [survived, failed] = failing(undecided, level);
    const bool safe = failures + failed.size() <= allowed;
    if (!safe && round == 0) return no_value;
    (safe ? bracket.lower : bracket.upper) = level;
    failures += safe ? failed.size() : 0;
    undecided = std::move(safe ? survived : failed);
  }
  // If nothing short of the ceiling was too risky, the projection is too short to set a limit.
  return bracket.upper == ceiling && lever == &Scenario::harvest ? infinity : bracket.lower;
}

}  // namespace

Risk risk_of(const Projection& projection) {
  const std::size_t paths = projection.sizes.rows();
  std::vector<double> minima(paths);
  std::vector<double> ratios(paths);
  for (std::size_t path = 0; path < paths; ++path) {
    const Values sizes = projection.sizes.row(path);
    minima[path] = lowest_projected(projection, path);
    ratios[path] = sizes.front() > 0 ? sizes.back() / sizes.front() : 0;
  }
  const auto years_until = [&](double probability) {
    const std::size_t t = class_of(probability, projection.p_quasi_extinct);
    return t < projection.times.size() ? projection.times[t] - projection.times.front() : no_value;
  };
  Risk risk{mean(projection.yields),
            projection.p_quasi_extinct.back(),
            years_until(0.05),
            years_until(0.5),
            mean(minima),
            {}};
  for (int twentieths = 0; twentieths <= 60; ++twentieths) {
    const double limit = twentieths / 20.0;
    risk.size_ratio.x.push_back(limit);
    risk.size_ratio.y.push_back(share(ratios, [&](double ratio) { return ratio <= limit; }));
  }
  return risk;
}

SafeHarvest safe_harvest(const Posterior& posterior, const ProjectionPaths& projection_paths,
                         double risk_limit) {
  std::vector<double> sizes(projection_paths.paths());
  for (std::size_t path = 0; path < sizes.size(); ++path)
    sizes[path] = posterior.size_of(projection_paths.start(path));
  // Without a threshold above 0 a share of the population can be taken for ever, so no rate is singled out.
  return {largest_safe(posterior, projection_paths, risk_limit, &Scenario::harvest, median(sizes) / 4,
                       64 * std::ranges::max(sizes)),
          projection_paths.threshold() > 0
              ? largest_safe(posterior, projection_paths, risk_limit, &Scenario::harvest_rate, 0.25, 1)
              : no_value};
}

SafeHarvest safe_for_each(const std::vector<SafeHarvest>& limits) {
  SafeHarvest total{no_value, 1};
  for (const auto& [take, rate] : limits) {
    if (!std::isnan(take)) total.take = std::fmax(total.take, 0) + take;
    total.rate = std::isnan(rate + total.rate) ? no_value : std::min(rate, total.rate);
  }
  return total;
}

std::array<Outcome, 3> outcomes_by_nature(const Projection& managed, const Projection& unharvested) {
  const std::size_t paths = managed.sizes.rows();
  std::vector<std::size_t> order(paths);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t path) { return unharvested.sizes.row(path).back(); });
  std::array<std::vector<double>, 3> yields;
  std::array<std::vector<double>, 3> finals;
  std::array<std::vector<double>, 3> failures;
  for (std::size_t rank = 0; rank < paths; ++rank) {
    const std::size_t nature =
        class_of((static_cast<double>(rank) + 0.5) / static_cast<double>(paths), nature_limits);
    yields.at(nature).push_back(managed.yields[order[rank]]);
    finals.at(nature).push_back(managed.sizes.row(order[rank]).back());
    failures.at(nature).push_back(managed.crossings[order[rank]] < managed.times.size() ? 1 : 0);
  }
  std::array<Outcome, 3> outcomes;
  for (std::size_t nature = 0; nature < outcomes.size(); ++nature) {
    outcomes.at(nature) = {static_cast<double>(yields.at(nature).size()) / static_cast<double>(paths),
                           mean(yields.at(nature)), median(finals.at(nature)), mean(failures.at(nature))};
  }
  return outcomes;
}

}  // namespace rookery
