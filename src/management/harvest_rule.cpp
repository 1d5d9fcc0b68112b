#include "management/harvest_rule.hpp"

namespace rookery {
namespace {

/// Lognormal, with mean 1.
double error_factor(double sdlog, PathRandom& random, Purpose purpose, std::uint64_t index) {
  return sdlog == 0 ? 1 : exp(sdlog * (random.of(purpose, index).normal() - sdlog / 2));
}

}  // namespace

double rule_ramp(const HarvestRule& rule, double estimate) {
  if (estimate <= rule.limit) return 0;
  return estimate >= rule.trigger ? 1 : (estimate - rule.limit) / (rule.trigger - rule.limit);
}

double RuleState::take(int steps_since_first, PathRandom& random, std::uint64_t index) {
  if (steps_since_first % rule_.every == 0) {
    const Sizes then =
        seen_[seen_.size() - 1 - std::min(seen_.size() - 1, static_cast<std::size_t>(rule_.delay))];
    const double error = error_factor(survey_sdlog_, random, Purpose::survey, index);
    const double wanted = error * then.harvestable * rule_.rate * rule_ramp(rule_, error * then.all);
    const double reach = rule_.max_change && quota_ > 0 ? *rule_.max_change * quota_ : infinity;
    quota_ = std::clamp(wanted, quota_ - reach, quota_ + reach);
  }
  return quota_ * error_factor(take_sdlog_, random, Purpose::take, index);
}

}  // namespace rookery
