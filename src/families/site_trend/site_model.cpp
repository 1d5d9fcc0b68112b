#include "families/site_trend/site_model.hpp"

#include <numeric>

#include "math/poisson_lognormal.hpp"
#include "model/pass_evaluator.hpp"
#include "families/site_trend/site_pass.hpp"
#include "model/starts.hpp"

namespace rookery::site_trend {

SiteModel::SiteModel(SiteTrendSpec spec, Visits visits, ParameterTable table, const Dataset& data)
    : options_(std::move(spec)),
      visits_(std::move(visits)),
      table_(std::move(table)),
      coordinates_{table_.discrete_coordinates(), table_.coordinates()} {
  std::vector<Population> sites;
  for (std::size_t site = 0; site < visits_.sites.size(); ++site) {
    sites.push_back({visits_.are_named ? visits_.sites[site].label : "", visits_.timeline, 0,
                     visits_.sites[site].weight});
    const SiteSlots& slots = slots_.emplace_back(table_, visits_, site, data);
    coordinates_.latents +=
        (slots.sigma_year ? visits_.steps() : 0) + (slots.sigma_count ? visits_.counts_of(site).size() : 0);
  }
  lay_out(std::move(sites), visits_.counts, slots_.size());
  SitePass<double> pass(*this);
  starts_ = possible_starts(table_, coordinates_, visits_.counts.size() + visits_.cells.size(),
                            [&](Values point) { return pass.run(point).total != impossible; });
}

std::unique_ptr<Evaluator> SiteModel::evaluator() const {
  return std::make_unique<PassEvaluator<SitePass, SiteModel>>(*this);
}

double SiteModel::effect(Values values, std::size_t site, std::size_t covariate, double value) const {
  const SiteSlots::Effect& own = slots_[site].effects[covariate];
  const double x = (value - visits_.covariates[covariate].centre) / own.scale;
  return SiteSlots::at(values, own.beta) * x - SiteSlots::at(values, own.curve) * x * x;
}

std::vector<Derived> SiteModel::derived() const {
  if (!has_several_populations()) return {};
  return {{"trend_mean", "Mean trend of the sites"}, {"trend_weighted", "Trend weighted by abundance"}};
}

void SiteModel::derive(const Draw& draw, std::span<double> derived) const {
  if (derived.empty()) return;
  const std::vector<double> values = table_.expanded(draw.parameters);
  std::vector<double> intercepts;
  std::vector<double> slopes;
  for (const SiteSlots& site : slots_) {
    intercepts.push_back(SiteSlots::at<double>(values, site.intercept) +
                         log(populations()[slopes.size()].weight));
    slopes.push_back(SiteSlots::at<double>(values, site.slope));
  }
  derived[0] = mean(slopes);
  derived[1] = std::inner_product(slopes.begin(), slopes.end(), softmax(intercepts).begin(), 0.0);
}

void SiteModel::for_each_count(const Draw& draw, const auto& visit) const {
  const std::vector<double> values = table_.expanded(draw.parameters);
  std::vector<double> coefficients;
  for (std::size_t index = 0; index < visits_.cells.size(); ++index) {
    const SiteSlots& site = slots_[index / visits_.steps()];
    const Cell& cell = visits_.cells[index];
    if (index % visits_.steps() == 0) site.coefficients<double>(values, coefficients);
    if (cell.first == cell.end) continue;
    // Where levels follow from the parameters they are worked out anew, as DIC needs at the posterior means.
    const double level = site.sigma_year
                             ? log(draw.states[index])
                             : site.trend<double>(values, visits_.offsets[index % visits_.steps()]);
    for (std::size_t k = cell.first; k < cell.end; ++k) {
      visit(k,
            std::inner_product(coefficients.begin(), coefficients.end(), visits_.features.row(k).begin(),
                               level),
            SiteSlots::at<double>(values, site.sigma_count));
    }
  }
}

void SiteModel::log_likelihoods(const Draw& draw, std::span<double> pointwise) const {
  for_each_count(draw, [&](std::size_t k, double meanlog, double sdlog) {
    pointwise[k] = log_poisson_lognormal(visits_.counts[k].value, meanlog, sdlog);
  });
}

void SiteModel::predict(const Draw& draw, Random& random, std::span<Prediction> predictions) const {
  for_each_count(draw, [&](std::size_t k, double meanlog, double sdlog) {
    const double typical = exp(meanlog);
    // On the log scale, shifted so that zeros have a place.
    const double spread = sqrt(square(sdlog * typical) + typical + 1e-6) / (typical + 0.5);
    const auto residual = [&](double count) { return log((count + 0.5) / (typical + 0.5)) / spread; };
    const double replicate = random.poisson(viable(typical * exp(sdlog * random.normal())));
    predictions[k] = {typical, residual(visits_.counts[k].value), replicate, residual(replicate)};
  });
}

void SiteModel::simulate_states(Values parameters, Random& random, std::span<double> states) const {
  const std::vector<double> values = table_.expanded(parameters);
  std::ranges::fill(states, 0);
  for (std::size_t index = 0; index < visits_.cells.size(); ++index) {
    const SiteSlots& site = slots_[index / visits_.steps()];
    states[index] = viable(exp(site.trend<double>(values, visits_.offsets[index % visits_.steps()]) +
                               SiteSlots::at<double>(values, site.sigma_year) * random.normal()));
  }
}

void SiteModel::expected_counts(const Draw& draw, std::span<double> counts) const {
  std::ranges::copy(draw.states, counts.begin());
}

void SiteModel::project(const Draw& draw, const Scenario& scenario, bool demographic, Random& random,
                        ProjectedPath projected) const {
  const std::vector<double> values = table_.expanded(draw.parameters);
  const std::size_t steps = projected.sizes.size() / slots_.size();
  const double now = visits_.offsets.back();
  for (std::size_t site = projected.only.value_or(0); site <= projected.only.value_or(slots_.size() - 1); ++site) {
    const SiteSlots& own = slots_[site];
    const auto at = [&](Slot slot) { return SiteSlots::at<double>(values, slot); };
    // A parabola soon leaves all reason behind, so a bent trend goes on along its last tangent.
    const double growth = exp((at(own.slope) + 2 * at(own.quadratic) * now) * visits_.timeline.step);
    double underlying = viable(exp(own.trend<double>(values, now)));
    double size = populations()[site].among(draw.states).back();
    for (std::size_t step = 0; step < steps; ++step) {
      const double grown = viable(underlying * growth);
      const double take = std::min(grown, planned_take(scenario, step, size, populations()[site].name));
      underlying = demographic ? random.poisson(grown - take) : grown - take;
      size = projected.sizes[site * steps + step] =
          viable(underlying * exp(at(own.sigma_year) * random.normal()));
      projected.takes[site * steps + step] = take;
    }
  }
}

}  // namespace rookery::site_trend
