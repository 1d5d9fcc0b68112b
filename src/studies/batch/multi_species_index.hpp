#pragma once

#include "management/population_index.hpp"
#include "studies/batch/series_history.hpp"

namespace rookery {

/// The geometric mean of many series' indices. It is chained from the mean of each year's log changes, so
/// that a series that begins late or ends early makes no jump.
struct MultiSpeciesIndex {
  std::vector<double> years;
  double base = 0;
  /// For each year, how many series link it to the year before or, for the first, to the next.
  std::vector<std::size_t> series;
  /// These two allow for how uncertain each series is, and take the set of series as given.
  PopulationIndex index;
  Trend trend;
  /// These two also take the series for a sample from many, by Rubin's (1981) Bayesian bootstrap. With one
  /// series they are empty.
  std::vector<Band> index_of_sample{};
  Band multiplier_of_sample{};
  /// Those that lie in another run of years.
  std::size_t series_elsewhere = 0;
};

/// No index can cross a year that no series spans. So it covers the unbroken run of years that holds `base`
/// or else, from its first year, the run with the most data. There must be a series.
MultiSpeciesIndex multi_species_index(const std::vector<const SeriesHistory*>& histories,
                                      std::optional<double> base);

/// The line through one series' own log sizes.
Trend trend_of(const SeriesHistory& history);

}  // namespace rookery
