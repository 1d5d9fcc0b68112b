#pragma once

#include "management/choice.hpp"
#include "management/harvest_limits.hpp"
#include "management/red_list.hpp"
#include "management/reference_points.hpp"
#include "management/risk.hpp"

namespace rookery {

/// Of the futures that have an MSY, at one time. The rate is that of the step which begins then.
struct KobeChances {
  double green = 0;
  double red = 0;
  double above_size = 0;
  double below_rate = 0;
};

/// What one scenario does to one population, or to the total.
struct ScenarioResults {
  Projection projection;
  Risk risk{};
  std::array<Outcome, 3> outcomes{};
  std::optional<RedList> red_list{};
  /// For each time of the projection; empty without reference points.
  std::vector<KobeChances> kobe{};
  Consequences consequences{};
  /// Only for the whole: a row for each path and a column for each performance measure.
  Matrix by_path{};
  /// For each examined path.
  std::vector<LongTermEnd> long_term{};
};

/// What all the scenarios of one posterior share. Each vector has an entry for each of its parts.
struct ProjectionContext {
  ProjectionPaths paths;
  std::vector<Past> pasts{};
  std::vector<Productivity> productivities{};
  /// With no harvest and no measure.
  std::vector<ScenarioResults> unmanaged{};
};

/// For each part. On every path the total is the sum of the populations. Throws InputError if a measure
/// cannot apply.
std::vector<ScenarioResults> run_scenario(const ProjectionContext& context, const Scenario& scenario,
                                          unsigned threads);

/// Of the whole, and quicker. Those that need the long term are NaN unless it is `wanted`.
Consequences consequences_of(const ProjectionContext& context, const Scenario& scenario, bool wants_long_term,
                             unsigned threads);

}  // namespace rookery
