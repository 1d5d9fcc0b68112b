#include "project/scenario.hpp"

namespace rookery {
namespace {

bool is_rule(const Measure& measure) { return std::holds_alternative<HarvestRule>(measure.what); }

}  // namespace

Scenario Scenario::unharvested() const {
  Scenario other{.name = "", .measures = measures};
  std::erase_if(other.measures, is_rule);
  return other;
}

bool Scenario::takes_anything() const {
  return harvest > 0 || harvest_rate > 0 || recent_harvest > 0 ||
         std::ranges::any_of(schedule, [](double take) { return take > 0; }) ||
         std::ranges::any_of(measures, is_rule) || (tune && tune->number != TunedNumber::released);
}

std::size_t Scenario::last_arrival(std::size_t steps, const std::string& population) const {
  std::size_t last = 0;
  for (const Measure& own : measures) {
    const auto* move = std::get_if<Translocation>(&own.what);
    const bool is_named =
        population.empty() || own.populations.empty() || std::ranges::count(own.populations, population) > 0;
    if (move != nullptr ? move->target == population : std::holds_alternative<Release>(own.what) && is_named)
      last = std::max(last, own.until ? std::min(steps, static_cast<std::size_t>(*own.until)) : steps);
  }
  return last;
}

double* Scenario::number(TunedNumber which) {
  if (which == TunedNumber::harvest) return &harvest;
  if (which == TunedNumber::harvest_rate) return &harvest_rate;
  for (Measure& measure : measures) {
    if (auto* rule = std::get_if<HarvestRule>(&measure.what);
        rule != nullptr && which == TunedNumber::rule_rate)
      return &rule->rate;
    if (auto* freed = std::get_if<Release>(&measure.what); freed != nullptr && which == TunedNumber::released)
      return &freed->number;
  }
  return nullptr;
}

}  // namespace rookery
