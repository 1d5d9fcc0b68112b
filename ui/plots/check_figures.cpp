#include "plots/check_figures.hpp"

#include "plots/data_figures.hpp"
#include "plots/layers.hpp"
#include "plots/population_figures.hpp"

namespace rookery::ui {

Plot residuals_plot(const Fit& fit, const std::string& population) {
  if (!fit.checks) return or_message({}, "The fit has too few draws to check.");
  const Part part = part_named(*fit.model, population);
  const PredictiveChecks& checks = fit.checks->predictive.of(part);
  const Figure residuals = residual_figure(fit, part);
  const double chance = 1.96 / sqrt(static_cast<double>(residuals.layers.back().x.size()));
  Figure correlations{.x_label = "Counts apart",
                      .y_label = "Autocorrelation",
                      .layers = {{Mark::bars, "", Ink::series_0, counting(checks.autocorrelations.size(), 1),
                                  checks.autocorrelations},
                                 rule_at_y(chance, "Limit of chance")},
                      .y_range = Interval{-1, 1},
                      .whole_x = true};
  // About states that bend towards the counts, residuals alternate by construction.
  if (!fit.model->has_latent_states()) correlations.layers.push_back(rule_at_y(-chance));
  return {{residuals, correlations}};
}

Figure pareto_figure(const Fit& fit, const std::string& population) {
  if (!fit.checks) return message_figure("", "The fit has too few draws to check.");
  Figure figure = count_axes(data_of(fit));
  figure.y_label = "Pareto k";
  Layer points{Mark::points, "", Ink::series_0};
  const Part part = part_named(*fit.model, population);
  for (std::size_t j = 0; j < fit.model->observations().size(); ++j) {
    const Observation& count = fit.model->observations()[j];
    if (part && count.population != *part) continue;
    points.x.push_back(fit.model->time_of(count));
    points.y.push_back(std::min(fit.checks->loo.pareto_k[j], 3.0));
  }
  figure.layers = {rule_at_y(pareto_k_limit, "Unreliable above this", Ink::bad), std::move(points)};
  return figure;
}

Plot hindcast_plot(const NamedFit& named, const std::string& population) {
  if (!named.hindcast) return or_message({}, "The hindcast has not been run.");
  if (named.hindcast->peels.empty()) return or_message({}, "The series is too short for a hindcast.");
  const Fit& fit = *named.fit;
  const Dataset data = data_of(fit);
  const Part part = part_named(*fit.model, population);
  const std::string name = fit.model->name_of(part);
  const std::vector<double>& times = fit.model->timeline(part).times;
  Figure retrospective = count_axes(data);
  retrospective.title = "Retrospective";
  retrospective.y_label = "Population";
  add_fan(retrospective, times, fit.trajectory_of(part).states, Ink::series_0, "");
  retrospective.layers.back().name = "All years";
  std::vector<double> observed;
  Layer forecasts{Mark::points, "Forecast, with 95% interval", Ink::series_1};
  for (const Peel& peel : named.hindcast->peels) {
    if (!peel.converged) continue;
    if (const Values states = peel.states_of(name); !states.empty()) {
      const std::vector<double> kept(times.begin(), times.begin() + std::ssize(states));
      retrospective.layers.push_back(
          {Mark::hairline, "Last years dropped", Ink::series_2, kept, {states.begin(), states.end()}});
      retrospective.layers.push_back({Mark::points, "", Ink::series_2, {kept.back()}, {states.back()}});
    }
    for (const Peel::Forecast& forecast : peel.forecasts) {
      if (!forecast.belongs_to(name)) continue;
      observed.push_back(forecast.observed);
      forecasts.x.push_back(forecast.time);
      forecasts.y.push_back(forecast.median);
      forecasts.low.push_back(forecast.lower);
      forecasts.high.push_back(forecast.upper);
    }
  }
  Figure ahead = count_axes(data);
  ahead.title = "One step ahead";
  if (name == total_name) {
    // Many populations' counts would bury each other on a time axis.
    forecasts.x = observed;
    const double top = observed.empty() ? 1 : std::ranges::max(observed);
    return {{retrospective,
             {ahead.title,
              "Count",
              "Forecast",
              {forecasts, {Mark::dashed_line, "", Ink::muted, {0, top}, {0, top}}}}}};
  }
  Layer counts = fitted_points(*fit.model, data, name);
  counts.low = counts.high = {};
  ahead.layers = {std::move(forecasts), std::move(counts)};
  ahead.log_y = surveys_differ_in_scale(data);
  if (fit.model->state_meaning().abscissa != Role::time) return {{ahead}};
  return {{retrospective, ahead}};
}

}  // namespace rookery::ui
