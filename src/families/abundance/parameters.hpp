#pragma once

#include "families/abundance/layout.hpp"

namespace rookery::abundance {

/// Faults go to `problems`, or are thrown as InputError.
ParameterPlan plan_parameters(const AbundanceSpec& spec, const Entries& entries, const Layout& layout,
                              const Dataset& data, const std::string& path, Problems& problems);

/// Tells each population, and each of its counts, which of the table's values are theirs.
void bind_parameters(Layout& layout, const AbundanceSpec& spec, const SlotFinder& finder);

}  // namespace rookery::abundance
