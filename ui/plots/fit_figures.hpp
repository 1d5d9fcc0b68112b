#pragma once

#include "analysis/results.hpp"
#include "plots/figure.hpp"

/// Figures of fits, their checks and their comparison.
namespace rookery::ui {

/// The counts with the fitted bands, and below them the residuals.
Plot fit_plot(const Fit& fit, const Fit* ghost);
Plot posteriors_plot(const Fit& fit, const Fit* ghost);

/// The same two for an average, which has no residuals or priors of its own.
Plot average_plot(const SubjectResults& average);
Plot average_posteriors_plot(const SubjectResults& average);

/// From a matrix for each chain, with a column for each name.
Plot traces_plot(const std::vector<Matrix>& chains, const std::vector<std::string>& names);
Plot traces_plot(const Fit& fit);
Plot autocorrelation_plot(const Fit& fit);
/// The most strongly correlated pairs, if there are too many to show.
Plot pairs_plot(const Fit& fit);

/// The residuals through time, and their autocorrelation.
Plot residuals_plot(const Fit& fit);
Figure pareto_figure(const Fit& fit);
/// The retrospective, and the forecasts over the counts.
Plot hindcast_plot(const NamedFit& named);

/// For the largest set of comparable models: what each criterion makes of them.
Plot comparison_plot(const Results& results);

}  // namespace rookery::ui
