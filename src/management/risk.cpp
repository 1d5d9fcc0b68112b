#include "management/risk.hpp"

#include <numeric>

namespace rookery {
namespace {

double lowest_projected(const Projection& projection, std::size_t path) {
  return std::ranges::min(projection.sizes.row(path).subspan(1));
}

}  // namespace

Risk risk_of(const Projection& projection) {
  const std::size_t paths = projection.sizes.rows();
  std::vector<double> minima(paths);
  std::vector<double> ratios(paths);
  for (std::size_t path = 0; path < paths; ++path) {
    const Values sizes = projection.sizes.row(path);
    minima[path] = lowest_projected(projection, path);
    ratios[path] = sizes.back() > 0 ? sizes.back() / sizes.front() : 0;
  }
  const auto years_until = [&](double probability) {
    if (std::isnan(projection.p_quasi_extinct.back())) return no_value;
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
                           mean(yields.at(nature)), median(finals.at(nature)),
                           std::isnan(managed.p_quasi_extinct.back()) ? no_value : mean(failures.at(nature))};
  }
  return outcomes;
}

}  // namespace rookery
