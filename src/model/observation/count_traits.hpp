#pragma once

#include "project/dataset.hpp"
#include "project/error_spec.hpp"

/// What the counts and harvests of a table suggest for a default model.
namespace rookery {

bool any_row(const Dataset& data, const auto& condition) {
  return std::ranges::any_of(data.all_rows(), condition);
}

/// With an error form that suits the counts' zeros or standard errors.
ObservationSpec suitable_observation(const Dataset& data);

/// The record goes back to when the harvest was slight, so the stock was then near its capacity.
bool starts_unharvested(const Dataset& data);

/// The first row whose harvest is at least its count, if there is one.
std::optional<std::size_t> row_with_greater_harvest(const Dataset& data);

/// The counts are in other units than the harvest, so that q must be estimated.
bool looks_like_an_index(const Dataset& data);

/// Some harvest above 0 is recorded.
bool is_harvested(const Dataset& data);

}  // namespace rookery
