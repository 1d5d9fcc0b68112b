#pragma once

#include "management/results.hpp"
#include "plots/figure.hpp"

/// Figures of the populations' fits, one by one or side by side.
namespace rookery::ui {

/// Small multiples show no more than this many.
constexpr std::size_t most_multiples = 16;

/// The population of that name, or else the whole.
Part part_named(const Model& model, const std::string& population);

/// One population's counts and fitted bands, with its catastrophes and residuals below; or, for the whole of
/// several, each one's side by side with the total.
Plot fit_plot(const Fit& fit, const Fit* previous_fit, const std::string& population = {});
/// The same for an average, which has no residuals of its own.
Plot average_plot(const Assessment& average, const std::string& population = {});

/// Through time; of all the populations, for the whole.
Figure residual_figure(const Fit& fit, Part part);
Figure catastrophe_figure(const Fit& fit, std::size_t population);

/// Each population's past and its future under one scenario.
Plot population_fans_plot(const Assessment& whole, std::size_t scenario);

}  // namespace rookery::ui
