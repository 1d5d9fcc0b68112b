#include "families/site_trend/findings.hpp"

#include <numeric>

#include "base/text.hpp"
#include "families/site_trend/site_model.hpp"
#include "output/advice_words.hpp"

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

/// Ver Hoef and Frost's (2003) other weights: each site's size at the last count, and its mean over the
/// years.
std::array<double, 2> reweighted_slopes(const SiteModel& model, const Draw& draw, Values slopes) {
  const site_trend::Visits& visits = model.visits();
  std::vector<double> last;
  std::vector<double> overall;
  for (const Population& site : model.populations()) {
    const Values sizes = site.among(draw.states).first(visits.last_counted + 1).subspan(visits.first_counted);
    last.push_back(site.weight * sizes.back());
    overall.push_back(site.weight * mean(sizes));
  }
  const auto weighted_by = [&](Values weights) {
    return std::inner_product(weights.begin(), weights.end(), slopes.begin(), 0.0) / sum(weights);
  };
  return {weighted_by(last), weighted_by(overall)};
}

std::vector<SiteTrend> trends_of(const Posterior& posterior, std::size_t count) {
  const std::vector<Population>& sites = posterior.leading_model().populations();
  std::vector<SiteTrend> trends;
  for (const auto& [parameter, measure] :
       {std::pair("trend_weighted", "weighted"), std::pair("trend_mean", "mean"),
        std::pair("slope.mean", "sites like these")}) {
    const auto has_it = [name = parameter](const Posterior::Member& member) {
      // With groups or changes of slope, `slope.mean` is only that of the first group or period.
      const site_trend::Visits& visits = dynamic_cast<const SiteModel&>(*member.fit->model).visits();
      const bool is_partial = std::string_view(name) == "slope.mean" &&
                              (visits.group_count() > 1 || !visits.change_steps.empty());
      return !is_partial && member.fit->column_of(name).has_value();
    };
    if (std::ranges::all_of(posterior.members(), has_it))
      trends.push_back(trend_from(posterior.population(), measure, posterior.draws_of(parameter)));
  }
  Matrix slopes(count, sites.size());
  Matrix misfits(count, sites.size());
  Matrix reweighted(0, 2);
  for (std::size_t i = 0; i < count; ++i) {
    const auto [model, draw, values] = site_draw(posterior, i, count);
    std::ranges::copy(model.discrepancies(draw), misfits.row(i).begin());
    std::ranges::copy(model.site_slopes(values), slopes.row(i).begin());
    reweighted.add_row(reweighted_slopes(model, draw, slopes.row(i)));
  }
  for (std::size_t site = 0; site < sites.size(); ++site) {
    trends.push_back(trend_from(sites[site].name, "site", slopes.column(site)));
    if (const Band band = band_of(misfits.column(site)); band.mean > 0) trends.back().discrepancy = band;
  }
  if (sites.size() == 1) return trends;
  trends.push_back(trend_from(posterior.population(), "last year", reweighted.column(0)));
  trends.push_back(trend_from(posterior.population(), "all years", reweighted.column(1)));
  return trends;
}

std::vector<std::vector<Band>> site_lines(const std::vector<SiteDraw>& draws) {
  const site_trend::Visits& visits = draws.front().model.visits();
  std::vector<std::vector<Band>> lines(visits.sites.size());
  std::vector<double> sizes(draws.size());
  for (std::size_t site = 0; site < lines.size(); ++site) {
    const auto processes =
        mapped(draws, [&](const SiteDraw& one) { return one.model.slots()[site].process(one.values); });
    for (std::size_t t = 0; t < visits.steps(); ++t) {
      for (std::size_t i = 0; i < draws.size(); ++i)
        sizes[i] = viable(exp(processes[i].expected_level(draws[i].model.visits().offsets[t])));
      lines[site].push_back(band_of(sizes));
    }
  }
  return lines;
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

std::string site_trends_in_words(const SiteFindings& findings) {
  const std::vector<SiteTrend>& trends = findings.trends;
  if (trends.front().measure != "weighted")
    return fmt::format("The trend is {}.", yearly_change_in_words(trends.back().multiplier));
  return fmt::format("Weighted by abundance, the sites' own trends come to {}. Their plain mean is {}.",
                     yearly_change_in_words(trends[0].multiplier),
                     yearly_change_in_words(trends[1].multiplier));
}

/// Over the first window and, for all the sites, over the next too.
std::string total_trends_in_words(const SiteIndices& indices) {
  constexpr std::size_t most_groups = 6;
  const std::vector<Trend>& trends = indices.groups.front().trends;
  const auto over_window = [](const Trend& trend) {
    return fmt::format("From {} to {} the trend of the total was {}.", time_text(trend.window.lower),
                       time_text(trend.window.upper), yearly_change_in_words(trend.multiplier));
  };
  Cells sentences{over_window(trends.front())};
  for (std::size_t g = 1; g < indices.groups.size() && indices.groups.size() <= 1 + most_groups; ++g) {
    sentences.push_back(fmt::format("In {} it was {}.", in_quotes(indices.groups[g].group),
                                    yearly_change_in_words(indices.groups[g].trends.front().multiplier)));
  }
  if (trends.size() > 1) sentences.push_back(over_window(trends[1]));
  return join(sentences, " ");
}

}  // namespace

std::optional<SiteFindings> find_site_results(const Posterior& posterior,
                                              const ManagementSettings& settings) {
  const Conditions& conditions = settings.conditions;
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
  findings.indices = site_indices(posterior, findings.conditions, settings.trends, count);
  findings.totals = findings.indices.groups.front().totals;
  if (posterior.is_sum()) findings.in_place_of_trends = total_trends_in_words(findings.indices);
  const std::size_t few =
      std::min<std::size_t>(count, posterior.leading_model().populations().size() > 50 ? 500 : 2000);
  std::vector<SiteDraw> draws;
  for (std::size_t i = 0; i < few; ++i) draws.push_back(site_draw(posterior, i, few));
  findings.lines = site_lines(draws);
  if (posterior.is_average()) return findings;
  for (std::size_t c = 0; c < findings.conditions.size(); ++c) findings.effects.push_back(curve_of(draws, c));
  return findings;
}

}  // namespace rookery
