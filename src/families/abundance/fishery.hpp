#pragma once

#include "families/abundance/layout.hpp"

/// The options of harvested stocks. `path` is the model's, and each function throws InputError.
namespace rookery::abundance {

/// The model has only harvests and priors.
bool is_catch_only(const AbundanceSpec& spec, const Dataset& data);

/// Over how many steps a recorded harvest is spread. Where the table decides that, it sets
/// `spec.harvest_interval`.
std::size_t harvest_steps(AbundanceSpec& spec, const Dataset& data, const std::string& path,
                          Problems& problems);

/// Adds uncertain harvests and beliefs about the depletion to a layout that has its counts.
void resolve_fishery(const AbundanceSpec& spec, const std::string& path, Layout& layout);

/// Martell and Froese's (2013) guess at the last depletion, from the last harvest over the largest.
DepletionPrior guessed_depletion(const Dataset& data);

}  // namespace rookery::abundance
