#pragma once

#include "management/results.hpp"
#include "plots/figure.hpp"
#include "plots/population_figures.hpp"

/// Figures of a fit's draws.
namespace rookery::ui {

/// Where a fit has more parameters than panels, these show the shared ones and those of `population`.
Plot posteriors_plot(const Fit& fit, const Fit* previous_fit, const std::string& population = {});
Plot average_posteriors_plot(const Assessment& average);

/// From a matrix for each chain, with a column for each name.
Plot traces_plot(const std::vector<Matrix>& chains, const std::vector<std::string>& names);
Plot traces_plot(const Fit& fit, const std::string& population = {});
Plot autocorrelation_plot(const Fit& fit, const std::string& population = {});
/// The most strongly correlated pairs, if there are too many to show.
Plot pairs_plot(const Fit& fit, const std::string& population = {});

}  // namespace rookery::ui
