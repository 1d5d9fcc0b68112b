#pragma once

#include "base/problem.hpp"
#include "project/scenario.hpp"

/// What is wrong whatever the model.
namespace rookery {

/// `steps` is the length of the projection.
Problems check_scenario(const Scenario& scenario, std::size_t steps, const std::string& path);
Problems check_objectives(const Objectives& objectives);

}  // namespace rookery
