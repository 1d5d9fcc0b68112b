#pragma once

#include "families/structured/parameters.hpp"

namespace rookery::structured {

/// Tells `design` where the table keeps each of its parameters.
void bind_parameters(Design& design, const abundance::ParameterPlan& plan, const ParameterTable& table,
                     const Dataset& data);

}  // namespace rookery::structured
