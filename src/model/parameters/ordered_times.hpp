#pragma once

#include <variant>
#include <vector>

#include "math/prior.hpp"

namespace rookery {

/// ln Pr(each time is above the one before), where each is fixed or has its own discrete prior. Throws
/// std::domain_error, with words for the user, if they hardly can be.
double log_probability_of_order(const std::vector<std::variant<double, Prior>>& times);

/// The same for values from 0 to 1 with continuous priors, each at least the one before.
double log_probability_of_ascent(const std::vector<std::variant<double, Prior>>& values);

}  // namespace rookery
