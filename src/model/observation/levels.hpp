#pragma once

#include "model/observation/series.hpp"

namespace rookery::abundance {

/// Fills in a series' `levels`, and how each survey's counts compare with the main one's.
void trace_levels(Series& series, bool whole_counts);

}  // namespace rookery::abundance
