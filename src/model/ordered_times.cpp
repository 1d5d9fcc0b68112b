#include "model/ordered_times.hpp"

#include <stdexcept>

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

}  // namespace rookery
