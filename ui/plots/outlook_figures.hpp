#pragma once

#include "analysis/results.hpp"
#include "plots/figure.hpp"

/// Figures of projections, decisions and advice. The subject must have been projected, except for the Kobe
/// plot.
namespace rookery::ui {

/// The past, and the future under one scenario.
Figure fan_figure(const Results& results, const SubjectResults& subject, std::size_t scenario);
/// The past and each scenario's future, side by side on one scale.
Plot fans_plot(const Results& results, const SubjectResults& subject);
/// The distribution of the size under one scenario, for each year or an even choice of them.
Plot yearly_plot(const SubjectResults& subject, std::size_t scenario);
/// The chance of quasi-extinction through time, and the cumulative curve of final over current size.
Plot risk_plot(const Results& results, const SubjectResults& subject);
Figure yield_and_risk_figure(const Results& results, const SubjectResults& subject);
Figure kobe_figure(const SubjectResults& subject);
/// The chance of each state and the expected cost of each action, under one scenario.
Plot decision_plot(const Decision& decision, const DecisionSettings& settings);

}  // namespace rookery::ui
