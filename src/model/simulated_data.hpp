#pragma once

#include "model/data_sheet.hpp"
#include "model/model.hpp"

namespace rookery {

/// Replaces all that the model scores with new data, given its parameters and states. `model` must have been
/// built on the sheet's dataset. Where sampling kills animals, the states change with the samples. Throws
/// InputError.
void simulate_data(const Model& model, Values parameters, std::span<double> states, Random& random,
                   DataSheet& sheet);

}  // namespace rookery
