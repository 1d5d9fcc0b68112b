#include "families/site_trend/site_model.hpp"

/// The further states that projections start from. They depend on all the sites, so they are worked out once
/// for each draw, and a simulator of one site need not visit the others.
namespace rookery::site_trend {
namespace {

constexpr std::size_t year_values = 4;
constexpr std::size_t group_values = 3;

}  // namespace

std::size_t SiteModel::projection_start_size() const {
  return (has_year_effects() ? year_values : 0) + (spec().damping ? group_values * visits_.group_count() : 0);
}

void SiteModel::write_projection_start(Values values, Values amplitudes, std::span<double> states) const {
  auto next = states.subspan(visits_.cells.size()).begin();
  if (has_year_effects()) {
    const YearsSoFar years = years_.so_far(year_spreads(values), amplitudes);
    next =
        std::ranges::copy(std::array{years.last, years.tilt, years.passing_mean, years.passing_sd}, next).out;
  }
  const std::optional<double> damping = spec().damping;
  if (!damping) return;
  const double today = visits_.offsets.back();
  const double since =
      visits_.change_offsets.empty() ? visits_.offsets[visits_.first_counted] : visits_.change_offsets.back();
  std::vector<std::vector<double>> log_sizes(visits_.group_count());
  std::vector<std::vector<double>> slopes(visits_.group_count());
  for (std::size_t site = 0; site < slots_.size(); ++site) {
    const SiteProcess process = slots_[site].process(values);
    log_sizes[visits_.group_of[site]].push_back(process.expected_level(today) +
                                                log(populations()[site].weight));
    slopes[visits_.group_of[site]].push_back(process.trend_at(today));
  }
  for (std::size_t g = 0; g < slopes.size(); ++g) {
    const GroupTrend trend = group_trend(log_sizes[g], slopes[g], today - since, *damping, timeline().step);
    next = std::ranges::copy(std::array{trend.slope, trend.centre, trend.spread}, next).out;
  }
}

YearsSoFar SiteModel::years_so_far(const Draw& draw) const {
  if (!has_year_effects()) return {};
  const Values own = draw.states.subspan(visits_.cells.size(), year_values);
  return {own[0], own[1], own[2], own[3]};
}

GroupTrend SiteModel::trend_of_group(const Draw& draw, std::size_t group) const {
  const Values own = draw.states.subspan(
      visits_.cells.size() + (has_year_effects() ? year_values : 0) + group * group_values, group_values);
  return {own[0], own[1], own[2]};
}

}  // namespace rookery::site_trend
