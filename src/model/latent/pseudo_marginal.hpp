#pragma once

#include "model/latent/filter_program.hpp"

namespace rookery {

/// Whether a filter of so many particles can integrate out the states of a model with those errors. Its
/// populations must also be independent, and have no lag.
bool suits_particle_filter(const Model& model, const ErrorStructure& errors, std::size_t particles);

/// As `Target::pseudo_marginal`, from a program for each population. The references must outlive it.
std::shared_ptr<const Target> pseudo_marginal_of(const Model& model,
                                                 const std::vector<FilterProgram>& programs,
                                                 std::size_t particles);

}  // namespace rookery
