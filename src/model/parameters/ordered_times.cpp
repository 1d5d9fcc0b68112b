#include "model/parameters/ordered_times.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "math/statistics.hpp"

namespace rookery {
namespace {

Curve chances_of(const std::variant<double, Prior>& time) {
  const auto* prior = std::get_if<Prior>(&time);
  if (prior == nullptr) return {{std::get<double>(time)}, {1}};
  const double first = prior->quantile(1e-12);
  const double span = prior->quantile(1 - 1e-12) - first;
  if (span > 1e6) throw std::domain_error("a change point's prior may span at most a million times.");
  Curve chances;
  for (int offset = 0; offset <= static_cast<int>(span); ++offset) {
    chances.x.push_back(first + offset);
    chances.y.push_back(exp(prior->log_density(first + offset)));
  }
  return chances;
}

}  // namespace

double log_probability_of_order(const std::vector<std::variant<double, Prior>>& times) {
  // For each value of the latest time, the probability of reaching it with all before it in order.
  Curve reached{{-infinity}, {1}};
  for (const auto& time : times) {
    Curve next = chances_of(time);
    double earlier = 0;
    std::size_t passed = 0;
    for (std::size_t i = 0; i < next.x.size(); ++i) {
      while (passed < reached.x.size() && reached.x[passed] < next.x[i]) earlier += reached.y[passed++];
      next.y[i] *= earlier;
    }
    reached = std::move(next);
  }
  const double result = log(sum(reached.y));
  if (!(result > -30))
    throw std::domain_error("each change point must be able to come after the one before it.");
  return result;
}

double log_probability_of_ascent(const std::vector<std::variant<double, Prior>>& values) {
  constexpr int cells = 1000;
  std::vector<double> edges;
  for (int i = 0; i <= cells; ++i) edges.push_back(static_cast<double>(i) / cells);
  for (const auto& value : values) {
    if (const auto* fixed = std::get_if<double>(&value)) edges.insert(edges.end(), 2, *fixed);
  }
  std::ranges::sort(edges);
  // At each edge, the probability that the values so far are in order and the latest is no greater.
  std::vector<double> reached(edges.size(), 1);
  double log_total = 0;
  for (const auto& value : values) {
    std::vector<double> next(edges.size());
    if (const auto* prior = std::get_if<Prior>(&value)) {
      double below = prior->cdf(0);
      for (std::size_t i = 1; i < edges.size(); ++i) {
        const double before = std::exchange(below, prior->cdf(edges[i]));
        next[i] = next[i - 1] + (below - before) * (reached[i - 1] + reached[i]) / 2;
      }
    } else {
      // Its edge is there twice at least, so that the step up has no width.
      const auto at = std::ranges::upper_bound(edges, std::get<double>(value)) - edges.begin() - 1;
      std::fill(next.begin() + at, next.end(), reached[static_cast<std::size_t>(at)]);
    }
    if (!(next.back() > 1e-200))
      throw std::domain_error("with these priors and values the survivals cannot be in order.");
    log_total += log(next.back());
    std::ranges::transform(next, reached.begin(),
                           [total = next.back()](double chance) { return chance / total; });
  }
  return log_total;
}

}  // namespace rookery
