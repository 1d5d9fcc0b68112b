#pragma once

#include "management/results.hpp"
#include "plots/figure.hpp"

namespace rookery::ui {

/// For the largest set of comparable models: what each criterion makes of them.
Plot comparison_plot(const Results& results);

}  // namespace rookery::ui
