#pragma once

#include "families/structured/design.hpp"

namespace rookery::structured {

/// Declares the model's parameters with their default priors, and writes their names into `design`. Throws
/// InputError.
ParameterPlan declare_parameters(Design& design, const Entries& entries, const std::string& path,
                                 Problems& remarks);

/// Tells `design` which of the table's values are its parameters.
void bind_parameters(Design& design, const ParameterPlan& plan, const ParameterTable& table,
                     const Dataset& data);

/// `name[of]`, or `name` alone if `of` is empty.
std::string bracketed(std::string_view name, std::string_view of);

/// The name of a rate's parameter for one class, under a layout that is not smooth.
std::string rate_name(Rate rate, RateLayout layout, const Classes& classes, std::size_t index);

}  // namespace rookery::structured
