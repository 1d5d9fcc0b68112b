#include "plots/model_figures.hpp"

#include "model/recruitment/pairs.hpp"
#include "plots/curve_figures.hpp"
#include "plots/layers.hpp"

namespace rookery::ui {
namespace {

constexpr std::size_t most_draws_in_a_density = 10'000;

Role plotted_role(const Dataset& data) { return data.has(Role::count) ? Role::count : Role::recruits; }

/// On a log axis the density is that of the logarithm, so that areas on the page stay probabilities.
Curve posterior_density(const Fit* fit, const std::string& name, bool log_scale) {
  const ParameterSummary* summary = fit == nullptr ? nullptr : find_named(fit->summary, name);
  if (summary == nullptr || (log_scale && summary->band.q2_5 <= 0)) return {};
  std::vector<double> draws =
      thinned(fit->draws.parameters.column(static_cast<std::size_t>(summary - fit->summary.data())),
              most_draws_in_a_density);
  if (summary->discrete) return frequencies(sorted(draws));
  for (double& value : draws) value = log_scale ? log(value) : value;
  Curve density = kernel_density(sorted(draws));
  for (double& x : density.x) x = log_scale ? exp(x) : x;
  return density;
}

Curve prior_density(const Prior& prior, Interval range, bool log_scale) {
  const int points = prior.discrete() ? static_cast<int>(std::min(400.0, range.upper - range.lower)) : 200;
  Curve density;
  for (int i = 0; i <= points; ++i) {
    const double along = points == 0 ? 0 : static_cast<double>(i) / points;
    const double x = log_scale ? range.lower * std::pow(range.upper / range.lower, along)
                               : std::lerp(range.lower, range.upper, along);
    density.x.push_back(prior.discrete() ? std::round(x) : x);
    density.y.push_back(exp(prior.log_density(density.x.back())) * (log_scale ? x : 1));
  }
  return density;
}

Interval span_of(const Curve& a, const Curve& b, Interval start) {
  for (const Curve* curve : {&a, &b}) {
    if (!curve->x.empty())
      start = {std::min(start.lower, curve->x.front()), std::max(start.upper, curve->x.back())};
  }
  return start;
}

/// `range` is widened to hold both posteriors.
Figure densities(const ParameterInfo& info, const Prior& prior, const Fit* fit, const Fit* ghost,
                 Interval range, bool log_scale) {
  const Curve posterior = posterior_density(fit, info.name, log_scale);
  const Curve former = posterior_density(ghost, info.name, log_scale);
  range = span_of(posterior, former, range);
  const Curve assumed = prior_density(prior, range, log_scale);
  Figure figure{.x_label = info.title(),
                .whole_x = prior.discrete(),
                .log_x = log_scale,
                .y_from_zero = true,
                .hide_y_ticks = true};
  add_density(figure, assumed, prior.discrete(), Ink::series_4, "Prior");
  if (!former.x.empty())
    figure.layers.push_back({Mark::dashed_line, "Former posterior", Ink::muted, former.x, former.y});
  if (posterior.x.empty()) return figure;
  add_density(figure, posterior, prior.discrete(), Ink::series_0, "Posterior");
  // A prior with a pole would otherwise flatten the posterior.
  const double highest =
      std::max({std::ranges::max(posterior.y), former.y.empty() ? 0 : std::ranges::max(former.y),
                quantile(assumed.y, 0.97)});
  figure.y_range = {0, 1.08 * highest};
  return figure;
}

}  // namespace

Figure count_axes(const Dataset& data) {
  return {.x_label = data.has(Role::time) ? data.column_name(Role::time) : "Row",
          .y_label = data.column_name(plotted_role(data)),
          .whole_x = data.time_step() >= 1,
          .y_from_zero = true};
}

bool surveys_differ_in_scale(const Dataset& data) {
  std::map<std::string, double> largest;
  for (std::size_t i = 0; data.has(Role::survey) && i < data.size(); ++i) {
    const double count = data.number(Role::count, i);
    if (count <= 0) return false;
    if (count > 0)
      largest[data.label(Role::survey, i)] = std::max(largest[data.label(Role::survey, i)], count);
  }
  if (largest.size() < 2) return false;
  const auto [least, most] =
      std::ranges::minmax_element(largest, {}, [](const auto& survey) { return survey.second; });
  return most->second > 8 * least->second;
}

Layer fitted_points(const Model& model, const Dataset& data, const std::string& population) {
  if (model.has_dynamics())
    return model.fits_main_counts() ? count_points(data, population) : Layer{Mark::points};
  Layer points{Mark::points, "Recruits", Ink::data};
  for (const Observation& recruits : model.observations()) {
    points.x.push_back(model.time_of(recruits));
    points.y.push_back(recruits.value);
  }
  return points;
}

Dataset data_of(const Fit& fit) {
  Problems ignored;
  return {fit.inputs.data, ignored};
}

Layer count_points(const Dataset& data, const std::string& population) {
  Layer points{Mark::points, "Counts", Ink::data};
  for (std::size_t i = 0; i < data.size(); ++i) {
    const double count = data.number(Role::count, i);
    if (std::isnan(count) || (!population.empty() && data.label(Role::population, i) != population)) continue;
    const double reach =
        1.96 * (data.has(Role::se) ? data.number(Role::se, i) : data.number(Role::cv, i) * count);
    points.x.push_back(data.number(Role::time, i));
    points.y.push_back(count);
    points.low.push_back(std::isnan(reach) ? count : std::max(std::min(0.0, count), count - reach));
    points.high.push_back(std::isnan(reach) ? count : count + reach);
  }
  if (!data.has(Role::se) && !data.has(Role::cv)) points.low = points.high = {};
  return points;
}

Plot data_plot(const Dataset& data) {
  if (data.size() > 0 && recruitment::has_pairs(data)) {
    Layer pairs{Mark::points, "", Ink::data};
    for (std::size_t i = 0; i < data.size(); ++i) {
      if (std::isnan(data.number(Role::spawners, i) + data.number(Role::recruits, i))) continue;
      pairs.x.push_back(data.number(Role::spawners, i));
      pairs.y.push_back(data.number(Role::recruits, i));
    }
    return {{{.x_label = data.column_name(Role::spawners),
              .y_label = data.column_name(Role::recruits),
              .layers = {pairs},
              .y_from_zero = true}}};
  }
  if (data.size() == 0 || !data.has(Role::count) || !data.has(Role::time))
    return {{message_figure("", "The counts appear here once they can be read.")}};

  Figure counts = count_axes(data);
  counts.log_y = surveys_differ_in_scale(data);
  if (counts.log_y) counts.y_label += " (log scale)";
  const Role grouping = data.levels(Role::population).size() > 1 ? Role::population : Role::survey;
  const Cells groups = data.levels(grouping);
  if (groups.size() < 2 || groups.size() > 7) {
    counts.layers.push_back(count_points(data));
    counts.layers.back().name.clear();
  } else {
    for (const std::string& name : groups)
      counts.layers.push_back({Mark::points, name, series_ink(counts.layers.size())});
    for (std::size_t i = 0; i < data.size(); ++i) {
      Layer& layer = *find_named(counts.layers, data.label(grouping, i));
      if (std::isnan(data.number(Role::count, i))) continue;
      layer.x.push_back(data.number(Role::time, i));
      layer.y.push_back(data.number(Role::count, i));
    }
  }
  if (!data.has(Role::harvest)) return {{counts}};

  Figure harvest = count_axes(data);
  harvest.y_label = "Harvest";
  Layer& bars = harvest.layers.emplace_back(Layer{Mark::bars, "", Ink::series_1});
  // A population's replicates repeat its harvest; those of different populations add up.
  std::map<double, std::map<std::string, double>> takes;
  for (std::size_t i = 0; i < data.size(); ++i) {
    if (const double take = data.number(Role::harvest, i); !std::isnan(take))
      takes[data.number(Role::time, i)][data.has(Role::population) ? data.label(Role::population, i) : ""] =
          take;
  }
  for (const auto& [time, by_population] : takes) {
    bars.x.push_back(time);
    bars.y.push_back(0);
    for (const auto& [population, take] : by_population) bars.y.back() += take;
  }
  counts.x_label.clear();
  counts.x_range = harvest.x_range = {data.number(Role::time, 0) - data.time_step(),
                                      data.number(Role::time, data.size() - 1) + data.time_step()};
  return {{counts, harvest}, 1, {2, 1}};
}

Figure growth_sketch(const abundance::GrowthLaw& law) {
  const std::map<std::string, double> typical{{"r", 0.4},  {"K", 1},           {"theta", 3},
                                              {"a", 0.25}, {"asymptote", 0.5}, {"half_life", 3}};
  abundance::Rates<double> rates{};
  for (std::size_t i = 0; i < law.parameters.size(); ++i) {
    const ParameterInfo info = law.parameters[i]({});
    rates.at(i) = typical.contains(info.name) ? typical.at(info.name)
                                              : make_prior(info.default_prior, info.domain).quantile(0.5);
  }
  Layer curve;
  for (int i = 0; i <= 60; ++i) {
    const double size = std::max(1e-6, 1.1 * i / 60);
    curve.x.push_back(size);
    curve.y.push_back(law.growth.over<double>()(size, logged(size), rates) - size);
  }
  return {.x_label = law.has_capacity() ? "Size over K" : "Size",
          .y_label = "Gain",
          .layers = {rule_at_y(0), curve},
          .hide_y_ticks = true};
}

Figure prior_trajectories(const Model& model, const Dataset& data) {
  Figure figure = count_axes(data);
  const Population& first = model.populations().front();
  figure.title = "What the priors alone expect" + (first.name.empty() ? "" : ": " + first.name);
  Random random(1);
  std::vector<double> parameters(model.parameter_count());
  std::vector<double> states(model.state_count());
  const Layer points = fitted_points(model, data, first.name);
  std::vector<double> first_sizes;
  for (std::size_t i = 0; i < std::clamp<std::size_t>(20'000 / states.size(), 2, 40); ++i) {
    model.parameters().draw_reported(random, parameters);
    // A stream for each line keeps the lines still while a prior that they do not depend on is changed.
    Random noise(i);
    model.simulate_states(parameters, noise, states);
    Layer line{Mark::hairline,
               i == 0 ? "Drawn from the priors" : "",
               Ink::series_4,
               first.timeline.times,
               states,
               {},
               {},
               0.45};
    model.expected_counts({parameters, states}, line.y);
    line.y.resize(line.x.size());
    first_sizes.push_back(line.y.front());
    figure.layers.push_back(std::move(line));
  }
  const double highest =
      std::max(1e-100, 2.5 * (points.y.empty() ? median(first_sizes) : std::ranges::max(points.y)));
  for (Layer& line : figure.layers) {
    for (double& count : line.y) count = std::min(count, 100 * highest);
  }
  if (points.y.empty()) figure.y_label = "Population";
  figure.layers.push_back(points);
  figure.y_range = {points.y.empty() ? 0 : std::min(0.0, std::ranges::min(points.y)), highest};
  if (!model.has_dynamics()) lay_along_spawners(figure, model, data);
  return figure;
}

Figure prior_figure(const ParameterInfo& info, const Prior& prior, const Fit* fit, const Fit* ghost) {
  Interval range{prior.quantile(0.003), prior.quantile(0.997)};
  const bool log_scale = !prior.discrete() && range.lower > 1e-100 &&
                         prior.quantile(0.9) > 8 * prior.quantile(0.1) &&
                         range.upper > 6 * prior.quantile(0.5);
  const double margin = prior.discrete() || log_scale ? 0 : 0.05 * (range.upper - range.lower);
  range = Interval{range.lower - margin, range.upper + margin}.within(info.domain);
  return densities(info, prior, fit, ghost, range, log_scale);
}

Figure posterior_figure(const Fit& fit, std::size_t parameter, const Fit* ghost) {
  const ParameterTable& table = fit.model->parameters();
  Figure figure = densities(table.reported_info(parameter), table.reported()[parameter].prior, &fit, ghost,
                            {infinity, -infinity}, false);
  if (!table.reported_info(parameter).level.empty() || fit.summary.size() > 9)
    figure.x_label = fit.summary[parameter].name;
  // A random effect has no one prior to show.
  if (table.reported()[parameter].random_effect) {
    std::erase_if(figure.layers, [](const Layer& layer) { return layer.ink == Ink::series_4; });
    figure.y_range.reset();
  }
  return figure;
}

}  // namespace rookery::ui
