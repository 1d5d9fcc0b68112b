#pragma once

#include "families/structured/process.hpp"

/// Hidden quantities as functions of standard normal scores, so that the scores' density is their whole
/// prior.
namespace rookery::structured {

/// A penalty of weight × difference² is a normal with this SD.
template <class T>
T spread_of_weight(const T& weight) {
  return 1 / sqrt(2 * weight);
}

/// Each value goes on from those before it so that the difference of the schedule's order is normal. The
/// first few, which have too few before them, set the slope and the bend under wide priors. If the schedule
/// is monotone, each normal is cut off at the value before.
template <class T>
void fill_schedule(Rate rate, const RatePlan& plan, std::span<const T> values, std::span<const T> scores,
                   std::span<T> hidden) {
  const auto order = static_cast<std::size_t>(plan.schedule.order);
  const auto span = static_cast<double>(plan.classes.size() - 1);
  const T penalised = spread_of_weight(plan.weight.in(values));
  T level = linked(rate, plan.parameters[plan.classes.front()].in(values));
  T slope = 0;
  T bend = 0;
  for (std::size_t k = 1; k < plan.classes.size(); ++k) {
    const std::size_t at = plan.first_hidden + k - 1;
    const T spread =
        k < order ? T(2 * static_cast<double>(k) / std::pow(span, static_cast<double>(k))) : penalised;
    const T expected = order == 1 ? T(0) : (order == 2 ? slope : slope + bend);
    T score = scores[at];
    if (plan.schedule.monotone) {
      const double sign = plan.schedule.monotone == Monotone::rising ? 1 : -1;
      score = -sign * inverse_log_normal_cdf(log_normal_cdf(sign * expected / spread) +
                                             log_normal_cdf(-sign * score));
    }
    const T step = expected + spread * score;
    bend = k > 1 ? step - slope : T(0);
    slope = step;
    hidden[at] = level = level + step;
  }
}

/// All but the process multipliers, which are placed near the counts as the population goes along.
template <class T>
void fill_hidden(const Design& design, const Process<T>& process, std::span<const T> scores,
                 std::span<T> hidden) {
  for (const auto& rate : names_of(Rate{})) {
    if (design.rates[rate.value].is_smooth())
      fill_schedule(rate.value, design.rates[rate.value], process.values(0), scores, hidden);
  }
  for (const InfluencePlan& plan : design.influences) {
    T score = 0;
    for (std::size_t t = 0; plan.spec.kind == InfluenceKind::random && t < design.steps(); ++t) {
      const std::size_t of_leader =
          plan.correlation ? design.influences[plan.leader].first_hidden : plan.first_hidden;
      score = plan.yearly_score(process.values(t), scores[plan.first_hidden + t], scores[of_leader + t],
                                t > 0 ? &score : nullptr);
      hidden[plan.first_hidden + t] = plan.size.in(process.values(t)) * score;
    }
  }
  for (std::size_t at = design.layout.chances; at < design.layout.first_numbers; ++at)
    hidden[at] = scores[at];
  for (std::size_t at = design.layout.first_numbers; at < design.layout.log_multipliers; ++at)
    hidden[at] = spread_of_weight(design.first_weight.in(process.values(0))) * scores[at];
}

}  // namespace rookery::structured
