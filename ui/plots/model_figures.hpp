#pragma once

#include "analysis/fit.hpp"
#include "model/abundance/growth_laws.hpp"
#include "plots/figure.hpp"
#include "project/dataset.hpp"

/// Figures of the data and of what is assumed before they are seen.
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

/// The counts, a colour for each population, and below them the harvest if there is one.
Plot data_plot(const Dataset& data);

/// The gain in one step against the size, at typical parameter values.
Figure growth_sketch(const abundance::GrowthLaw& law);

/// Trajectories drawn from the priors, over the counts.
Figure prior_trajectories(const Model& model, const Dataset& data);

/// A parameter's prior, with the posterior and the one before it where those fits have the parameter.
Figure prior_figure(const ParameterInfo& info, const Prior& prior, const Fit* fit, const Fit* ghost);

/// The same, framed on the posterior.
Figure posterior_figure(const Fit& fit, std::size_t parameter, const Fit* ghost);

}  // namespace rookery::ui
