#pragma once

#include "project/project.hpp"

namespace rookery::testing {

/// On the sample data: for one growth law, a model with each error mode, and a projection and decision that
/// use every option. The error forms and other options rotate with the law, so that all are met. The chains
/// are short.
Project project_with_every_mode(std::size_t law);

}  // namespace rookery::testing
