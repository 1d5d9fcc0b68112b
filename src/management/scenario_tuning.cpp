#include "management/scenario_tuning.hpp"

#include "base/text.hpp"

namespace rookery {

TunedScenario tune_scenario(const ProjectionContext& context, const Scenario& scenario,
                            const std::vector<Limit>& limits, const Control& control) {
  using enum TunedScenario::Ending;
  constexpr double stride = 4;
  constexpr int most_rounds = 24;
  TunedScenario tuned{scenario, scenario, limits};
  const TunedNumber which = scenario.tune.value().number;
  double& number = *tuned.found.number(which);
  const double given = number;
  const bool wants_long_term = std::ranges::any_of(
      limits, [](const Limit& own) { return own.of >= Performance::p_quasi_extinct_long; });
  const auto is_kept_at = [&](double value) {
    number = value;
    const Consequences consequences = consequences_of(context, tuned.found, wants_long_term, control.threads);
    return std::ranges::all_of(limits,
                               [&](const Limit& own) { return own.is_kept_by(consequences[own.of]); });
  };
  const auto finish = [&](double value, TunedScenario::Ending ending) {
    number = value;
    tuned.ending = ending;
    return tuned;
  };
  // More harvest breaks limits, and more release mends them.
  const bool is_release = which == TunedNumber::released;
  const auto is_past_turn = [&](double value) { return is_kept_at(value) == is_release; };
  if (is_past_turn(0)) return finish(0, is_release ? always_kept : never_kept);

  const bool is_rate = which == TunedNumber::harvest_rate || which == TunedNumber::rule_rate;
  const double size =
      std::max(context.unmanaged.back().projection.bands.front().q50, is_release ? 10.0 : 1e-9);
  const double greatest = is_rate ? 1 : rounded(stride * stride * size, 3);
  const bool is_whole = is_release && context.paths.settings().projection.value().demographic;
  const auto on_grid = [&](double value) {
    return is_whole ? std::ceil(rounded(value, 3)) : rounded(value, 3);
  };
  Interval bracket{0, on_grid((is_rate ? 1 : size) / (stride * stride))};
  for (; !is_past_turn(bracket.upper);
       bracket = {bracket.upper, std::min(on_grid(stride * bracket.upper), greatest)}) {
    if (bracket.upper >= greatest || control.stop.stop_requested())
      return finish(is_release ? given : greatest, is_release ? never_kept : always_kept);
  }
  for (int round = 0; round < most_rounds && !control.stop.stop_requested(); ++round) {
    const double middle = on_grid((bracket.lower + bracket.upper) / 2);
    if (!bracket.surrounds(middle)) break;
    (is_past_turn(middle) ? bracket.upper : bracket.lower) = middle;
  }
  return finish(is_release ? bracket.upper : bracket.lower, just_kept);
}

}  // namespace rookery
