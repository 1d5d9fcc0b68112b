#pragma once

#include "model/family.hpp"

namespace rookery::structured {

/// Both fill in `built` as far as they can. They throw InputError.
void build(const StageSpec& spec, const Entries& entries, const Dataset& data, const std::string& path,
           BuiltModel& built);
void build(const AgeSpec& spec, const Entries& entries, const Dataset& data, const std::string& path,
           BuiltModel& built);

}  // namespace rookery::structured
