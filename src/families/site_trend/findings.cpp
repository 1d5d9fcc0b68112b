#include "families/site_trend/findings.hpp"

#include "base/text.hpp"
#include "families/site_trend/site_model.hpp"

namespace rookery {
namespace {

using site_trend::SiteModel;
using site_trend::SiteSlots;

struct SiteDraw {
  const SiteModel& model;
  Draw draw;
  std::vector<double> values;
};

SiteDraw site_draw(const Posterior& posterior, std::size_t i, std::size_t count) {
  const auto [model, draw] = posterior.pick(i, count);
  return {dynamic_cast<const SiteModel&>(model), draw, model.parameters().expanded(draw.parameters)};
}

SiteTrend trend_from(std::string population, std::string measure, std::vector<double> slopes) {
  SiteTrend trend{std::move(population), std::move(measure), band_of(slopes), {}};
  for (double& slope : slopes) slope = exp(slope);
  trend.multiplier = band_of(slopes);
  return trend;
}

std::vector<SiteTrend> trends_of(const Posterior& posterior, std::size_t count) {
  const std::vector<Population>& sites = posterior.leading_model().populations();
  std::vector<SiteTrend> trends;
  for (const auto& [parameter, measure] :
       {std::pair("trend_weighted", "weighted"), std::pair("trend_mean", "mean"),
        std::pair("slope.mean", "sites like these")}) {
    const auto has_it = [name = parameter](const Posterior::Member& member) {
      return member.fit->column_of(name).has_value();
    };
    if (std::ranges::all_of(posterior.members(), has_it))
      trends.push_back(trend_from(posterior.population(), measure, posterior.draws_of(parameter)));
  }
  Matrix slopes(count, sites.size());
  Matrix misfits(count, sites.size());
  for (std::size_t i = 0; i < count; ++i) {
    const auto [model, draw, values] = site_draw(posterior, i, count);
    std::ranges::copy(model.discrepancies(draw), misfits.row(i).begin());
    for (std::size_t site = 0; site < sites.size(); ++site)
      slopes(i, site) = SiteSlots::at<double>(values, model.slots()[site].slope);
  }
  for (std::size_t site = 0; site < sites.size(); ++site) {
    trends.push_back(trend_from(sites[site].name, "site", slopes.column(site)));
    if (const Band band = band_of(misfits.column(site)); band.mean > 0) trends.back().discrepancy = band;
  }
  return trends;
}

std::vector<Band> totals_at(const Conditions& conditions, const Posterior& posterior, std::size_t count) {
  Matrix totals(count, posterior.timeline().times.size());
  for (std::size_t i = 0; i < count; ++i) {
    const auto [model, draw, values] = site_draw(posterior, i, count);
    for (std::size_t site = 0; site < model.populations().size(); ++site) {
      double effect = 0;
      for (std::size_t c = 0; c < model.visits().covariates.size(); ++c)
        effect += model.effect(values, site, c, conditions.at(model.visits().covariates[c].spec.column));
      const Values states = model.populations()[site].among(draw.states);
      for (std::size_t t = 0; t < states.size(); ++t)
        totals(i, t) += model.populations()[site].weight * viable(exp(effect) * states[t]);
    }
  }
  std::vector<Band> bands(totals.columns());
  for (std::size_t t = 0; t < bands.size(); ++t) bands[t] = band_of(totals.column(t));
  return bands;
}

/// The sum weighs the sites by their abundance at the reference time.
EffectCurve curve_of(const std::vector<SiteDraw>& draws, std::size_t covariate) {
  constexpr int intervals = 30;
  const SiteModel& model = draws.front().model;
  const site_trend::Covariate& own = model.visits().covariates[covariate];
  const std::size_t sites = model.populations().size();
  EffectCurve curve{own.spec.column, {}, std::vector<std::vector<Band>>(model.parts().size())};
  Matrix weights(0, sites);
  std::vector<double> intercepts(sites);
  for (const SiteDraw& one : draws) {
    for (std::size_t site = 0; site < sites; ++site)
      intercepts[site] = SiteSlots::at<double>(one.values, model.slots()[site].intercept) +
                         log(model.populations()[site].weight);
    weights.add_row(softmax(intercepts));
  }
  std::vector<double> factors(draws.size());
  for (int point = 0; point <= intervals; ++point) {
    curve.values.push_back(
        rounded(std::lerp(own.range.lower, own.range.upper, static_cast<double>(point) / intervals), 10));
    std::vector<double> overall(draws.size());
    for (std::size_t site = 0; site < sites; ++site) {
      for (std::size_t i = 0; i < draws.size(); ++i) {
        factors[i] = viable(exp(model.effect(draws[i].values, site, covariate, curve.values.back())));
        overall[i] += weights(i, site) * factors[i];
      }
      curve.factors[site].push_back(band_of(factors));
    }
    if (sites > 1) curve.factors.back().push_back(band_of(overall));
  }
  return curve;
}

std::string change_in_words(const SiteTrend& trend) {
  const auto percent = [](double multiplier) { return fmt::format("{:+.1f}%", 100 * (multiplier - 1)); };
  return fmt::format("{} a year (95% interval {} to {}), which is {}", percent(trend.multiplier.q50),
                     percent(trend.multiplier.q2_5), percent(trend.multiplier.q97_5),
                     entry_of(trend.verbal_class()).label);
}

std::string site_trends_in_words(const SiteFindings& findings) {
  const std::vector<SiteTrend>& trends = findings.trends;
  if (trends.front().measure != "weighted")
    return fmt::format("The trend is {}.", change_in_words(trends.back()));
  return fmt::format("Weighted by abundance, the trend is {}. The mean of the sites' own trends is {}.",
                     change_in_words(trends[0]), change_in_words(trends[1]));
}

}  // namespace

std::optional<SiteFindings> find_site_results(const Posterior& posterior, const Conditions& conditions) {
  SiteFindings findings;
  for (const Posterior::Member& member : posterior.members()) {
    const auto* model = dynamic_cast<const SiteModel*>(member.fit->model.get());
    if (model == nullptr) return std::nullopt;
    for (const site_trend::Covariate& covariate : model->visits().covariates) {
      const std::string& name = covariate.spec.column;
      findings.conditions.emplace(name, conditions.contains(name) ? conditions.at(name) : covariate.centre);
    }
  }
  const std::size_t count = std::min<std::size_t>(posterior.most_draws(), 20'000);
  findings.trends = trends_of(posterior, count);
  findings.beside_sizes = site_trends_in_words(findings);
  findings.totals = totals_at(findings.conditions, posterior, count);
  if (posterior.is_average()) return findings;
  const std::size_t few =
      std::min<std::size_t>(count, posterior.leading_model().populations().size() > 50 ? 500 : 2000);
  std::vector<SiteDraw> draws;
  for (std::size_t i = 0; i < few; ++i) draws.push_back(site_draw(posterior, i, few));
  for (std::size_t c = 0; c < findings.conditions.size(); ++c) findings.effects.push_back(curve_of(draws, c));
  return findings;
}

}  // namespace rookery
