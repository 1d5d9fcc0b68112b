#pragma once

#include "math/statistics.hpp"

namespace rookery::site_trend {

/// How the trends of one group's sites go on. Compounded for ever, the steepest would soon be the whole of
/// the total. So each site grows at the total's own trend, plus a departure that fades geometrically.
struct GroupTrend {
  /// Of the total, in a year.
  double slope = 0;
  /// A site's departure starts as its slope less this, plus a normal error with the SD `spread`. It is set so
  /// that the departures move animals between the sites, and in the end add none to the expected total.
  double centre = 0;
  /// Of the slopes, weighted by today's sizes.
  double spread = 0;
};

/// `log_sizes` are the sites' today, and `slopes` have held for `years`. A departure is multiplied by
/// `damping` in a year, and acts in steps of `step` years.
GroupTrend group_trend(Values log_sizes, Values slopes, double years, double damping, double step);

}  // namespace rookery::site_trend
