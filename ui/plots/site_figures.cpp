#include "plots/site_figures.hpp"

#include <fmt/format.h>

#include "families/site_trend/findings.hpp"
#include "output/tables.hpp"
#include "output/words.hpp"
#include "plots/index_figure.hpp"
#include "plots/layers.hpp"
#include "plots/population_figures.hpp"

namespace rookery::ui {

ResultPanel site_trends_panel(const Results& results, const Assessment& assessment,
                              const std::string& /*population*/) {
  const SiteFindings& findings = *site_findings(assessment);
  Figure changes{.x_label = "Change in a year (%)",
                 .layers = {{Mark::sideways_points, "", Ink::series_0},
                            {Mark::sideways_points, "", Ink::series_1},
                            rule_at_x(0)}};
  Figure misfits{.x_label = "Chi-squared discrepancy",
                 .layers = {{Mark::sideways_points, "", Ink::series_2}, rule_at_x(1)},
                 .hide_y_ticks = true};
  std::vector<SiteTrend> trends = findings.trends;
  std::stable_partition(trends.begin(), trends.end(),
                        [](const SiteTrend& trend) { return trend.measure != "site"; });
  for (const SiteTrend& trend : trends) {
    const bool is_site = trend.measure == "site";
    const auto percent = [&](double Band::*part) { return 100 * (trend.multiplier.*part - 1); };
    add_category(changes, changes.layers[is_site ? 0 : 1], is_site ? trend.population : trend.measure,
                 {.q2_5 = percent(&Band::q2_5), .q50 = percent(&Band::q50), .q97_5 = percent(&Band::q97_5)});
    add_category(misfits, misfits.layers[0], changes.categories.back(), trend.discrepancy);
  }
  return {findings.beside_sizes,
          {{changes, misfits}},
          site_trend_table(results)
              .where("model", assessment.name())
              .with_columns({"population", "measure", "multiplier", "multiplier_q2.5", "multiplier_q97.5",
                             "class", "discrepancy"})};
}

ResultPanel site_totals_panel(const Results& results, const Assessment& assessment,
                              const std::string& /*population*/) {
  const SiteFindings& findings = *site_findings(assessment);
  const Timeline& timeline = assessment.posterior.timeline();
  Figure figure{
      .x_label = "Time", .y_label = "Total of the sites", .whole_x = timeline.step >= 1, .y_from_zero = true};
  add_fan(figure, timeline.times, findings.totals, Ink::series_0, "Median");
  return {(findings.conditions.empty() ? "The" : "At " + conditions_in_words(findings.conditions) + ", the") +
              " total was last " + band_in_words(findings.totals.back()) + ".",
          {{figure}},
          site_total_table(results)
              .where("model", assessment.name())
              .with_columns({"time", "mean", "q2.5", "q50", "q97.5"})};
}

ResultPanel site_index_panel(const Results& results, const Assessment& assessment,
                             const std::string& /*population*/) {
  const SiteFindings& findings = *site_findings(assessment);
  const std::vector<SiteIndex>& groups = findings.indices.groups;
  ResultPanel panel{findings.in_place_of_trends,
                    {},
                    total_trend_table(results)
                        .where("model", assessment.name())
                        .with_columns({"group", "sites", "from", "to", "multiplier", "multiplier_q2.5",
                                       "multiplier_q97.5", "p_decline", "class"})};
  for (std::vector<ResultCell>& row : panel.table.rows) {
    if (std::get<std::string>(row.front()).empty()) row.front() = "All sites";
  }
  for (const SiteIndex& own : std::span(groups).first(std::min(groups.size(), most_multiples))) {
    panel.plot.panels.push_back(index_figure(own.group.empty() ? "All sites" : own.group,
                                             assessment.posterior.timeline().times, own.index,
                                             findings.indices.base_time));
  }
  return panel;
}

ResultPanel site_lines_panel(const Results& /*results*/, const Assessment& assessment,
                             const std::string& population) {
  const Model& model = assessment.posterior.leading_model();
  const std::vector<std::vector<Band>>& lines = site_findings(assessment)->lines;
  const Part part = part_named(model, population);
  const std::size_t shown = part ? 1 : std::min(lines.size(), most_multiples);
  const Timeline& timeline = model.timeline();
  ResultPanel panel;
  if (!part && shown < lines.size())
    panel.sentence = fmt::format("These are the first {} of the {} sites; site_lines.csv has them all.",
                                 shown, lines.size());
  for (std::size_t site = part.value_or(0); panel.plot.panels.size() < shown; ++site) {
    const std::string& name = model.populations()[site].name;
    Figure& figure = panel.plot.panels.emplace_back(
        Figure{.title = name, .whole_x = timeline.step >= 1, .y_from_zero = true});
    add_fan(figure, timeline.times, lines[site], Ink::series_0, shown == 1 ? "Trend" : "");
    figure.layers.push_back(points_with_intervals(shown == 1 ? "Each year's size" : "", timeline.times,
                                                  assessment.part(name).states));
    if (shown > 1) continue;
    figure.x_label = "Time";
    figure.y_label = "Size";
  }
  return panel;
}

ResultPanel site_effects_panel(const Results& /*results*/, const Assessment& assessment,
                               const std::string& population) {
  constexpr std::size_t most_lines = 40;
  const Part part = part_named(assessment.posterior.leading_model(), population);
  Plot plot;
  for (const auto& [covariate, values, factors] : site_findings(assessment)->effects) {
    Figure& figure =
        plot.panels.emplace_back(Figure{.x_label = covariate, .y_label = "Count, over that at the centre"});
    for (std::size_t site = 0; site + 1 < std::min(factors.size(), most_lines); ++site) {
      figure.layers.push_back(
          median_line(Mark::hairline, site == 0 ? "Sites" : "", Ink::muted, values, factors[site]));
      figure.layers.back().opacity = 0.5;
    }
    const std::vector<Band>& shown = part ? factors[*part] : factors.back();
    add_fan(figure, values, shown, Ink::series_0, part ? population : "All sites");
    figure.y_range = {0, 1.25 * std::min(std::ranges::max(shown, {}, &Band::q97_5).q97_5,
                                         3 * std::ranges::max(shown, {}, &Band::q50).q50)};
  }
  return {.plot = std::move(plot)};
}

}  // namespace rookery::ui
