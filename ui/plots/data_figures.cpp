#include "plots/data_figures.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "families/recruitment/pairs.hpp"
#include "plots/layers.hpp"

namespace rookery::ui {
namespace {

Role plotted_role(const Dataset& data) { return data.has(Role::count) ? Role::count : Role::recruits; }

Figure effort_figure(const Dataset& data) {
  Figure figure = count_axes(data);
  figure.y_label = data.column_name(Role::effort);
  Layer& points = figure.layers.emplace_back(Layer{Mark::points, "", Ink::series_1});
  for (std::size_t i = 0; i < data.size(); ++i) {
    if (std::isnan(data.number(Role::count, i))) continue;
    points.x.push_back(data.number(Role::time, i));
    points.y.push_back(data.number(Role::effort, i));
  }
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
  if (model.state_meaning().abscissa == Role::time)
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

std::vector<SeriesRows> series_in(const Dataset& data) {
  if (data.size() == 0 || !data.has(Role::count) || !data.has(Role::time)) return {};
  std::map<std::string, std::pair<std::size_t, SeriesRows>> found;
  for (std::size_t i = 0; i < data.size(); ++i) {
    const std::string population = data.has(Role::population) ? data.label(Role::population, i) : "";
    const std::string survey = data.has(Role::survey) ? data.label(Role::survey, i) : "";
    if (data.has(Role::survey) && survey.empty()) continue;
    const std::string name =
        fmt::format("{}{}{}", population, population.empty() || survey.empty() ? "" : ", ", survey);
    auto& [first_row, own] =
        found.try_emplace(name, data.table_row(i), SeriesRows{name, population}).first->second;
    first_row = std::min(first_row, data.table_row(i));
    if (!std::isnan(data.number(Role::count, i))) own.rows.push_back(i);
  }
  std::map<std::size_t, SeriesRows> in_order;
  for (auto& [name, entry] : found) in_order.insert(std::move(entry));
  std::vector<SeriesRows> series;
  series.reserve(in_order.size());
  for (auto& [row, own] : in_order) series.push_back(std::move(own));
  return series;
}

Plot series_plot(const Dataset& data, std::span<const SeriesRows> series) {
  Plot plot;
  for (const SeriesRows& own : series) {
    Figure& figure =
        plot.panels.emplace_back(own.rows.empty() ? message_figure(own.name, "No counts") : count_axes(data));
    if (own.rows.empty()) continue;
    figure.title = own.name;
    figure.x_label.clear();
    if (data.has(Role::effort)) figure.y_label += " at effort " + rounded_text(data.reference_effort());
    Layer& points = figure.layers.emplace_back(Layer{Mark::points, "", Ink::data});
    for (const std::size_t i : own.rows) {
      points.x.push_back(data.number(Role::time, i));
      points.y.push_back(data.number(Role::count, i) / exp(data.log_effort(i)));
    }
  }
  return plot;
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
      if (std::isnan(data.number(Role::count, i))) continue;
      Layer& layer = *find_named(counts.layers, data.label(grouping, i));
      layer.x.push_back(data.number(Role::time, i));
      layer.y.push_back(data.number(Role::count, i));
    }
  }
  if (!data.has(Role::harvest))
    return data.has(Role::effort) ? Plot{{counts, effort_figure(data)}, 1, {2, 1}} : Plot{{counts}};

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

}  // namespace rookery::ui
