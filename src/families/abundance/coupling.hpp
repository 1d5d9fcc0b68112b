#pragma once

#include "families/abundance/layout.hpp"

/// How populations act on each other by interaction and dispersal, and which series are one population.
/// `path` is the model's, and each function throws InputError.
namespace rookery::abundance {

/// Joins the series that `spec.populations_by` says are one population.
void merge_series(const AbundanceSpec& spec, std::vector<PopulationRows>& populations, const Dataset& data,
                  const std::string& path);

/// Each series counts its usual share of its population, so that sizes are those of the series together.
ParameterEntry shares_of_merged_series(const Layout& layout);

/// The layout must have its counts. `spec.dispersal` is cut down to the populations in use.
void resolve_coupling(AbundanceSpec& spec, const Entries& entries,
                      const std::vector<PopulationRows>& populations, const Dataset& data,
                      const std::string& path, Layout& layout);

std::vector<ParameterInfo> coupling_parameters(const GrowthLayout& growth, const DataScale& scale);

}  // namespace rookery::abundance
