#include "families/site_trend/site_parameters.hpp"

#include "base/text.hpp"

namespace rookery::site_trend {
namespace {

std::string for_covariate(std::string_view name, const Covariate& covariate) {
  return fmt::format("{}[{}]", name, covariate.spec.column);
}

std::string name_of_group_slope(const Visits& visits, std::size_t group) {
  return fmt::format("group_slope[{}]", visits.groups[group]);
}

std::string name_of_slope_change(const Visits& visits, std::size_t step) {
  return fmt::format("slope_change[{}]", time_text(visits.timeline.times[step]));
}

/// Those that belong to no one site.
void add_shared_parameters(const SiteTrendSpec& spec, const Visits& visits,
                           std::vector<ParameterInfo>& infos) {
  for (std::size_t group = 1; group < visits.groups.size(); ++group) {
    infos.push_back(
        {name_of_group_slope(visits, group), "Extra trend in " + visits.groups[group],
         fmt::format("How much higher the slopes are in this group than in {}.", visits.groups.front()),
         any_number, prior_spec("normal", {0, rounded(0.15 / visits.timeline.step, 3)})});
  }
  if (spec.slope_by_size.value_or(false)) {
    infos.push_back({"size_slope", "Extra trend of larger sites",
                     "How much higher the slope is at a site that is e (2.7) times as large.", any_number,
                     prior_spec("normal", {0, rounded(0.1 / visits.timeline.step, 3)})});
  }
  if (spec.serial_correlation.value_or(false)) {
    infos.push_back({"rho_year", "Serial correlation",
                     "The share of a site's departure from its trend that is still there a step later.",
                     unit_interval, prior_spec("beta", {2, 2})});
  }
  if (!spec.year_effects.value_or(false)) return;
  infos.push_back({"sigma_passing", "Good and bad years that pass",
                   "How far a year lifts or lowers all the sites together, for that year only.", positive,
                   prior_spec("half_normal", {0.3}), true});
  infos.push_back({"sigma_lasting", "Good and bad years that last",
                   "How far a year lifts or lowers all the sites together, from then on.", positive,
                   prior_spec("half_normal", {rounded(0.2 * sqrt(visits.timeline.step), 3)}), true});
}

double log_mean_count(std::span<const Observation> counts) {
  double total = 0.5;
  for (const Observation& count : counts) total += count.value;
  return log(total / std::max(1.0, static_cast<double>(counts.size())));
}

}  // namespace

std::vector<ParameterInfo> site_parameters(const SiteTrendSpec& spec, const Visits& visits) {
  std::vector<ParameterInfo> infos;
  const auto add_each = [&](ParameterInfo info, bool by_site, const auto& default_at) {
    std::vector<Use> uses;
    for (std::size_t site = 0; site < visits.sites.size(); ++site)
      uses.push_back({visits.sites[site].rows, default_at(site)});
    set_uses(info, std::move(uses));
    // Two sites say too little of how sites vary.
    info.usually_random = by_site && visits.sites.size() > 2;
    infos.push_back(by_site && visits.sites.size() > 1 ? for_each_population(std::move(info))
                                                       : std::move(info));
  };
  const auto add = [&](const ParameterInfo& info, bool by_site) {
    add_each(info, by_site, [&](std::size_t /*site*/) { return info.default_prior; });
  };
  const auto about_zero = [](double sd) { return prior_spec("normal", {0, rounded(sd, 3)}); };
  const double reach = std::max(visits.timeline.step, (visits.offsets.back() - visits.offsets.front()) / 2);

  add_each(
      {"intercept", "Log abundance", "The log of the count expected at the reference time.", any_number, {}},
      true, [&](std::size_t site) {
        return prior_spec("normal", {std::round(100 * log_mean_count(visits.counts_of(site))) / 100, 2});
      });
  add({"slope", "Trend", "The change in the log abundance in a year; −0.05 is a fall of about 5%.",
       any_number, about_zero(0.3 / visits.timeline.step)},
      true);
  if (spec.quadratic) {
    add({"quadratic", "Bend of the trend",
         "Above 0 if a decline is bottoming out, or a rise is gathering pace.", any_number,
         about_zero(1 / square(reach))},
        true);
  }
  for (const std::size_t step : visits.change_steps) {
    add({name_of_slope_change(visits, step), "Change of trend in " + time_text(visits.timeline.times[step]),
         "What is added to the slope from that time on.", any_number, about_zero(0.3 / visits.timeline.step)},
        false);
  }
  add_shared_parameters(spec, visits, infos);
  add({"sigma_year", "Year-to-year variation",
       "How far a site's level strays from its trend in any one year.", positive,
       prior_spec("half_normal", {1}), true},
      false);
  const bool has_replicates =
      std::ranges::any_of(visits.cells, [](const Cell& cell) { return cell.end > cell.first + 1; });
  add({"sigma_count", "Overdispersion",
       "How much more counts vary than Poisson's. With one count a site and year it cannot be told from the "
       "year-to-year variation, and is 0 unless you say otherwise.",
       positive, lognormal_around(0.5, 1), true, has_replicates ? std::nullopt : std::optional(0.0)},
      has_replicates);
  for (const Covariate& covariate : visits.covariates) {
    const std::string& name = covariate.spec.column;
    // A covariate of the site itself can be told from its intercept only if its effect is shared.
    const bool by_site = covariate.varies_within_sites;
    add({for_covariate("beta", covariate), "Effect of " + name,
         "The slope of the log count along the scaled covariate, at its centre.", any_number,
         about_zero(0.5 / covariate.spread)},
        by_site);
    if (covariate.spec.shape != CovariateShape::peak) continue;
    add({for_covariate("curve", covariate), "Sharpness of the peak in " + name,
         "How fast the log count falls away on either side of its peak.", positive,
         lognormal_around(0.05 / square(covariate.spread), 1.2)},
        by_site);
    if (!covariate.spec.drift) continue;
    add({for_covariate("drift", covariate), "Drift of the peak in " + name,
         "How far the peak moves in a year, in the covariate's own units.", any_number,
         about_zero(0.5 * covariate.spread * covariate.scale / reach)},
        by_site);
  }
  if (visits.has_effort) add(effort_power(), false);
  return infos;
}

SiteSlots::SiteSlots(const ParameterTable& table, const Visits& visits, std::size_t site,
                     const Dataset& data) {
  const auto slot = [&](const std::string& name) {
    return table.slot(name, data, visits.sites[site].rows.front());
  };
  // An error that is fixed at 0 needs no latent coordinates.
  const auto unless_zero = [&](Slot own) { return own && table.fixed_value(*own) == 0 ? std::nullopt : own; };
  intercept = slot("intercept");
  slope = slot("slope");
  effort_power = slot("effort_power");
  quadratic = slot("quadratic");
  if (visits.group_of[site] > 0) group_slope = slot(name_of_group_slope(visits, visits.group_of[site]));
  for (const std::size_t step : visits.change_steps)
    changes.emplace_back(visits.offsets[step], slot(name_of_slope_change(visits, step)));
  sigma_year = unless_zero(slot("sigma_year"));
  if (sigma_year) rho = slot("rho_year");
  size_slope = slot("size_slope");
  mean_intercept = slot("intercept.mean");
  sigma_count = unless_zero(slot("sigma_count"));
  for (const Covariate& covariate : visits.covariates) {
    effects.push_back({slot(for_covariate("beta", covariate)), slot(for_covariate("curve", covariate)),
                       slot(for_covariate("drift", covariate)), covariate.scale});
  }
}

}  // namespace rookery::site_trend
