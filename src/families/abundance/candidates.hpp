#pragma once

#include "project/dataset.hpp"

namespace rookery::abundance {

/// A few sensible models for these data, with an error form that suits their zeros or standard errors. They
/// score the same counts, so they can be compared.
std::vector<ModelSpec> usual_models(const Dataset& data);

/// The usual model with that growth law.
ModelSpec usual_model(const Dataset& data, const std::string& growth);

/// "wandering capacity", "random walk" or "changing trend"; nothing for another name.
std::optional<ModelSpec> forecasting_model(const Dataset& data, const std::string& name);

}  // namespace rookery::abundance
