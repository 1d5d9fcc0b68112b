#pragma once

#include "model/populations.hpp"

namespace rookery::site_trend {

/// One site at one time, and what its counts say of its level before any parameter is known.
struct Cell {
  /// Its visits are those from `first` to before `end`.
  std::size_t first = 0;
  std::size_t end = 0;
  /// A weighted mean of the log counts, whose variance is `overdispersion_share` × sigma_count² + `noise`.
  double log_count = 0;
  double overdispersion_share = 0;
  double noise = 0;
};

struct Covariate {
  SiteCovariate spec;
  double centre = 0;
  double scale = 1;
  /// As recorded, over the counts.
  Interval range;
  /// Of the scaled values.
  double spread = 1;
  bool varies_within_sites = false;
};

/// The counts of every site, in order of site and then of time.
struct Visits {
  std::vector<PopulationRows> sites;
  /// The table has several sites, even if only one is left.
  bool are_named = false;
  bool has_effort = false;
  Timeline timeline;
  /// Each time less the reference time.
  std::vector<double> offsets;
  /// The steps of the first count and of the last.
  std::size_t first_counted = 0;
  std::size_t last_counted = 0;
  /// Where the slope changes, in order.
  std::vector<std::size_t> change_steps;
  std::vector<double> change_offsets;
  /// In the order of the sites; empty if they are not in groups.
  Cells groups;
  /// For each site, the index of its group; 0 if there are none.
  std::vector<std::size_t> group_of;
  std::vector<Covariate> covariates;
  std::vector<Observation> counts;
  std::vector<double> log_counts;
  /// A row for each count. For each covariate: x; x² if it has a peak; x·offset, offset and offset² if that
  /// drifts. Last, if there is an effort, its log.
  Matrix features;
  /// For each site in turn, one for each time; and the same weighted mean of their features.
  std::vector<Cell> cells;
  Matrix cell_features;

  [[nodiscard]] std::size_t steps() const { return offsets.size(); }
  [[nodiscard]] std::size_t group_count() const { return std::max<std::size_t>(1, groups.size()); }
  [[nodiscard]] std::span<const Observation> counts_of(std::size_t site) const {
    const std::size_t first = cells[site * steps()].first;
    return std::span(counts).subspan(first, cells[(site + 1) * steps() - 1].end - first);
  }
};

/// Fills in the defaults of `spec`. Throws InputError.
Visits read_visits(SiteTrendSpec& spec, const Dataset& data, const std::string& path, Problems& remarks);

}  // namespace rookery::site_trend
