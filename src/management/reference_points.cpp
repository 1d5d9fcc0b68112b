#include "management/reference_points.hpp"

namespace rookery {
namespace {

struct Productive {
  Production production;
  std::vector<double> states;
};

ReferencePoints reference_points_of(const std::vector<Productive>& draws, const Timeline& timeline) {
  const auto size_ratios = [&](std::size_t t) {
    return mapped(draws, [&](const Productive& d) { return d.states[t] / d.production.size_at_msy; });
  };
  const auto harvest_ratios = [&](std::size_t t) {
    return mapped(draws, [&](const Productive& d) {
      return timeline.harvest[t] / d.states[t] * d.production.size_at_msy / d.production.msy;
    });
  };
  const std::size_t now = timeline.times.size() - 1;
  std::size_t last_harvest = now;
  while (last_harvest > 0 && std::isnan(timeline.harvest[last_harvest])) --last_harvest;

  ReferencePoints points;
  points.msy = band_of(mapped(draws, [](const Productive& d) { return d.production.msy; }));
  points.size_at_msy = band_of(mapped(draws, [](const Productive& d) { return d.production.size_at_msy; }));
  points.harvest_rate_at_msy =
      band_of(mapped(draws, [](const Productive& d) { return d.production.msy / d.production.size_at_msy; }));
  points.depletion =
      band_of(mapped(draws, [](const Productive& d) { return d.states.back() / d.production.capacity; }));
  points.size_ratio = band_of(size_ratios(now));
  points.harvest_ratio = band_of(harvest_ratios(last_harvest));
  points.p_above_mnpl = share(size_ratios(now), [](double ratio) { return ratio > 1; });
  for (std::size_t t = 0; t <= now; ++t)
    points.history.push_back({timeline.times[t], median(size_ratios(t)), median(harvest_ratios(t))});
  const std::vector<double> sizes = size_ratios(last_harvest);
  const std::vector<double> harvests = harvest_ratios(last_harvest);
  for (std::size_t i = 0; i < draws.size(); i += draws.size() / 1000 + 1)
    points.cloud.push_back({timeline.times[last_harvest], sizes[i], harvests[i]});
  return points;
}

/// `productions` holds the posterior's at each of that many picks.
Productivity productivity_from(const Posterior& posterior, const std::vector<Production>& productions,
                               const AdviceSettings& settings) {
  const std::size_t count = productions.size();
  std::vector<Productive> productive;
  std::vector<double> sizes;
  std::vector<double> growth_rates;
  for (std::size_t i = 0; i < count; ++i) {
    const Posterior::Pick picked = posterior.pick(i, count);
    const Production& production = productions[i];
    sizes.push_back(posterior.size_of(picked));
    if (!std::isnan(production.msy)) {
      productive.push_back({production, std::vector<double>(posterior.timeline().times.size())});
      picked.model.history(picked.draw.states, posterior.part(), productive.back().states);
    }
    // Without density dependence the fitted rate is the current trend, which says little of the greatest.
    if (!std::isnan(production.capacity + production.max_growth_rate))
      growth_rates.push_back(production.max_growth_rate);
  }
  Productivity result;
  if (!productive.empty()) result.reference = reference_points_of(productive, posterior.timeline());
  result.reference.share = static_cast<double>(productive.size()) / static_cast<double>(count);
  Removal& removal = result.removal;
  removal.n_min = quantile(sizes, 0.2);
  removal.r_max = settings.r_max.value_or(2 * growth_rates.size() >= count ? median(growth_rates) : no_value);
  if (removal.r_max > 0) removal.pbr = removal.n_min * removal.r_max / 2 * settings.recovery_factor;
  return result;
}

}  // namespace

std::vector<Productivity> productivity_of(const Posterior& whole, const AdviceSettings& settings) {
  const std::size_t count = std::min<std::size_t>(whole.most_draws(), whole.is_sum() ? 2000 : 4000);
  const std::vector<Posterior> parts = whole.parts();
  std::vector<std::vector<Production>> productions(parts.size());
  for (std::size_t i = 0; i < count; ++i) {
    const auto [model, draw] = whole.pick(i, count);
    const std::vector<Production> own = model.productions(draw);
    for (std::size_t k = 0; k < parts.size(); ++k)
      productions[k].push_back(k < own.size() ? own[k] : model.sum_of(own));
  }
  std::vector<Productivity> results(parts.size());
  double removals = 0;
  for (std::size_t k = 0; k < parts.size(); ++k) {
    results[k] = productivity_from(parts[k], productions[k], settings);
    if (parts[k].is_sum()) results[k].removal.pbr = removals;
    removals += results[k].removal.pbr;
  }
  return results;
}

}  // namespace rookery
