#pragma once

#include "model/family.hpp"

namespace rookery {

/// A whole analysis on the defaults for a bare table: the usual models, a projection and a decision. What it
/// assumes about the data is said in `notes`. It has no models if the data cannot be read as they are
/// described.
Project starter_project(DataSpec data, Problems& notes);

/// No harvest and, if the table records one, the recent harvest and half of it.
ProjectionSettings starter_projection(const Dataset& data);

/// That multiple of the mean take of the last three years, from each population.
Scenario harvest_as_now(const Dataset& data, std::string name = "as now", double multiple = 1);

enum class CostPreset { equal, precautionary };

/// Declining, stable or increasing; protect, monitor or relax.
DecisionSettings starter_decision();
/// The costs are still the starter's, and the user has not accepted them.
bool has_example_costs(const DecisionSettings& decision);
/// For states ordered from worst to best and actions from most to least cautious. Under `equal` every wrong
/// action costs 1; under `precautionary` costs grow with the distance, and too little caution costs four
/// times too much.
void apply_preset(DecisionSettings& decision, CostPreset preset);

}  // namespace rookery
