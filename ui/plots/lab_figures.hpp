#pragma once

#include "plots/figure.hpp"
#include "studies/lab/more_years.hpp"

/// Figures of simulated data, with what they were made from.
namespace rookery::ui {

Plot simulation_plot(const Simulation& simulation);
/// The fit with the true course over it, and its posteriors with the true values.
Plot revealed_plot(const Fit& fit, const Truth& truth);
/// Each data set's estimates beside the truth, for the first few models and parameters.
Plot data_sets_plot(const StudySummary& summary);
/// Empty unless the study continues its data.
Plot power_plot(const StudySummary& summary);

}  // namespace rookery::ui
