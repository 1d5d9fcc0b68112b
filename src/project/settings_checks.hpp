#pragma once

#include "project/project.hpp"

namespace rookery {

/// The faults of a project that can be seen without its data or its models' mathematics.
Problems check_settings(const Project& project, double time_step);

/// The number of model steps in a projection.
std::size_t projection_steps(const ProjectionSettings& projection, double time_step);

}  // namespace rookery
