#pragma once

#include "inference/posterior.hpp"
#include "management/population_index.hpp"

namespace rookery {

/// Of the total of all the sites, or of one group's.
struct SiteIndex {
  /// Empty for all the sites.
  std::string group;
  std::size_t sites = 0;
  std::vector<Band> totals;
  PopulationIndex index;
  /// Lines through the log totals. The first is over the project's window or, if it has none, over all the
  /// counts; then come all the counts, the last ten years and the periods between changes of slope.
  std::vector<Trend> trends;
};

struct SiteIndices {
  double base_time = 0;
  /// That of all the sites comes first.
  std::vector<SiteIndex> groups;
};

/// From that many draws of site models, with the covariates at `conditions`. The groups are those of the
/// first model that has any.
SiteIndices site_indices(const Posterior& posterior, const Conditions& conditions,
                         const TrendSettings& settings, std::size_t count);

}  // namespace rookery
