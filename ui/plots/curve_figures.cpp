#include "plots/curve_figures.hpp"

#include <fmt/format.h>

#include <numeric>

#include "base/text.hpp"
#include "families/recruitment/findings.hpp"
#include "output/tables.hpp"
#include "output/words.hpp"
#include "plots/layers.hpp"

namespace rookery::ui {
namespace {

const recruitment::Pairs& pairs_of(const Assessment& assessment) {
  return curve_model_of(assessment.posterior.leading_model())->pairs();
}

std::string spawners_label(const Assessment& assessment) {
  return pairs_of(assessment).are_counts ? "Count (S)" : "Spawners (S)";
}

std::vector<Band> curve_bands(const CurveFindings& findings, bool as_recruits) {
  std::vector<Band> bands = findings.log_rates;
  for (std::size_t k = 0; as_recruits && k < bands.size(); ++k) {
    for (const auto part : {&Band::q2_5, &Band::q25, &Band::q50, &Band::q75, &Band::q97_5})
      bands[k].*part = findings.spawners[k] * exp(bands[k].*part);
  }
  return bands;
}

Figure curve_figure(const Results& results, const Assessment& assessment, bool as_recruits) {
  const recruitment::Pairs& pairs = pairs_of(assessment);
  const CurveFindings& findings = *curve_findings(assessment);
  const std::string recruits = pairs.are_counts
                                   ? "Next count, before harvest (R)"
                                   : (pairs.scaling == 1 ? "Recruits (R)" : "Scaled recruits (R)");
  Figure figure{.x_label = spawners_label(assessment),
                .y_label = as_recruits ? recruits : "ln(R/S)",
                .x_range = Interval{0, 1.03 * pairs.largest}};
  add_fan(figure, findings.spawners, curve_bands(findings, as_recruits), Ink::series_0, "");
  figure.layers.back().name = assessment.name();
  std::size_t drawn = 0;
  for (const Assessment& other : results.assessments) {
    if (&other == &assessment || curve_findings(other) == nullptr || other.posterior.is_average() ||
        pairs_of(other).scaling != pairs.scaling)
      continue;
    figure.layers.push_back(median_line(Mark::line,
                                        other.name() + (other.posterior.trusted() ? "" : " (not converged)"),
                                        series_ink(1 + drawn++ % 6), curve_findings(other)->spawners,
                                        curve_bands(*curve_findings(other), as_recruits)));
  }
  figure.layers.push_back(
      {Mark::dashed_line,
       "Replacement",
       Ink::muted,
       {0, pairs.largest},
       as_recruits ? std::vector{0.0, pairs.turnover * pairs.largest} : std::vector(2, log(pairs.turnover))});
  Layer points{Mark::points, "", Ink::data};
  for (const recruitment::Pair& pair : pairs.fitted()) {
    points.x.push_back(pair.spawners);
    points.y.push_back(as_recruits ? pair.spawners * exp(pair.y) : pair.y);
  }
  const auto [lowest, highest] = std::ranges::minmax(points.y);
  const double margin = 0.35 * (highest - lowest);
  figure.y_range = {as_recruits ? 0 : std::min(lowest, 0.0) - margin, highest + margin};
  figure.layers.push_back(std::move(points));
  for (Layer& layer : figure.layers) layer.name = as_recruits ? layer.name : "";
  return figure;
}

Figure threshold_figure(const Assessment& assessment) {
  const CurveLevel& threshold = curve_findings(assessment)->threshold;
  if (std::isnan(threshold.band.q50))
    return message_figure("Allee threshold", "Hardly any draw has a threshold.");
  Figure figure{.title = fmt::format("Threshold, if there is one ({})", percent_text(threshold.share)),
                .x_label = spawners_label(assessment),
                .x_range = Interval{0, 1.3 * threshold.band.q97_5},
                .y_from_zero = true,
                .hide_y_ticks = true};
  add_density(figure, kernel_density(sorted(threshold.draws)), false, Ink::series_1, "");
  return figure;
}

}  // namespace

ResultPanel curves_panel(const Results& results, const Assessment& assessment,
                         const std::string& /*population*/) {
  return {levels_in_words(*curve_findings(assessment)),
          {{curve_figure(results, assessment, true), curve_figure(results, assessment, false)}},
          curve_level_table(results)
              .where("model", assessment.name())
              .with_columns({"meaning", "q50", "q2.5", "q97.5", "posterior_share"})};
}

ResultPanel allee_panel(const Results& results, const Assessment& assessment,
                        const std::string& /*population*/) {
  const CurveFindings& findings = *curve_findings(assessment);
  const AlleeFindings& allee = findings.allee.value();
  const Figure chances{
      .title = "Chance of an Allee effect",
      .x_label = spawners_label(assessment),
      .y_label = "Chance",
      .layers = {rule_at_y(allee.prior_index, "Before the data"),
                 rule_at_x(pairs_of(assessment).least_x * pairs_of(assessment).largest, "Fewest in the data",
                           Ink::caution),
                 {Mark::ribbon,
                  "",
                  Ink::series_0,
                  findings.spawners,
                  {},
                  mapped(allee.chances, &Band::q2_5),
                  mapped(allee.chances, &Band::q97_5),
                  0.2},
                 {Mark::line, "", Ink::series_0, findings.spawners, mapped(allee.chances, &Band::mean)},
                 {Mark::points,
                  "Index, with 95% interval",
                  Ink::series_1,
                  {0},
                  {allee.index.mean},
                  {allee.index.q2_5},
                  {allee.index.q97_5}}},
      .y_range = Interval{0, 1.03}};
  return {allee_in_words(assessment, results.settings.advice),
          {{chances, threshold_figure(assessment)}},
          allee_table(results)
              .where("model", assessment.name())
              .with_columns({"action", "cost_if_none", "cost_if_allee", "expected_cost", "best"})};
}

ResultPanel depensation_panel(const Results& results, const Assessment& assessment,
                              const std::string& /*population*/) {
  return {depensation_in_words(assessment),
          {},
          depensation_table(results)
              .where("model", assessment.name())
              .with_columns({"curve", "ln_alpha", "beta", "gamma", "sigma", "log_likelihood", "runs_off",
                             "statistic", "p_value"})};
}

void lay_along_spawners(Figure& figure, const Model& model, const Dataset& data) {
  const std::vector<double>& spawners = curve_model_of(model)->pairs().sizes;
  std::vector<std::size_t> order(spawners.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return spawners[i]; });
  std::erase_if(figure.layers, [&](const Layer& layer) { return layer.x.size() != spawners.size(); });
  for (Layer& layer : figure.layers) {
    layer.x = spawners;
    for (std::vector<double>* values : {&layer.x, &layer.y, &layer.low, &layer.high}) {
      const std::vector<double> old = *values;
      for (std::size_t i = 0; i < old.size(); ++i) (*values)[i] = old[order[i]];
    }
  }
  figure.x_label = data.column_name(Role::spawners);
  figure.y_label = data.column_name(Role::recruits);
  figure.x_range = {0, 1.03 * std::ranges::max(spawners)};
  figure.whole_x = false;
}

}  // namespace rookery::ui
