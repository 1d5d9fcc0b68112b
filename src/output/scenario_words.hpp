#pragma once

#include "project/scenario.hpp"

namespace rookery {

/// One sentence. `per_step` is "a year" or "a step".
std::string measure_in_words(const Measure& measure, std::string_view per_step);
/// Its harvest and then its measures, in sentences.
std::string scenario_in_words(const Scenario& scenario, std::string_view per_step,
                              bool several_populations = false);

}  // namespace rookery
