#pragma once

#include "model/family.hpp"

namespace rookery::abundance {

BuiltModel build(const ModelSpec& model, const AbundanceSpec& spec, const Dataset& data,
                 const std::string& path);

}  // namespace rookery::abundance
