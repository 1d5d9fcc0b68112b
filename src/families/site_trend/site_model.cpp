#include "families/site_trend/site_model.hpp"

#include <numeric>

#include "model/data_sheet.hpp"

namespace rookery::site_trend {

SiteModel::SiteModel(SiteTrendSpec spec, Visits visits, ParameterTable table, const Dataset& data)
    : Model(std::move(spec), std::move(table)),
      visits_(std::move(visits)),
      sigma_passing_(table_.slot("sigma_passing", data, 0)),
      sigma_lasting_(table_.slot("sigma_lasting", data, 0)) {
  if (sigma_passing_) years_ = YearEffects(visits_);
  std::vector<Population> sites;
  for (std::size_t site = 0; site < visits_.sites.size(); ++site) {
    sites.push_back({visits_.are_named ? visits_.sites[site].label : "", visits_.timeline, 0,
                     visits_.sites[site].weight});
    slots_.emplace_back(table_, visits_, site, data);
  }
  // The sites share their times, and the model speaks for one that was not yet counted.
  for (Population& site : sites) site.first_informed = visits_.first_counted;
  lay_out(std::move(sites), visits_.counts, projection_start_size() + slots_.size());
  set_up_density();
}

double SiteModel::effect(Values values, std::size_t site, std::size_t covariate, double value) const {
  const SiteSlots::Effect& own = slots_[site].effects[covariate];
  const double x = (value - visits_.covariates[covariate].centre) / own.scale;
  return SiteSlots::at(values, own.beta) * x - SiteSlots::at(values, own.curve) * x * x;
}

std::vector<double> SiteModel::site_slopes(Values values) const {
  const Interval counted{visits_.offsets[visits_.first_counted], visits_.offsets[visits_.last_counted]};
  return mapped(slots_, [&](const SiteSlots& site) { return site.process(values).overall_slope(counted); });
}

std::vector<Derived> SiteModel::derived() const {
  if (!has_several_populations()) return {};
  return {{"trend_mean", "Mean trend of the sites"}, {"trend_weighted", "Trend weighted by abundance"}};
}

void SiteModel::derive(const Draw& draw, std::span<double> derived) const {
  if (derived.empty()) return;
  const std::vector<double> values = table_.expanded(draw.parameters);
  std::vector<double> intercepts;
  const std::vector<double> slopes = site_slopes(values);
  for (const SiteSlots& site : slots_) {
    intercepts.push_back(SiteSlots::at<double>(values, site.intercept) +
                         log(populations()[intercepts.size()].weight));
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
    if (index % visits_.steps() == 0) {
      coefficients.clear();
      site.add_coefficients<double>(values, coefficients);
    }
    if (cell.first == cell.end) continue;
    // Where levels follow from the parameters they are worked out anew, as DIC needs at the posterior means.
    const double level = site.sigma_year || has_year_effects()
                             ? log(draw.states[index])
                             : site.process(values).expected_level(visits_.offsets[index % visits_.steps()]);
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
  const std::vector<double> amplitudes = years_.draw_amplitudes(year_spreads<double>(values), random);
  std::vector<double> years(visits_.steps());
  for (std::size_t t = 0; t < years.size(); ++t) years[t] = years_.at<double>(t, amplitudes);
  for (std::size_t site = 0; site < slots_.size(); ++site) {
    const SiteProcess process = slots_[site].process(values);
    double departure = process.first_spread() * random.normal();
    for (std::size_t t = 0; t < years.size(); ++t) {
      if (t > 0) departure = process.next_departure(departure, random);
      states[site * years.size() + t] =
          viable(exp(process.expected_level(visits_.offsets[t]) + years[t]) * exp(departure));
    }
  }
  write_projection_start(values, amplitudes, states);
}

void SiteModel::expected_counts(const Draw& draw, std::span<double> counts) const {
  std::ranges::copy(draw.states, counts.begin());
}

void SiteModel::simulate_data(Values parameters, std::span<double> states, Random& random,
                              DataSheet& sheet) const {
  const std::vector<Prediction> predictions = predictions_at({parameters, states}, random);
  auto next = predictions.begin();
  for (const PopulationRows& site : visits_.sites) {
    for (const std::size_t i : site.rows) {
      if (!std::isnan(sheet.data().number(Role::count, i)))
        sheet.set_count("", sheet.data(), i, next++->replicate, false);
    }
  }
}

}  // namespace rookery::site_trend
