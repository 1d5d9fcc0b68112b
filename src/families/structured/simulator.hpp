#pragma once

#include "families/structured/process.hpp"

namespace rookery::structured {

/// Carries a draw on from the last time. `further_states` are the draw's, as `StateLayout` has them.
void project_classes(const Design& design, const Regimes<double>& regimes, Values further_states,
                     const Scenario& scenario, bool demographic, Random& random, ProjectedPath projected);

}  // namespace rookery::structured
