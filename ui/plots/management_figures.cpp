#include "plots/management_figures.hpp"

#include "base/text.hpp"
#include "plots/layers.hpp"

namespace rookery::ui {
namespace {

std::vector<double> as_percent(std::vector<double> shares) {
  for (double& value : shares) value *= 100;
  return shares;
}

bool has_whole_steps(const Assessment& assessment) {
  return assessment.posterior.leading_model().timeline().step >= 1;
}

Figure ranked_bars(std::string title, std::string label, std::vector<std::string> names,
                   const std::vector<double>& values, std::optional<std::size_t> best) {
  Figure figure{.title = std::move(title), .x_label = std::move(label), .categories = std::move(names)};
  for (std::size_t i = 0; i < values.size(); ++i) {
    figure.layers.push_back({Mark::sideways_bars,
                             "",
                             !best ? Ink::series_0 : (i == best ? Ink::good : Ink::muted),
                             {values[i]},
                             {static_cast<double>(i)},
                             {},
                             {},
                             best && i != best ? 0.45 : 1});
  }
  figure.x_range = {std::min(0.0, 1.05 * std::ranges::min(values)),
                    std::max(1e-9, 1.05 * std::ranges::max(values))};
  return figure;
}

}  // namespace

Figure fan_figure(const Results& results, const Assessment& assessment, std::size_t scenario) {
  const double threshold = results.settings.quasi_extinction().value_or(0);
  // The far tail of an exponential future would otherwise squash all that matters.
  double highest = 0;
  double typical = 0;
  const auto include = [&](const std::vector<Band>& bands) {
    for (const Band& band : bands) {
      highest = std::max(highest, band.q97_5);
      typical = std::max(typical, band.q50);
    }
  };
  include(assessment.states);
  for (const ScenarioResults& each : assessment.scenarios) include(each.projection.bands);
  const Projection& projection = assessment.scenarios.at(scenario).projection;
  Figure figure{.title = projection.scenario.name,
                .x_label = "Time",
                .y_label = "Population",
                .y_range = Interval{0, 1.04 * std::min(highest, 2.5 * typical)},
                .whole_x = has_whole_steps(assessment)};
  add_fan(figure, assessment.posterior.timeline().times, assessment.states, Ink::muted, "Median");
  add_fan(figure, projection.times, projection.bands, series_ink(scenario), "");
  // A threshold for the adults would mislead beside the total.
  const bool is_for_adults = results.settings.projection.value().adults_only &&
                             !assessment.posterior.leading_model().state_meaning().classes.empty();
  if (threshold > 0 && !is_for_adults)
    figure.layers.push_back(rule_at_y(threshold, "Quasi-extinction", Ink::bad));
  return figure;
}

Plot fans_plot(const Results& results, const Assessment& assessment) {
  Plot plot;
  for (std::size_t s = 0; s < std::min<std::size_t>(12, assessment.scenarios.size()); ++s)
    plot.panels.push_back(fan_figure(results, assessment, s));
  return plot;
}

Plot yearly_plot(const Assessment& assessment, std::size_t scenario) {
  const Projection& projection = assessment.scenarios.at(scenario).projection;
  const std::size_t steps = projection.times.size() - 1;
  const std::size_t panels = std::min<std::size_t>(steps, 12);
  double top = 0;
  for (const Band& band : projection.bands) top = std::max(top, std::min(1.25 * band.q97_5, 4 * band.q75));
  constexpr std::size_t bins = 30;
  const double width = (top > 0 ? top : 1) / bins;
  Plot plot;
  for (std::size_t panel = 1; panel <= panels; ++panel) {
    const std::size_t t = panel * steps / panels;
    Layer bars{Mark::bars, "", series_ink(scenario), {}, std::vector<double>(bins)};
    for (std::size_t bin = 0; bin < bins; ++bin) bars.x.push_back((static_cast<double>(bin) + 0.5) * width);
    for (std::size_t path = 0; path < projection.sizes.rows(); ++path) {
      const double bin = projection.sizes(path, t) / width;
      if (bin < bins)
        bars.y[static_cast<std::size_t>(bin)] += 100 / static_cast<double>(projection.sizes.rows());
    }
    plot.panels.push_back({.title = time_text(projection.times[t]),
                           .x_label = "Population",
                           .y_label = "%",
                           .layers = {std::move(bars), rule_at_x(projection.bands.front().q50, "Today")},
                           .y_from_zero = true});
  }
  return plot;
}

Plot risk_plot(const Results& results, const Assessment& assessment) {
  Figure through_time{.title = "Risk of quasi-extinction",
                      .x_label = "Time",
                      .y_label = "Chance by then (%)",
                      .whole_x = has_whole_steps(assessment),
                      .y_from_zero = true};
  Figure ratios{.title = "Change by the end",
                .x_label = "Final size over today's",
                .y_label = "Chance of that or less (%)",
                .y_range = Interval{0, 102}};
  for (std::size_t s = 0; s < assessment.scenarios.size(); ++s) {
    const auto& [projection, risk, outcomes, red_list] = assessment.scenarios[s];
    through_time.layers.push_back({Mark::line, projection.scenario.name, series_ink(s), projection.times,
                                   as_percent(projection.p_quasi_extinct)});
    ratios.layers.push_back({Mark::line, projection.scenario.name, series_ink(s), risk.size_ratio.x,
                             as_percent(risk.size_ratio.y)});
  }
  through_time.layers.push_back(rule_at_y(100 * results.settings.advice.risk_limit, "Risk limit"));
  ratios.layers.push_back(rule_at_x(1));
  return {{through_time, ratios}};
}

Figure yield_and_risk_figure(const Results& results, const Assessment& assessment) {
  Figure figure{
      .title = assessment.posterior.is_sum() ? "For the total; a population can be at more risk" : "",
      .x_label = "Mean yield in a step",
      .y_label = "Risk of quasi-extinction (%)"};
  double highest = results.settings.advice.risk_limit;
  double largest_yield = 0;
  for (std::size_t s = 0; s < assessment.scenarios.size(); ++s) {
    const ScenarioResults& scenario = assessment.scenarios[s];
    highest = std::max(highest, scenario.risk.p_quasi_extinct);
    largest_yield = std::max(largest_yield, scenario.risk.expected_yield);
    figure.layers.push_back({Mark::points,
                             scenario.projection.scenario.name,
                             series_ink(s),
                             {scenario.risk.expected_yield},
                             {100 * scenario.risk.p_quasi_extinct}});
  }
  figure.layers.push_back(rule_at_y(100 * results.settings.advice.risk_limit, "Risk limit"));
  figure.y_range = {-5 * highest, 112 * highest};
  if (largest_yield == 0)
    return message_figure("",
                          "Add a harvest scenario on the Project page, to see its yield against its risk.");
  figure.x_range = {-0.03 * largest_yield, 1.08 * largest_yield};
  return figure;
}

Figure kobe_figure(const Assessment& assessment) {
  const ReferencePoints& points = assessment.productivity.reference;
  Layer history{Mark::path, "Through time", Ink::data};
  Layer cloud{Mark::dots, "Its uncertainty", Ink::series_0, {}, {}, {}, {}, 0.35};
  double last_time = 0;
  for (const Status& status : points.history) {
    if (std::isnan(status.harvest_ratio)) continue;
    history.x.push_back(status.size_ratio);
    history.y.push_back(status.harvest_ratio);
    last_time = status.time;
  }
  if (history.x.empty())
    return message_figure("", "A Kobe plot needs a harvest record\nand a law with density dependence.");
  for (const Status& status : points.cloud) {
    cloud.x.push_back(status.size_ratio);
    cloud.y.push_back(status.harvest_ratio);
  }
  const double right = 1.08 * std::max({1.85, std::ranges::max(history.x), quantile(cloud.x, 0.975)});
  const double top = 1.08 * std::max({1.85, std::ranges::max(history.y), quantile(cloud.y, 0.975)});
  const auto quadrant = [](Ink ink, Interval across, Interval up) {
    return Layer{Mark::ribbon,         "",  ink, {across.lower, across.upper}, {}, {up.lower, up.lower},
                 {up.upper, up.upper}, 0.16};
  };
  const Layer last{Mark::points, time_text(last_time), Ink::data, {history.x.back()}, {history.y.back()}};
  return {.x_label = "Size over size at MSY",
          .y_label = "Harvest rate over that at MSY",
          .layers = {quadrant(Ink::bad, {0, 1}, {1, top}), quadrant(Ink::good, {1, right}, {0, 1}),
                     quadrant(Ink::series_4, {0, 1}, {0, 1}), quadrant(Ink::series_4, {1, right}, {1, top}),
                     history, last, cloud, rule_at_x(1), rule_at_y(1), last},
          .x_range = Interval{0, right},
          .y_range = Interval{0, top}};
}

Plot decision_plot(const Decision& decision, const DecisionSettings& settings) {
  Figure states = ranked_bars("How the population will fare", "Chance (%)", settings.states,
                              as_percent(decision.state_probabilities), std::nullopt);
  states.x_range = {0, 102};
  return {{states, ranked_bars("What each action is expected to cost", "Expected cost",
                               names_in(settings.actions), decision.expected_costs, decision.best)}};
}

}  // namespace rookery::ui
