#include "output/columns.hpp"
#include "output/fit_words.hpp"
#include "output/tables.hpp"

namespace rookery {

using enum NumberStyle;
using column::flag;

ResultTable catastrophe_table(const Results& results) {
  ResultTable table{"catastrophes",
                    {column::model(),
                     column::population(),
                     {"time", "From", exact},
                     {"to", "To", exact},
                     {"probability", "Probability", probability},
                     {"loss", "Expected loss", probability},
                     {"kind", "It would be a"},
                     column::trusted()}};
  for (const NamedFit& named : results.fits) {
    const Fit& fit = *named.fit;
    for (const Population& population : fit.model->populations()) {
      const std::vector<double>& times = population.timeline.times;
      for (std::size_t t = 1; t < times.size() && !fit.catastrophes.empty(); ++t) {
        const Catastrophe& step = fit.catastrophes[population.first_state + t];
        table.rows.push_back({named.name, population.name, times[t - 1], times[t], step.probability,
                              step.loss, std::string(step.kind()), flag(fit.verdict.trusted)});
      }
    }
  }
  return table;
}

ResultTable site_trend_table(const Results& results) {
  ResultTable table{"site_trends",
                    {column::model(),
                     column::population(),
                     {"measure", "Measure"},
                     {"slope", "Slope", three_decimals},
                     {"slope_q2.5", "2.5%", three_decimals},
                     {"slope_q97.5", "97.5%", three_decimals},
                     {"multiplier", "Yearly multiplier", three_decimals},
                     {"multiplier_q2.5", "2.5%", three_decimals},
                     {"multiplier_q97.5", "97.5%", three_decimals},
                     {"class", "Class"},
                     {"discrepancy", "Chi-squared", two_decimals},
                     {"discrepancy_q2.5", "2.5%", two_decimals},
                     {"discrepancy_q97.5", "97.5%", two_decimals},
                     column::trusted()}};
  for (const Assessment& assessment : results.assessments) {
    if (!assessment.sites) continue;
    for (const SiteTrend& trend : assessment.sites->trends) {
      table.rows.push_back({assessment.name(), trend.population, trend.measure, trend.slope.q50,
                            trend.slope.q2_5, trend.slope.q97_5, trend.multiplier.q50, trend.multiplier.q2_5,
                            trend.multiplier.q97_5, name_of(trend.verbal_class()), trend.discrepancy.q50,
                            trend.discrepancy.q2_5, trend.discrepancy.q97_5,
                            flag(assessment.posterior.trusted())});
    }
  }
  return table;
}

ResultTable site_total_table(const Results& results) {
  ResultTable table{"site_totals",
                    {column::model(),
                     column::time(),
                     column::mean(),
                     column::lower(),
                     column::median(),
                     column::upper(),
                     {"conditions", "At"},
                     column::trusted()}};
  for (const Assessment& assessment : results.assessments) {
    for (std::size_t t = 0; assessment.sites && t < assessment.sites->totals.size(); ++t) {
      const Band& band = assessment.sites->totals[t];
      table.rows.push_back({assessment.name(), assessment.posterior.timeline().times[t], band.mean, band.q2_5,
                            band.q50, band.q97_5, conditions_in_words(assessment.sites->conditions),
                            flag(assessment.posterior.trusted())});
    }
  }
  return table;
}

ResultTable covariate_effect_table(const Results& results) {
  ResultTable table{"covariate_effects",
                    {column::model(),
                     column::population(),
                     {"covariate", "Covariate"},
                     {"value", "Value", exact},
                     column::mean(),
                     column::lower(),
                     column::median(),
                     column::upper(),
                     column::trusted()}};
  for (const Assessment& assessment : results.assessments) {
    if (!assessment.sites) continue;
    const Model& model = assessment.posterior.leading_model();
    const std::vector<Part> parts = model.parts();
    for (const auto& [covariate, values, factors] : assessment.sites->effects) {
      for (std::size_t k = 0; k < parts.size(); ++k) {
        for (std::size_t i = 0; i < values.size(); ++i) {
          const Band& band = factors[k][i];
          table.rows.push_back({assessment.name(), model.name_of(parts[k]), covariate, values[i], band.mean,
                                band.q2_5, band.q50, band.q97_5, flag(assessment.posterior.trusted())});
        }
      }
    }
  }
  return table;
}

}  // namespace rookery
