#include "families/site_trend/indices.hpp"

#include "families/site_trend/site_model.hpp"

namespace rookery {
namespace {

using site_trend::SiteModel;
using site_trend::Visits;
using StepRange = std::pair<std::size_t, std::size_t>;

const Visits& visits_of(const Posterior::Member& member) {
  return dynamic_cast<const SiteModel&>(*member.fit->model).visits();
}

/// For all the sites and then for each group, with a row for each draw.
std::vector<Matrix> total_draws(const Posterior& posterior, const Visits& grouped,
                                const Conditions& conditions, std::size_t count) {
  std::vector<Matrix> totals(1 + grouped.groups.size(), Matrix(count, grouped.steps()));
  for (std::size_t i = 0; i < count; ++i) {
    const Posterior::Pick pick = posterior.pick(i, count);
    const auto& model = dynamic_cast<const SiteModel&>(pick.model);
    const std::vector<double> values = model.parameters().expanded(pick.draw.parameters);
    for (std::size_t site = 0; site < model.populations().size(); ++site) {
      double effect = 0;
      for (std::size_t c = 0; c < model.visits().covariates.size(); ++c)
        effect += model.effect(values, site, c, conditions.at(model.visits().covariates[c].spec.column));
      const Values states = model.populations()[site].among(pick.draw.states);
      for (std::size_t t = 0; t < states.size(); ++t) {
        const double size = model.populations()[site].weight * viable(exp(effect) * states[t]);
        totals[0](i, t) += size;
        if (!grouped.groups.empty()) totals[1 + grouped.group_of[site]](i, t) += size;
      }
    }
  }
  return totals;
}

std::vector<StepRange> trend_windows(const Posterior& posterior, const TrendSettings& settings) {
  const Visits& visits = visits_of(posterior.members().front());
  const StepRange whole{visits.first_counted, visits.last_counted};
  std::vector<StepRange> windows;
  const auto add = [&](StepRange window) {
    if (window.first < window.second && !contains(windows, window)) windows.push_back(window);
  };
  if (const auto chosen = chosen_steps(settings, visits.timeline, whole)) add(*chosen);
  add(whole);
  const auto ten_years = static_cast<std::size_t>(std::llround(10 / visits.timeline.step));
  if (whole.first + ten_years < whole.second) add({whole.second - ten_years, whole.second});
  for (const Posterior::Member& member : posterior.members()) {
    std::size_t from = whole.first;
    for (const std::size_t change : visits_of(member).change_steps)
      add({std::exchange(from, change), change});
    add({from, whole.second});
  }
  return windows;
}

}  // namespace

SiteIndices site_indices(const Posterior& posterior, const Conditions& conditions,
                         const TrendSettings& settings, std::size_t count) {
  const auto with_groups = std::ranges::find_if(
      posterior.members(), [](const Posterior::Member& member) { return !visits_of(member).groups.empty(); });
  const Visits& visits =
      visits_of(with_groups == posterior.members().end() ? posterior.members().front() : *with_groups);
  const Timeline& timeline = visits.timeline;
  const std::size_t base = step_at(timeline, settings.base.value_or(no_value)).value_or(visits.first_counted);
  const std::vector<StepRange> windows = trend_windows(posterior, settings);
  constexpr std::size_t most_values = 20'000'000;
  count = std::min(count,
                   std::max<std::size_t>(100, most_values / ((1 + visits.groups.size()) * visits.steps())));
  SiteIndices indices{timeline.times[base], {}};
  for (Matrix& totals : total_draws(posterior, visits, conditions, count)) {
    const std::size_t g = indices.groups.size();
    SiteIndex& own = indices.groups.emplace_back();
    own.group = g == 0 ? "" : visits.groups[g - 1];
    own.sites =
        g == 0 ? visits.sites.size() : static_cast<std::size_t>(std::ranges::count(visits.group_of, g - 1));
    for (std::size_t t = 0; t < totals.columns(); ++t) own.totals.push_back(band_of(totals.column(t)));
    for (double& total : totals.values()) total = log_size(total);
    own.index = index_of(totals, base, timeline.step);
    for (const auto& [first, last] : windows)
      own.trends.push_back(line_through(totals, timeline.times, first, last));
  }
  return indices;
}

}  // namespace rookery
