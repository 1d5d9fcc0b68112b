#pragma once

#include "model/family.hpp"

namespace rookery::abundance {

/// Fills in `built` as far as it can. Throws InputError.
void build(AbundanceSpec spec, const Entries& entries, const Dataset& data, const std::string& path,
           BuiltModel& built);

}  // namespace rookery::abundance
