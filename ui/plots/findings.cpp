#include "plots/findings.hpp"

#include "families/recruitment/findings.hpp"
#include "families/site_trend/findings.hpp"
#include "families/structured/findings.hpp"
#include "output/tables.hpp"
#include "output/words.hpp"
#include "plots/class_figures.hpp"
#include "plots/curve_figures.hpp"
#include "plots/layers.hpp"
#include "plots/population_figures.hpp"
#include "plots/site_figures.hpp"

namespace rookery::ui {
namespace {

bool is_structured(const Assessment& assessment) {
  return !assessment.posterior.is_average() && class_findings(assessment.posterior.only_fit()) != nullptr;
}

/// The parameters that have levels.
Cells groups_in(const Fit& fit) {
  Cells groups;
  for (std::size_t j = 0; j < fit.summary.size(); ++j)
    groups.push_back(fit.model->parameters().reported_info(j).group);
  std::erase(groups, "");
  return distinct(groups);
}

ResultPanel levels_panel(const Results& /*results*/, const Assessment& assessment,
                         const std::string& /*population*/) {
  constexpr std::size_t most_across = 5;
  Plot plot;
  const Cells groups = groups_in(assessment.posterior.only_fit());
  for (const std::string& group : std::span(groups).first(std::min(groups.size(), 3 * most_across))) {
    plot.panels.push_back(forest_figure(assessment.posterior.only_fit(), group));
    // Narrow panels have room only for the symbol.
    if (groups.size() > 3) plot.panels.back().x_label = group;
  }
  const std::size_t rows = (plot.panels.size() + most_across - 1) / most_across;
  plot.columns = (plot.panels.size() + rows - 1) / rows;
  for (std::size_t i = 1; i < plot.panels.size(); ++i)
    plot.panels[i].hide_y_ticks =
        i % plot.columns != 0 && plot.panels[i].categories == plot.panels[i - 1].categories;
  return {.plot = std::move(plot)};
}

ResultPanel catastrophes_panel(const Results& results, const Assessment& assessment,
                               const std::string& population) {
  const Fit& fit = assessment.posterior.only_fit();
  const Part part = part_named(*fit.model, population);
  ResultPanel result_panel{
      catastrophes_in_words(fit), {}, catastrophe_table(results).where("model", assessment.name())};
  for (std::size_t p = 0;
       p < fit.model->populations().size() && result_panel.plot.panels.size() < most_multiples; ++p) {
    if (part.value_or(p) == p) result_panel.plot.panels.push_back(catastrophe_figure(fit, p));
  }
  const std::size_t chance = result_panel.table.index_of("probability");
  std::erase_if(result_panel.table.rows,
                [&](const auto& row) { return !(std::get<double>(row[chance]) >= 0.1); });
  std::ranges::stable_sort(result_panel.table.rows, std::greater{},
                           [&](const auto& row) { return std::get<double>(row[chance]); });
  result_panel.table =
      result_panel.table.with_columns({"population", "time", "to", "probability", "loss", "kind"});
  return result_panel;
}

}  // namespace

Figure forest_figure(const Fit& fit, const std::string& parameter) {
  Figure figure{.x_label = parameter, .layers = {{Mark::sideways_points, "", Ink::series_0}}};
  bool is_positive = false;
  for (std::size_t j = 0; j < fit.summary.size(); ++j) {
    const ParameterInfo& info = fit.model->parameters().reported_info(j);
    if (info.group != parameter) continue;
    add_category(figure, figure.layers.front(), info.level, fit.summary[j].band);
    is_positive = info.domain.lower >= 0;
    figure.x_label = parameter_title(info.label, parameter);
  }
  const Layer& levels = figure.layers.front();
  if (levels.x.empty()) return message_figure("", "Its levels appear here once the model is fitted.");
  figure.log_x = is_positive && std::ranges::min(levels.low) > 0 &&
                 std::ranges::max(levels.high) > 30 * std::ranges::min(levels.low) &&
                 std::ranges::max(levels.x) > 5 * std::ranges::min(levels.x);
  return figure;
}

const std::vector<FindingView>& finding_views() {
  static const std::vector<FindingView> catalogue{
      {"Index",
       "The total of the sites over that in the base year, with 95% intervals. A trend is the straight line "
       "through the logs of the totals, as in TRIM.",
       [](const Assessment& assessment) { return site_findings(assessment) != nullptr; }, site_index_panel},
      {"Trends",
       "Classes go by the 95% interval of the yearly multiplier, as in TRIM. A chi-squared far from 1 marks "
       "a site that the model fits badly.",
       [](const Assessment& assessment) { return site_findings(assessment) != nullptr; }, site_trends_panel},
      {"Sites",
       "Each site's fitted trend with its 50% and 95% bands. The points are its estimated size in each year, "
       "with 95% intervals.",
       [](const Assessment& assessment) { return site_findings(assessment) != nullptr; }, site_lines_panel},
      {"Totals",
       "The sum of the counts that every site would give, had each been counted under the same conditions.",
       [](const Assessment& assessment) { return site_findings(assessment) != nullptr; }, site_totals_panel},
      {"Covariates",
       "How the expected count changes along each covariate: a thin line for each site, and the band for "
       "their sum.",
       [](const Assessment& assessment) {
         return site_findings(assessment) != nullptr && !site_findings(assessment)->effects.empty();
       },
       site_effects_panel},
      {"Curves",
       "The median recruitment, with 50% and 95% bands for the curve and not for single years. Above the "
       "dashed line the stock more than replaces itself.",
       [](const Assessment& assessment) { return curve_findings(assessment) != nullptr; }, curves_panel},
      {"Allee effect",
       "An Allee effect is where the stock fails to replace itself, and would do better with more spawners. "
       "The index is its chance at the origin.",
       [](const Assessment& assessment) {
         return curve_findings(assessment) != nullptr && curve_findings(assessment)->allee;
       },
       allee_panel},
      {"Depensation", "Maximum likelihood, without the priors. Depensation needs γ above 1 and p below 0.05.",
       [](const Assessment& assessment) {
         return curve_findings(assessment) != nullptr && curve_findings(assessment)->depensation;
       },
       depensation_panel},
      {"Life table",
       "Medians and 95% intervals in a usual year. An elasticity is the percent change in lambda for one "
       "percent in a rate.",
       is_structured, life_table_panel},
      {"Classes", "The numbers, and each rate that has an influence, through time, with 50% and 95% bands.",
       is_structured, class_trajectories_panel},
      {"Sources",
       "How each table is fitted. A p-value near 0 marks one that strays more than the model allows.",
       is_structured, sources_panel},
      {"Catastrophes", "The chance that each step was one. The table lists those of 10% and more.",
       [](const Assessment& assessment) {
         return !assessment.posterior.is_average() && !assessment.posterior.only_fit().catastrophes.empty();
       },
       catastrophes_panel},
      {"Levels", "The median and 95% interval of each level of the parameters that have several.",
       [](const Assessment& assessment) {
         return !assessment.posterior.is_average() && !groups_in(assessment.posterior.only_fit()).empty();
       },
       levels_panel},
  };
  return catalogue;
}

}  // namespace rookery::ui
