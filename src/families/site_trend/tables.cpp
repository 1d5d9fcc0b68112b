#include "families/site_trend/findings.hpp"
#include "output/fit_words.hpp"
#include "output/table_builder.hpp"

namespace rookery {

using enum NumberStyle;

ResultTable site_trend_table(const Results& results) {
  const Columns columns{column::population,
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
                        column::trusted};
  return by_model(results, "site_trends", columns, [&](const Assessment& assessment, auto& add) {
    if (site_findings(assessment) == nullptr) return;
    for (const SiteTrend& trend : site_findings(assessment)->trends)
      add(trend.population, trend.measure, trend.slope.q50, trend.slope.q2_5, trend.slope.q97_5,
          trend.multiplier.q50, trend.multiplier.q2_5, trend.multiplier.q97_5, name_of(trend.verbal_class()),
          trend.discrepancy.q50, trend.discrepancy.q2_5, trend.discrepancy.q97_5);
  });
}

ResultTable site_total_table(const Results& results) {
  const Columns columns{column::time, column::band, {"conditions", "At"}, column::trusted};
  return by_model(results, "site_totals", columns, [&](const Assessment& assessment, auto& add) {
    for (std::size_t t = 0;
         site_findings(assessment) != nullptr && t < site_findings(assessment)->totals.size(); ++t) {
      const Band& band = site_findings(assessment)->totals[t];
      add(assessment.posterior.timeline().times[t], band,
          conditions_in_words(site_findings(assessment)->conditions));
    }
  });
}

ResultTable covariate_effect_table(const Results& results) {
  const Columns columns{column::population,
                        {"covariate", "Covariate"},
                        {"value", "Value", exact},
                        column::band,
                        column::trusted};
  return by_model(results, "covariate_effects", columns, [&](const Assessment& assessment, auto& add) {
    if (site_findings(assessment) == nullptr) return;
    const Model& model = assessment.posterior.leading_model();
    const std::vector<Part> parts = model.parts();
    for (const auto& [covariate, values, factors] : site_findings(assessment)->effects) {
      for (std::size_t k = 0; k < parts.size(); ++k) {
        for (std::size_t i = 0; i < values.size(); ++i) {
          const Band& band = factors[k][i];
          add(model.name_of(parts[k]), covariate, values[i], band);
        }
      }
    }
  });
}

ResultTable site_index_table(const Results& results) {
  const Columns columns{{"group", "Group"},
                        column::time,
                        {"base", "Base", exact},
                        {"index", "Index", three_decimals},
                        {"index_q2.5", "2.5%", three_decimals},
                        {"index_q97.5", "97.5%", three_decimals},
                        {"smooth", "Smooth index", three_decimals},
                        {"smooth_q2.5", "2.5%", three_decimals},
                        {"smooth_q97.5", "97.5%", three_decimals},
                        {"total", "Total"},
                        {"total_q2.5", "2.5%"},
                        {"total_q97.5", "97.5%"},
                        column::trusted};
  return by_model(results, "site_index", columns, [&](const Assessment& assessment, auto& add) {
    if (site_findings(assessment) == nullptr) return;
    const SiteIndices& indices = site_findings(assessment)->indices;
    for (const SiteIndex& own : indices.groups) {
      for (std::size_t t = 0; t < own.totals.size(); ++t) {
        const Band& yearly = own.index.yearly[t];
        const Band& smooth = own.index.smooth[t];
        add(own.group, assessment.posterior.timeline().times[t], indices.base_time, yearly.q50, yearly.q2_5,
            yearly.q97_5, smooth.q50, smooth.q2_5, smooth.q97_5, own.totals[t].q50, own.totals[t].q2_5,
            own.totals[t].q97_5);
      }
    }
  });
}

ResultTable total_trend_table(const Results& results) {
  const Columns columns{{"group", "Group"},
                        {"sites", "Sites", exact},
                        {"from", "From", exact},
                        {"to", "To", exact},
                        {"multiplier", "Yearly multiplier", three_decimals},
                        {"multiplier_q2.5", "2.5%", three_decimals},
                        {"multiplier_q97.5", "97.5%", three_decimals},
                        {"p_decline", "Chance of a decline", probability},
                        {"class", "Class"},
                        column::trusted};
  return by_model(results, "site_total_trends", columns, [&](const Assessment& assessment, auto& add) {
    if (site_findings(assessment) == nullptr) return;
    for (const SiteIndex& own : site_findings(assessment)->indices.groups) {
      for (const Trend& trend : own.trends)
        add(own.group, own.sites, trend.window.lower, trend.window.upper, trend.multiplier.q50,
            trend.multiplier.q2_5, trend.multiplier.q97_5, trend.p_decline, name_of(trend.verbal_class()));
    }
  });
}

ResultTable site_line_table(const Results& results) {
  const Columns columns{column::population, column::time, column::band, column::trusted};
  return by_model(results, "site_lines", columns, [&](const Assessment& assessment, auto& add) {
    if (site_findings(assessment) == nullptr) return;
    const std::vector<std::vector<Band>>& lines = site_findings(assessment)->lines;
    for (std::size_t site = 0; site < lines.size(); ++site) {
      const Population& own = assessment.posterior.leading_model().populations()[site];
      for (std::size_t t = 0; t < lines[site].size(); ++t)
        add(own.name, own.timeline.times[t], lines[site][t]);
    }
  });
}

}  // namespace rookery
