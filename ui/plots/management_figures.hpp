#pragma once

#include "management/results.hpp"
#include "plots/figure.hpp"

/// Figures of projections, decisions and advice. The posterior must have been projected, except for the Kobe
/// plot.
namespace rookery::ui {

/// The size through time. It needs no projection.
Figure past_figure(const Assessment& assessment);
/// The past, and the future under one scenario.
Figure fan_figure(const Assessment& assessment, std::size_t scenario);
/// The past and each scenario's future, side by side on one scale.
Plot fans_plot(const Assessment& assessment);
/// The distribution of the size under one scenario, for each year or an even choice of them.
Plot yearly_plot(const Assessment& assessment, std::size_t scenario);
/// The chance of quasi-extinction through time, and the cumulative curve of final over current size.
Plot risk_plot(const Results& results, const Assessment& assessment);
/// Each option as a point: what it gains or costs, against what it risks.
Figure trade_off_figure(const Results& results, const Assessment& assessment);
Figure kobe_figure(const Assessment& assessment);
/// The chance of each state and the expected cost of each action, under one scenario.
Plot decision_plot(const Decision& decision, const DecisionSettings& settings);

}  // namespace rookery::ui
