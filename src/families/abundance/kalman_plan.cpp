#include "families/abundance/layout.hpp"

namespace rookery::abundance {
namespace {

bool is_linear(const Layout& layout) {
  const ErrorStructure& errors = layout.errors();
  if (!errors.observation.is_lognormal() || !errors.process.is_lognormal() || errors.catastrophes ||
      !layout.is_filterable())
    return false;
  for (std::size_t p = 0; p < layout.counts.size(); ++p) {
    const GrowthLayout& growth = layout.process.populations[p];
    const Values harvests = layout.counts[p].series.timeline.harvest;
    if (!growth.law->is_log_linear || (growth.lag > 1 && growth.law->has_capacity()) ||
        std::ranges::any_of(harvests.first(harvests.size() - 1), [](double take) { return take > 0; }))
      return false;
  }
  return true;
}

/// A prior is told to be lognormal by its quantiles, so that any way of stating one counts.
std::optional<IntegratedParameter> if_lognormal(const ParameterTable& table, Slot slot) {
  const Prior* prior = slot ? table.prior_of(*slot) : nullptr;
  if (prior == nullptr || prior->support() != positive) return std::nullopt;
  const auto log_at = [&](double score) { return log(prior->quantile(normal_cdf(score))); };
  const IntegratedParameter found{*slot, log_at(0), log_at(1) - log_at(0)};
  const auto fits = [&](double score) {
    return abs(log_at(score) - found.meanlog - score * found.sdlog) < 1e-7 * found.sdlog;
  };
  return std::ranges::all_of(std::array{-4.0, -2.0, 4.0}, fits) ? std::optional(found) : std::nullopt;
}

/// About how many operations one pass takes if populations with a common factor are filtered together.
double joint_cost(const Layout& layout, const std::vector<std::vector<KalmanLayout::Member>>& groups) {
  double cost = 0;
  for (const auto& group : groups) {
    double elements = 0;
    double readings = 0;
    for (const KalmanLayout::Member& member : group) {
      const DependenceLayout& own = layout.process.populations[member.population].dependence;
      elements +=
          1 + (own.moves_capacity() ? 1 : 0) + (own.has_trend() ? 1 : 0) + (own.is_autocorrelated() ? 1 : 0);
      readings += static_cast<double>(layout.counts[member.population].series.counts.size());
    }
    cost += square(elements) * (readings + 4 * static_cast<double>(layout.counts.front().series.steps()));
  }
  return cost;
}

void form_groups(const Layout& layout, const std::vector<KalmanLayout::Member>& members, KalmanLayout& plan) {
  constexpr double greatest_joint_cost = 60'000;
  const FactorPattern& pattern = layout.process.factors;
  if (pattern.count > 0) {
    plan.groups.resize(pattern.count);
    for (const KalmanLayout::Member& member : members)
      plan.groups[pattern.factors_of[member.population].front()].push_back(member);
    std::erase_if(plan.groups, [](const auto& group) { return group.empty(); });
    plan.has_latent_factors = joint_cost(layout, plan.groups) > greatest_joint_cost;
  }
  if (pattern.count == 0 || plan.has_latent_factors)
    plan.groups = mapped(members, [](const KalmanLayout::Member& member) { return std::vector{member}; });
}

}  // namespace

std::optional<KalmanLayout> plan_kalman_filter(const Layout& layout, ParameterTable& table) {
  if (!is_linear(layout)) return std::nullopt;
  const std::vector<GrowthLayout>& all = layout.process.populations;
  ParameterTable rest = table;
  const auto take = [&](Slot slot) {
    const std::optional<IntegratedParameter> found = if_lognormal(rest, slot);
    return found && rest.hand_over(found->slot) ? found : std::nullopt;
  };
  std::vector<KalmanLayout::Member> members;
  for (const GrowthLayout& own : all) {
    KalmanLayout::Member& member = members.emplace_back(KalmanLayout::Member{members.size()});
    if (own.first_size && std::ranges::count(all, own.first_size, &GrowthLayout::first_size) == 1) {
      member.first_size = take(own.first_size);
      // Left among the parameters it would have a funnel, which the smoother avoids.
      if (!member.first_size && !layout.process.has_dependence() && rest.hand_over(*own.first_size))
        return std::nullopt;
    }
    const auto is_the_same = [&](const Slot& slot) { return slot == own.capacity.front(); };
    const auto shares_it = [&](const GrowthLayout& other) {
      return std::ranges::any_of(other.capacity, is_the_same);
    };
    if (own.dependence.moves_capacity() && !own.depletion && std::ranges::all_of(own.capacity, is_the_same) &&
        std::ranges::count_if(all, shares_it) == 1)
      member.capacity = take(own.capacity.front());
  }
  if (rest.coordinates() == rest.discrete_coordinates()) return std::nullopt;
  table = std::move(rest);
  KalmanLayout plan;
  form_groups(layout, members, plan);
  return plan;
}

}  // namespace rookery::abundance
