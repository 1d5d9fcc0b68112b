#include "management/decision.hpp"

#include <numeric>

#include "management/projection.hpp"

namespace rookery {

Decision decide(Values trends, const DecisionSettings& settings, double effective_draws) {
  const std::vector<Action>& actions = settings.actions;
  Decision decision;
  std::vector<double>& probabilities = decision.state_probabilities =
      std::vector<double>(settings.states.size());
  for (const double trend : trends) probabilities[class_of(trend, settings.trend_limits)] += 1;
  for (double& probability : probabilities) probability /= static_cast<double>(trends.size());
  const auto expectation = [&](const auto& of_state) {
    double total = 0;
    for (std::size_t s = 0; s < probabilities.size(); ++s) total += probabilities[s] * of_state(s);
    return total;
  };

  std::vector<double>& costs = decision.expected_costs;
  for (const Action& action : actions)
    costs.push_back(expectation([&](std::size_t s) { return action.costs[s]; }));
  std::vector<std::size_t> order(actions.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t a) { return costs[a]; });
  const std::size_t best = decision.best = order[0];
  decision.evpi = expectation([&](std::size_t s) {
    return actions[best].costs[s] -
           std::ranges::min_element(actions, {}, [&](const Action& a) { return a.costs[s]; })->costs[s];
  });

  decision.tipping_costs = Matrix(actions.size(), probabilities.size(), no_value);
  if (actions.size() < 2) return decision;
  const std::size_t second = order[1];
  const double lead = costs[second] - costs[best];
  const double variance = expectation(
      [&](std::size_t s) { return square(actions[second].costs[s] - actions[best].costs[s] - lead); });
  if (lead <= 2 * sqrt(variance / effective_draws)) decision.close_rival = second;
  for (std::size_t a = 0; a < actions.size(); ++a) {
    const double gap = costs[a == best ? second : best] - costs[a];
    for (std::size_t s = 0; s < probabilities.size(); ++s) {
      if (probabilities[s] > 0) decision.tipping_costs(a, s) = actions[a].costs[s] + gap / probabilities[s];
    }
  }
  return decision;
}

}  // namespace rookery
