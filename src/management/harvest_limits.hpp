#pragma once

#include "management/projection_paths.hpp"

namespace rookery {

/// The largest steady harvests that keep some risks within the limit, for a step.
struct HarvestLimit {
  double take = no_value;
  double rate = no_value;
};

struct HarvestLimits {
  /// For the chance of quasi-extinction within the projection alone. NaN if even no harvest is too risky, and
  /// an infinite take if the projection is too short to set a limit.
  HarvestLimit short_term;
  /// For the chances, in the long term, of quasi-extinction and of ending depleted. 0 if even no harvest
  /// makes the first too great.
  HarvestLimit sustainable;
  /// That chance with no harvest.
  double unharvested_risk = no_value;
  double long_term_years = no_value;
};

/// How one population ends the long term on one examined path.
struct LongTermEnd {
  double size = 0;
  bool is_lost = false;
};

/// Of one population, while any others are left alone. `unharvested` is for each examined path.
HarvestLimits harvest_limits_of(const Posterior& population, const ProjectionPaths& paths,
                                const std::vector<LongTermEnd>& unharvested);

/// For a total: the sum of the takes, and the rate that suits all. A take that only kept the total above the
/// threshold could wipe out the smaller populations.
HarvestLimits limits_for_each(const std::vector<HarvestLimits>& limits, const Model& model);

}  // namespace rookery
