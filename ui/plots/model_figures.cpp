#include "plots/model_figures.hpp"

#include "families/abundance/abundance_model.hpp"
#include "plots/curve_figures.hpp"
#include "plots/data_figures.hpp"
#include "plots/layers.hpp"

namespace rookery::ui {
namespace {

constexpr std::size_t most_draws_in_a_density = 10'000;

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
Figure densities(const ParameterInfo& info, const Prior& prior, const Fit* fit, const Fit* previous_fit,
                 Interval range, bool log_scale) {
  const Curve posterior = posterior_density(fit, info.name, log_scale);
  const Curve former = posterior_density(previous_fit, info.name, log_scale);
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

Figure growth_sketch(const abundance::GrowthLaw& law) {
  const std::map<std::string, double> typical{{"r", 0.4},         {"K", 1},         {"theta", 3}, {"a", 0.25},
                                              {"asymptote", 0.5}, {"half_life", 3}, {"m", 1.5}};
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

Figure typed_growth_sketch(const Model* model) {
  const auto* own = dynamic_cast<const abundance::AbundanceModel*>(model);
  if (own == nullptr) return message_figure("", "The curve appears once the model has no problem.");
  const abundance::Layout& layout = own->layout();
  const auto found = std::ranges::find_if(
      layout.process.populations, [](const abundance::GrowthLayout& one) { return one.typed != nullptr; });
  if (found == layout.process.populations.end()) return {};
  const Series& series =
      layout.counts[static_cast<std::size_t>(found - layout.process.populations.begin())].series;
  const ParameterTable& table = model->parameters();
  abundance::Growth<double> growth(*found);
  growth.set(table.expanded(mapped(
      table.reported(), [](const ParameterTable::Estimated& one) { return one.prior.quantile(0.5); })));
  const double top = found->capacity.empty() ? std::ranges::max(mapped(series.levels, &Logged<double>::value))
                                             : 1 / growth.regime(0).inverse_capacity.value;
  Layer curve;
  for (int i = 1; i <= 60; ++i) {
    const double size = 1.1 * top * i / 60;
    const double gain = growth.grown(0, size, logged(size), series.covariates.row(0), {}) - size;
    if (!std::isfinite(gain)) continue;
    curve.x.push_back(size);
    curve.y.push_back(gain);
  }
  return {.x_label = "Size, at the priors' medians",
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
  if (model.state_meaning().abscissa != Role::time) lay_along_spawners(figure, model, data);
  return figure;
}

Figure prior_figure(const ParameterInfo& info, const Prior& prior, const Fit* fit, const Fit* previous_fit) {
  Interval range{prior.quantile(0.003), prior.quantile(0.997)};
  const bool log_scale = !prior.discrete() && range.lower > 1e-100 &&
                         prior.quantile(0.9) > 8 * prior.quantile(0.1) &&
                         range.upper > 6 * prior.quantile(0.5);
  const double margin = prior.discrete() || log_scale ? 0 : 0.05 * (range.upper - range.lower);
  range = Interval{range.lower - margin, range.upper + margin}.within(info.domain);
  return densities(info, prior, fit, previous_fit, range, log_scale);
}

Figure posterior_figure(const Fit& fit, std::size_t parameter, const Fit* previous_fit) {
  const ParameterTable& table = fit.model->parameters();
  Figure figure = densities(table.reported_info(parameter), table.reported()[parameter].prior, &fit,
                            previous_fit, {infinity, -infinity}, false);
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
