#pragma once

#include "inference/fit.hpp"
#include "plots/figure.hpp"
#include "project/dataset.hpp"

/// The counts, alone or as a layer of other figures.
namespace rookery::ui {

/// Axes named after the data's columns, with no layers yet.
Figure count_axes(const Dataset& data);
/// So much that only a log axis shows them all.
bool surveys_differ_in_scale(const Dataset& data);
/// Of one population, if it is named; with 95% whiskers where there are standard errors.
Layer count_points(const Dataset& data, const std::string& population = {});
/// The same as far as the model fits them, or the recruits if it fits those.
Layer fitted_points(const Model& model, const Dataset& data, const std::string& population);
Dataset data_of(const Fit& fit);

/// The counts of one population by one survey.
struct SeriesRows {
  std::string name;
  std::string population;
  /// Of the dataset; only those with a count.
  std::vector<std::size_t> rows{};
};

/// In the table's order.
std::vector<SeriesRows> series_in(const Dataset& data);
/// A panel for each, with counts at the reference effort.
Plot series_plot(const Dataset& data, std::span<const SeriesRows> series);

/// The counts, a colour for each population, and below them the harvest if there is one.
Plot data_plot(const Dataset& data);

}  // namespace rookery::ui
