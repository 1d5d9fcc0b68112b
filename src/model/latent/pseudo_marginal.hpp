#pragma once

#include "families/abundance/joint_density.hpp"

namespace rookery::abundance {

/// As `Target::marginal`. Null for the models that a particle filter does not suit. The references must
/// outlive it.
std::shared_ptr<const Target> marginal_of(const Model& model, const JointDensity& posterior, std::size_t effort);

}  // namespace rookery::abundance
