#pragma once

#include "model/data_sheet.hpp"
#include "families/structured/structured_model.hpp"

namespace rookery::structured {

/// As `simulate_data`. Releases, sample sizes, broods and efforts are the design, and stay as they are.
void simulate_sources(const StructuredModel& model, Values parameters, std::span<double> states,
                      Random& random, DataSheet& sheet);

}  // namespace rookery::structured
