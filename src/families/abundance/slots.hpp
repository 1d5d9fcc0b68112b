#pragma once

#include "families/abundance/parameters.hpp"

namespace rookery::abundance {

/// Tells a population, and each of its counts, which of the table's values are theirs.
void assign_slots(PopulationLayout& population, const AbundanceSpec& spec, const ParameterPlan& plan,
                  const ParameterTable& table, const Dataset& data);

}  // namespace rookery::abundance
