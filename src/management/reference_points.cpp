#include "management/reference_points.hpp"

namespace rookery {
namespace {

struct Productive {
  Production production;
  std::vector<double> states;
  /// Empty if no harvest is recorded.
  std::vector<double> harvestable{};
};

ReferencePoints reference_points_of(const std::vector<Productive>& draws, const Timeline& timeline) {
  const auto size_ratios = [&](std::size_t t) {
    return mapped(draws, [&](const Productive& d) { return d.states[t] / d.production.size_at_msy; });
  };
  const auto harvest_ratios = [&](std::size_t t) {
    return mapped(draws, [&](const Productive& d) {
      return d.harvestable.empty() ? no_value
                                   : timeline.harvest[t] / d.harvestable[t] / d.production.rate_at_msy();
    });
  };
  const std::size_t now = timeline.times.size() - 1;
  std::size_t last_harvest = now;
  while (last_harvest > 0 && std::isnan(timeline.harvest[last_harvest])) --last_harvest;

  ReferencePoints points;
  points.msy = band_of(mapped(draws, [](const Productive& d) { return d.production.msy; }));
  points.capacity = band_of(mapped(draws, [](const Productive& d) { return d.production.capacity; }));
  points.size_at_msy = band_of(mapped(draws, [](const Productive& d) { return d.production.size_at_msy; }));
  points.harvest_rate_at_msy =
      band_of(mapped(draws, [](const Productive& d) { return d.production.rate_at_msy(); }));
  points.depletion =
      band_of(mapped(draws, [](const Productive& d) { return d.states.back() / d.production.capacity; }));
  points.size_ratio = band_of(size_ratios(now));
  points.harvest_ratio = band_of(harvest_ratios(last_harvest));
  points.p_above_mnpl = share(size_ratios(now), [](double ratio) { return ratio > 1; });
  for (std::size_t t = 0; t <= now; ++t)
    points.history.push_back({timeline.times[t], median(size_ratios(t)), median(harvest_ratios(t))});
  const std::vector<double> sizes = size_ratios(last_harvest);
  const std::vector<double> harvests = harvest_ratios(last_harvest);
  if (!std::isnan(timeline.harvest[last_harvest]))
    points.p_overfishing = share(harvests, [](double ratio) { return ratio > 1; });
  for (std::size_t i = 0; i < draws.size(); i += draws.size() / 1000 + 1)
    points.cloud.push_back({timeline.times[last_harvest], sizes[i], harvests[i]});
  return points;
}

/// Without density dependence the fitted rate is the current trend, which says little of the greatest.
std::vector<double> greatest_rates(const std::vector<Production>& productions) {
  std::vector<double> rates;
  for (const Production& own : productions) {
    if (!std::isnan(own.capacity + own.max_growth_rate)) rates.push_back(own.max_growth_rate);
  }
  return rates;
}

/// The data set a rate if they at least halve the prior's 80% interval, and leave it narrower than the
/// median. A rate that the project fixes is taken as it is.
bool is_set_by_data(Values posterior, Values prior) {
  const auto width = [](Values rates) { return quantile(rates, 0.9) - quantile(rates, 0.1); };
  constexpr double no_width = 1e-6;
  return width(posterior) <= no_width * median(posterior) ||
         (!prior.empty() && width(posterior) <= std::min(width(prior) / 2, median(posterior)));
}

/// For each part, at that many draws from the priors or at the examined paths.
std::vector<std::vector<Production>> productions_by_part(const ProjectionPaths& paths,
                                                         std::size_t from_priors = 0) {
  std::vector<std::vector<Production>> productions(paths.whole().leading_model().parts().size());
  Random random(paths.settings().seed, Stream::priors);
  std::vector<double> parameters;
  for (std::size_t k = 0; k < (from_priors > 0 ? from_priors : paths.examined()); ++k) {
    auto [model, draw] =
        from_priors > 0 ? paths.whole().pick(k, from_priors) : paths.start(k * paths.stride());
    if (from_priors > 0) {
      parameters.resize(draw.parameters.size());
      model.parameters().draw_reported(random, parameters);
      draw.parameters = parameters;
    }
    const std::vector<Production> own = model.productions(draw);
    for (std::size_t j = 0; j < productions.size(); ++j)
      productions[j].push_back(j < own.size() ? own[j] : model.sum_of(own));
  }
  return productions;
}

Productivity productivity_from(const Posterior& part, const ProjectionPaths& paths,
                               const std::vector<Production>& productions) {
  const Timeline& timeline = part.timeline();
  const bool is_harvested =
      std::ranges::any_of(timeline.harvest, [](double take) { return !std::isnan(take); });
  std::vector<Productive> productive;
  std::vector<double> sizes;
  for (std::size_t k = 0; k < productions.size(); ++k) {
    const Posterior::Pick picked = paths.start(k * paths.stride());
    sizes.push_back(part.size_of(picked));
    if (std::isnan(productions[k].msy)) continue;
    Productive& own =
        productive.emplace_back(Productive{productions[k], std::vector<double>(timeline.times.size())});
    picked.model.history(picked.draw.states, part.part(), own.states);
    own.harvestable.resize(is_harvested ? own.states.size() : 0);
    if (is_harvested)
      picked.model.class_history(picked.draw, ClassGroup::harvested, part.part(), own.harvestable);
  }
  Productivity result;
  if (!productive.empty()) result = {reference_points_of(productive, timeline), {}, productions};
  result.reference.share = static_cast<double>(productive.size()) / static_cast<double>(productions.size());
  result.removal.n_min = quantile(sizes, 0.2);
  return result;
}

}  // namespace

std::vector<Productivity> productivity_of(const ProjectionPaths& paths) {
  constexpr std::size_t prior_draws = 300;
  const AdviceSettings& advice = paths.settings().advice;
  const std::vector<Posterior> parts = paths.whole().parts();
  const std::vector<std::vector<Production>> productions = productions_by_part(paths);
  std::vector<std::vector<Production>> before_data;
  std::vector<Productivity> results(parts.size());
  double removals = 0;
  for (std::size_t j = 0; j < parts.size(); ++j) {
    results[j] = productivity_from(parts[j], paths, productions[j]);
    Removal& removal = results[j].removal;
    removal.r_max = advice.r_max.value_or(no_value);
    if (const std::vector<double> rates = greatest_rates(productions[j]);
        !advice.r_max && 2 * rates.size() >= productions[j].size()) {
      if (before_data.empty()) before_data = productions_by_part(paths, prior_draws);
      removal.is_r_max_vague = !is_set_by_data(rates, greatest_rates(before_data[j]));
      if (!removal.is_r_max_vague) removal.r_max = std::pow(1 + median(rates), 1 / paths.step()) - 1;
    }
    if (removal.r_max > 0) removal.pbr = removal.n_min * removal.r_max / 2 * advice.recovery_factor;
    if (parts[j].is_sum()) removal.pbr = removals;
    removals += removal.pbr * (parts[j].part() ? paths.whole().leading_model().populations()[j].weight : 1);
  }
  return results;
}

}  // namespace rookery
