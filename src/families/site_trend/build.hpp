#pragma once

#include "model/family.hpp"

namespace rookery::site_trend {

/// Fills in `built` as far as it can. Throws InputError.
void build(SiteTrendSpec spec, const Entries& entries, const Dataset& data, const std::string& path,
           BuiltModel& built);

}  // namespace rookery::site_trend
