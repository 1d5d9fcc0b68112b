#pragma once

#include "project/dataset.hpp"

namespace rookery::abundance {

/// A few sensible models for these data, with an error form that suits their zeros or standard errors. They
/// score the same counts, so they can be compared.
std::vector<ModelSpec> usual_candidates(const Dataset& data);

/// The usual model with that growth law.
ModelSpec usual_model(const Dataset& data, const std::string& growth);

/// The record goes back to when the harvest was slight, so the stock was then near its capacity.
bool starts_unharvested(const Dataset& data);

/// The first row whose harvest is at least its count, if there is one.
std::optional<std::size_t> row_with_greater_harvest(const Dataset& data);

/// The counts are in other units than the harvest, so that q must be estimated.
bool looks_like_an_index(const Dataset& data);

}  // namespace rookery::abundance
