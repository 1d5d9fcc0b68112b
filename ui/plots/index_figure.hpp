#pragma once

#include "management/population_index.hpp"
#include "plots/figure.hpp"

namespace rookery::ui {

/// The yearly index as points with their intervals, over the smooth one with its bands.
Figure index_figure(std::string title, const std::vector<double>& times, const PopulationIndex& index,
                    double base);

/// The medians as points, with whiskers for the 95% intervals.
Layer points_with_intervals(std::string name, const std::vector<double>& times,
                            const std::vector<Band>& bands);

}  // namespace rookery::ui
