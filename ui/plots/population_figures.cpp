#include "plots/population_figures.hpp"

#include <fmt/format.h>

#include "plots/curve_figures.hpp"
#include "plots/data_figures.hpp"
#include "plots/layers.hpp"
#include "plots/management_figures.hpp"

namespace rookery::ui {
namespace {

Interval time_range(const Timeline& timeline) {
  const double margin =
      std::max(0.5 * timeline.step, 0.015 * (timeline.times.back() - timeline.times.front()));
  return {timeline.times.front() - margin, timeline.times.back() + margin};
}

/// What brings a count from another survey, or other conditions, to the scale of the population's own line.
double adjustment(const Fit& fit, const TrajectorySummary& trajectory, std::size_t j) {
  const Observation& count = fit.model->observations()[j];
  if (!count.on_another_scale || !fit.checks) return 1;
  const double factor =
      trajectory.expected_counts[count.step].mean / fit.checks->predictive.counts[j].expected;
  return std::isfinite(factor) ? factor : 1;
}

void add_counts(Figure& figure, const Fit& fit, const Dataset& data, std::size_t population,
                const TrajectorySummary& trajectory) {
  const std::vector<Observation>& counts = fit.model->observations();
  if (!fit.model->fits_main_counts()) return;
  const bool as_recorded = std::ranges::none_of(
      counts, [](const Observation& c) { return c.on_another_scale || !c.survey.empty(); });
  if (as_recorded) {
    figure.layers.push_back(fitted_points(*fit.model, data, fit.model->name_of(population)));
    return;
  }
  const Cells surveys = data.levels(Role::survey);
  for (std::size_t j = 0; j < counts.size(); ++j) {
    const Observation& count = counts[j];
    if (count.population != population || !count.source.empty()) continue;
    const std::string name =
        (count.survey.empty() ? "Counts" : count.survey) + (count.on_another_scale ? ", adjusted" : "");
    const auto survey = static_cast<std::size_t>(std::ranges::find(surveys, count.survey) - surveys.begin());
    if (find_named(figure.layers, name) == nullptr)
      figure.layers.push_back(
          {Mark::points, name, count.survey.empty() || survey == 0 ? Ink::data : series_ink(survey)});
    Layer& layer = *find_named(figure.layers, name);
    layer.x.push_back(fit.model->time_of(count));
    layer.y.push_back(count.value * adjustment(fit, trajectory, j));
  }
}

void add_predicted_range(Figure& figure, const Fit& fit, std::size_t population) {
  Layer predicted{Mark::ribbon, "Where 95% of counts should fall", Ink::muted, {}, {}, {}, {}, 0.13};
  for (std::size_t j = 0; fit.checks && j < fit.model->observations().size(); ++j) {
    const Observation& count = fit.model->observations()[j];
    if (count.population != population || count.on_another_scale || !count.source.empty()) continue;
    predicted.x.push_back(fit.model->time_of(count));
    predicted.low.push_back(fit.checks->predictive.counts[j].predicted.lower);
    predicted.high.push_back(fit.checks->predictive.counts[j].predicted.upper);
  }
  if (!predicted.x.empty()) figure.layers.push_back(std::move(predicted));
}

void mark_catastrophes(Figure& figure, const Fit& fit, std::size_t population) {
  const Population& own = fit.model->populations()[population];
  for (std::size_t t = 1; !fit.catastrophes.empty() && t < own.timeline.times.size(); ++t) {
    const Catastrophe& step = fit.catastrophes[own.first_state + t];
    if (!(step.probability > 0.5)) continue;
    figure.layers.push_back(rule_at_x(own.timeline.times[t] - own.timeline.step / 2,
                                      fmt::format("Probable {}", step.kind()),
                                      step.loss < 0.5 ? Ink::caution : Ink::bad));
  }
}

/// Keeps the first populations and the last panel, which is the total's.
Plot as_multiples(std::size_t populations, const std::function<Figure(Part)>& panel) {
  Plot plot;
  for (std::size_t p = 0; p < std::min(populations, most_multiples - 1); ++p) plot.panels.push_back(panel(p));
  plot.panels.push_back(panel({}));
  if (populations >= most_multiples) plot.panels.back().title = fmt::format("total of all {}", populations);
  for (std::size_t i = 0; i < plot.panels.size(); ++i) {
    Figure& figure = plot.panels[i];
    figure.x_label.clear();
    if (i % plot.column_count() != 0 || plot.panels.size() > 9) figure.y_label.clear();
    for (Layer& layer : figure.layers) {
      if (layer.mark == Mark::points && plot.panels.size() > 6) layer.mark = Mark::dots;
    }
  }
  return plot;
}

/// `fit` supplies the counts.
Figure trajectory_figure(const Fit& fit, const Dataset& data, Part part, const Timeline& timeline,
                         const std::vector<Band>& bands) {
  Figure figure = count_axes(data);
  figure.title = fit.model->name_of(part);
  if (!fit.model->fits_main_counts()) figure.y_label = "Population";
  add_fan(figure, timeline.times, bands, Ink::series_0, "Fit");
  if (part || !fit.model->has_several_populations())
    add_counts(figure, fit, data, part.value_or(0), fit.trajectory_of(part));
  return figure;
}

}  // namespace

Part part_named(const Model& model, const std::string& population) {
  const Population* found =
      model.has_several_populations() ? find_named(model.populations(), population) : nullptr;
  return found == nullptr ? Part() : static_cast<std::size_t>(found - model.populations().data());
}

Figure residual_figure(const Fit& fit, Part part) {
  Figure figure = count_axes(data_of(fit));
  Layer points{Mark::points, "", Ink::series_0};
  double reach = 2;
  for (std::size_t j = 0; fit.checks && j < fit.model->observations().size(); ++j) {
    const Observation& count = fit.model->observations()[j];
    if ((part && count.population != *part) || (!count.source.empty() && fit.model->fits_main_counts()))
      continue;
    points.x.push_back(fit.model->time_of(count));
    points.y.push_back(fit.checks->predictive.counts[j].residual);
    reach = std::max(reach, abs(points.y.back()));
  }
  figure.y_label = "Residual";
  figure.y_range = {-1.15 * reach, 1.15 * reach};
  figure.layers = {rule_at_y(0), std::move(points)};
  return figure;
}

Figure catastrophe_figure(const Fit& fit, std::size_t population) {
  const Population& own = fit.model->populations()[population];
  Figure figure{.title = own.name,
                .x_label = "Time",
                .y_label = "Chance (%)",
                .layers = {{Mark::bars, "Catastrophe", Ink::bad},
                           {Mark::bars, "Bad year (a loss under half)", Ink::caution}},
                .x_range = time_range(own.timeline),
                .y_range = Interval{0, 104},
                .whole_x = own.timeline.step >= 1};
  for (std::size_t t = 1; t < own.timeline.times.size(); ++t) {
    const Catastrophe& step = fit.catastrophes[own.first_state + t];
    for (const bool mild : {false, true}) {
      Layer& bars = figure.layers[mild ? 1 : 0];
      bars.x.push_back(own.timeline.times[t] - own.timeline.step / 2);
      bars.y.push_back((step.loss < 0.5) == mild ? 100 * step.probability : 0);
    }
  }
  return figure;
}

Plot fit_plot(const Fit& fit, const Fit* previous_fit, const std::string& population) {
  const Model& model = *fit.model;
  const Dataset data = data_of(fit);
  const auto panel = [&](Part part) {
    Figure figure =
        trajectory_figure(fit, data, part, model.timeline(part), fit.trajectory_of(part).expected_counts);
    if (previous_fit != nullptr &&
        names_in(previous_fit->model->populations()) == names_in(model.populations())) {
      figure.layers.push_back(median_line(Mark::dashed_line, "Former fit", Ink::muted,
                                          previous_fit->model->timeline(part).times,
                                          previous_fit->trajectory_of(part).expected_counts));
    }
    if (part || !model.has_several_populations()) mark_catastrophes(figure, fit, part.value_or(0));
    return figure;
  };
  const Part part = part_named(model, population);
  if (!part && model.has_several_populations()) return as_multiples(model.populations().size(), panel);
  Figure predicted;
  add_predicted_range(predicted, fit, part.value_or(0));
  Plot plot{{panel(part)}, 1, {2.6, 1, 1}};
  plot.panels[0].layers.insert(plot.panels[0].layers.begin(), predicted.layers.begin(),
                               predicted.layers.end());
  if (!fit.catastrophes.empty())
    plot.panels.emplace_back(catastrophe_figure(fit, part.value_or(0))).title.clear();
  if (fit.checks) plot.panels.push_back(residual_figure(fit, part));
  for (Figure& figure : plot.panels) {
    figure.x_range = time_range(model.timeline(part));
    if (&figure != &plot.panels.back()) figure.x_label.clear();
  }
  if (model.state_meaning().abscissa != Role::time) lay_along_spawners(plot.panels.front(), model, data);
  return plot;
}

Plot average_plot(const Assessment& average, const std::string& population) {
  const Fit& first = *average.posterior.members().front().fit;
  const Dataset data = data_of(first);
  const auto panel = [&](Part part) {
    const Assessment& own = part ? average.populations[*part] : average;
    Figure figure = trajectory_figure(first, data, part, own.posterior.timeline(), own.expected_counts);
    if (first.model->state_meaning().abscissa != Role::time) lay_along_spawners(figure, *first.model, data);
    return figure;
  };
  const Part part = part_named(*first.model, population);
  return part || average.populations.empty() ? Plot{{panel(part)}}
                                             : as_multiples(average.populations.size(), panel);
}

Plot population_fans_plot(const Assessment& whole, std::size_t scenario) {
  return as_multiples(whole.populations.size(), [&](Part part) {
    const Assessment& own = part ? whole.populations[*part] : whole;
    Figure figure = fan_figure(own, scenario);
    figure.title = own.posterior.population();
    return figure;
  });
}

}  // namespace rookery::ui
