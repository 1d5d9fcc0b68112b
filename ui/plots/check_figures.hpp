#pragma once

#include "management/results.hpp"
#include "plots/figure.hpp"

namespace rookery::ui {

/// The residuals through time, and their autocorrelation.
Plot residuals_plot(const Fit& fit, const std::string& population = {});
Figure pareto_figure(const Fit& fit, const std::string& population = {});
/// The retrospective, and the forecasts over the counts.
Plot hindcast_plot(const NamedFit& named, const std::string& population = {});

}  // namespace rookery::ui
