#pragma once

#include <functional>

#include "model/parameters/parameter_table.hpp"

namespace rookery {

/// The typical points that are possible or, if none is, the first possible one among draws from the priors.
/// `cost` is about the number of terms in one evaluation, and limits the search.
Matrix possible_starts(const ParameterTable& table, Coordinates coordinates, std::size_t cost,
                       const std::function<bool(Values)>& is_possible);

}  // namespace rookery
