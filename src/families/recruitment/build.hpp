#pragma once

#include "model/family.hpp"

namespace rookery::recruitment {

/// Throws InputError.
void build(const StockRecruitSpec& spec, const Entries& entries, const Dataset& data, const std::string& path,
           BuiltModel& built);

std::vector<ModelSpec> usual_candidates(const Dataset& data);

}  // namespace rookery::recruitment
