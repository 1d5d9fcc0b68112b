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

Figure past_figure(const Assessment& assessment) {
  Figure figure{.x_label = "Time",
                .y_label = "Population",
                .whole_x = has_whole_steps(assessment),
                .y_from_zero = true};
  add_fan(figure, assessment.posterior.timeline().times, assessment.states, Ink::series_0, "Median");
  if (const ReferencePoints& points = assessment.productivity.reference;
      points.share >= 0.5 && !std::isnan(points.p_overfishing))
    figure.layers.push_back(rule_at_y(points.size_at_msy.q50, "Size at MSY", Ink::caution));
  return figure;
}

Figure fan_figure(const Assessment& assessment, std::size_t scenario) {
  const double threshold =
      assessment.extinction.kind == Extinction::Kind::threshold ? assessment.extinction.level : 0;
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
                .y_range = Interval{0, 1.04 * std::max(1e-9, std::min(highest, 2.5 * typical))},
                .whole_x = has_whole_steps(assessment)};
  add_fan(figure, assessment.posterior.timeline().times, assessment.states, Ink::muted, "Median");
  add_fan(figure, projection.times, projection.bands, series_ink(scenario), "");
  // A threshold for the adults would mislead beside the total.
  if (threshold > 0 && !assessment.extinction.of_adults)
    figure.layers.push_back(rule_at_y(threshold, "Quasi-extinction", Ink::bad));
  return figure;
}

Plot fans_plot(const Assessment& assessment) {
  Plot plot;
  for (std::size_t s = 0; s < std::min<std::size_t>(12, assessment.scenarios.size()); ++s)
    plot.panels.push_back(fan_figure(assessment, s));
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
    const Projection& projection = assessment.scenarios[s].projection;
    const Risk& risk = assessment.scenarios[s].risk;
    through_time.layers.push_back({Mark::line, projection.scenario.name, series_ink(s), projection.times,
                                   as_percent(projection.p_quasi_extinct)});
    ratios.layers.push_back({Mark::line, projection.scenario.name, series_ink(s), risk.size_ratio.x,
                             as_percent(risk.size_ratio.y)});
  }
  through_time.layers.push_back(rule_at_y(100 * results.settings.advice.risk_limit, "Risk limit"));
  ratios.layers.push_back(rule_at_x(1));
  if (!assessment.extinction.is_defined())
    through_time = message_figure(through_time.title, "This needs a threshold:\nset \"Quasi-extinct at\".");
  return {{through_time, ratios}};
}

Figure trade_off_figure(const Results& results, const Assessment& assessment) {
  using enum Performance;
  const Choice choice = assessment.choice(results.objectives);
  const auto values_of = [&](Performance of) {
    return mapped(assessment.scenarios, [&](const ScenarioResults& own) {
      return (is_chance(of) ? 100 : 1) * own.consequences[of];
    });
  };
  const auto varies = [&](Performance of) {
    const auto [least, most] = std::ranges::minmax(values_of(of));
    return most > least;
  };
  // Across goes what is gained or spent, and up the limit that decides the most.
  std::vector<Performance> across = mapped(results.objectives.goals, &Goal::of);
  across.insert(across.end(), {yield, cost, final_size});
  std::erase_if(across, [&](Performance of) { return is_chance(of) || !varies(of); });
  if (across.empty())
    return message_figure("", "Add another option on the Project page, to see the trade-off.");
  std::vector<Performance> up = mapped(results.objectives.limits, &Limit::of);
  std::ranges::stable_sort(up, std::greater{}, [&](Performance of) {
    return std::ranges::count_if(choice.options, [&](const Appraisal& own) {
      return std::ranges::count(own.broken, of, &Limit::of) > 0;
    });
  });
  up.insert(up.end(), {p_quasi_extinct, p_decline});
  std::erase_if(up,
                [&](Performance of) { return of == across.front() || std::isnan(values_of(of).front()); });
  const std::vector<double> xs = values_of(across.front());
  std::vector<double> ys = values_of(up.front());
  const auto label = [](Performance of) {
    return std::string(entry_of(of).label) + (is_chance(of) ? " (%)" : "");
  };
  Figure figure{
      .title = assessment.posterior.is_sum() ? "For the total; a population can be at more risk" : "",
      .x_label = label(across.front()),
      .y_label = label(up.front())};
  for (std::size_t s = 0; s < xs.size(); ++s) {
    const bool is_best = choice.best == s;
    figure.layers.push_back({Mark::points,
                             assessment.scenarios[s].projection.scenario.name + (is_best ? " (best)" : ""),
                             series_ink(s),
                             {xs[s]},
                             {ys[s]}});
  }
  for (const Limit& limit : results.objectives.limits) {
    if (limit.of != up.front()) continue;
    ys.push_back((is_chance(limit.of) ? 100 : 1) * limit.at_most.value_or(limit.at_least.value_or(0)));
    figure.layers.push_back(rule_at_y(ys.back(), "Limit", Ink::bad));
  }
  const auto around = [](const std::vector<double>& values) {
    const Interval range{std::min(0.0, std::ranges::min(values)), std::max(1e-9, std::ranges::max(values))};
    return Interval{range.lower - 0.04 * (range.upper - range.lower),
                    range.upper + 0.1 * (range.upper - range.lower)};
  };
  figure.x_range = around(xs);
  figure.y_range = around(ys);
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
