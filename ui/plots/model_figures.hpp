#pragma once

#include "families/abundance/growth_laws.hpp"
#include "inference/fit.hpp"
#include "plots/figure.hpp"
#include "project/dataset.hpp"

/// Figures of what a model assumes, and of what the data make of its priors.
namespace rookery::ui {

/// The gain in one step against the size, at typical parameter values.
Figure growth_sketch(const abundance::GrowthLaw& law);
/// The same for the law that a model has as a formula. `model` is null while it has a problem.
Figure typed_growth_sketch(const Model* model);

/// Trajectories drawn from the priors, over the counts.
Figure prior_trajectories(const Model& model, const Dataset& data);

/// A parameter's prior, with the posterior and the one before it where those fits have the parameter.
Figure prior_figure(const ParameterInfo& info, const Prior& prior, const Fit* fit, const Fit* previous_fit);

/// The same, framed on the posterior.
Figure posterior_figure(const Fit& fit, std::size_t parameter, const Fit* previous_fit);

}  // namespace rookery::ui
