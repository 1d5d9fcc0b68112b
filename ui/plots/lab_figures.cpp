#include "plots/lab_figures.hpp"

#include "plots/data_figures.hpp"
#include "plots/layers.hpp"
#include "plots/model_figures.hpp"
#include "plots/population_figures.hpp"

namespace rookery::ui {
namespace {

constexpr std::size_t most_lab_panels = 9;

Layer true_line(const TrueTrajectory& trajectory) {
  return {Mark::line, "Truth", Ink::bad, trajectory.times, trajectory.expected_counts};
}

}  // namespace

Plot simulation_plot(const Simulation& simulation) {
  Problems ignored;
  const Dataset data(simulation.data, ignored);
  if (data.has(Role::recruits)) return data_plot(data);
  Plot plot;
  for (const TrueTrajectory& trajectory : simulation.truth.populations) {
    if (plot.panels.size() == most_lab_panels) break;
    Figure& figure = plot.panels.emplace_back(count_axes(data));
    figure.title = trajectory.name;
    figure.layers = {true_line(trajectory),
                     count_points(data, data.has(Role::population) ? trajectory.name : "")};
  }
  return plot;
}

Plot revealed_plot(const Fit& fit, const Truth& truth) {
  constexpr std::size_t most_trajectories = 3;
  Plot plot;
  const Model& model = *fit.model;
  for (const TrueTrajectory& trajectory : truth.populations) {
    if (plot.panels.size() == most_trajectories ||
        find_named(model.populations(), trajectory.name) == nullptr)
      continue;
    Figure& figure = plot.panels.emplace_back(fit_plot(fit, nullptr, trajectory.name).panels.front());
    figure.title = trajectory.name;
    figure.x_label = count_axes(data_of(fit)).x_label;
    if (model.state_meaning().abscissa == Role::time) {
      figure.layers.push_back(true_line(trajectory));
      continue;
    }
    // Pairs are drawn along their spawners, which are their sizes.
    figure.x_label = "Spawners";
    figure.layers.push_back({Mark::dots, "Truth", Ink::bad, trajectory.sizes, trajectory.expected_counts});
  }
  for (std::size_t j = 0; j < fit.summary.size() && plot.panels.size() < most_lab_panels; ++j) {
    const TrueValue* own = find_named(truth.parameters, fit.summary[j].name);
    if (own == nullptr) continue;
    Figure& figure = plot.panels.emplace_back(posterior_figure(fit, j, nullptr));
    // A truth that the posterior misses must still be in the picture.
    Interval range{own->value, own->value};
    for (const Layer& layer : figure.layers) {
      for (const double x : layer.x) range = {std::min(range.lower, x), std::max(range.upper, x)};
    }
    const double margin = figure.log_x ? 0 : 0.02 * (range.upper - range.lower);
    figure.x_range = {range.lower - margin, range.upper + margin};
    figure.layers.push_back(rule_at_x(own->value, "Truth", Ink::bad));
  }
  return plot;
}

Plot data_sets_plot(const StudySummary& summary) {
  constexpr std::size_t most_parameters_shown = 6;
  const ResultTable table = summary.data_sets();
  Plot plot;
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    const auto text = [&](std::string_view column) {
      return std::get<std::string>(table.rows[row][table.index_of(column)]);
    };
    const std::string title = text("model") + ": " + text("parameter");
    auto panel = std::ranges::find(plot.panels, title, &Figure::title);
    if (panel == plot.panels.end() && plot.panels.size() == most_parameters_shown) continue;
    if (panel == plot.panels.end())
      panel = plot.panels.insert(
          panel, {.title = title,
                  .x_label = "Data set",
                  .layers = {{Mark::points, "Median, 95%", Ink::series_0}, {Mark::dots, "Truth", Ink::bad}},
                  .whole_x = true});
    for (Layer& layer : panel->layers) layer.x.push_back(table.number(row, "data_set"));
    panel->layers[0].y.push_back(table.number(row, "q50"));
    panel->layers[0].low.push_back(table.number(row, "q2.5"));
    panel->layers[0].high.push_back(table.number(row, "q97.5"));
    panel->layers[1].y.push_back(table.number(row, "truth"));
  }
  return plot;
}

Plot power_plot(const StudySummary& summary) {
  Layer points{Mark::points, "With two standard errors", Ink::series_0};
  for (const PowerPoint& point : power_by_years(summary)) {
    points.x.push_back(point.years);
    points.y.push_back(100 * point.power);
    points.low.push_back(100 * std::max(0.0, point.power - 2 * point.standard_error));
    points.high.push_back(100 * std::min(1.0, point.power + 2 * point.standard_error));
  }
  if (points.x.empty()) return {};
  return {
      {{.x_label = "More years of surveys",
        .y_label = "Power (%)",
        .layers = {{Mark::line, "", Ink::series_0, points.x, points.y}, points, rule_at_y(100 * usual_power)},
        .y_range = Interval{0, 105}}}};
}

}  // namespace rookery::ui
