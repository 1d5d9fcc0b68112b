#pragma once

#include "management/projection_paths.hpp"

namespace rookery {

/// The population against its reference points at one time; NaN for a harvest that was not recorded.
struct Status {
  double time = 0;
  /// N / N at MSY, and the harvest rate over that at MSY.
  double size_ratio = no_value;
  double harvest_ratio = no_value;
};

struct ReferencePoints {
  /// Of the posterior that has an MSY; the bands are conditional on having one.
  double share = 0;
  /// Yields and rates are for a step, and a rate is a share of the harvested classes.
  Band msy, capacity, size_at_msy, harvest_rate_at_msy, depletion, size_ratio, harvest_ratio;
  /// The chance that the population is now above its level of maximum net productivity, which is N at MSY.
  double p_above_mnpl = no_value;
  /// The chance that the last recorded harvest rate was above that at MSY.
  double p_overfishing = no_value;
  /// For a Kobe plot: medians through time, and draws at the last time with a recorded harvest.
  std::vector<Status> history;
  std::vector<Status> cloud;
};

/// Potential biological removal (Wade 1998): Nmin × Rmax / 2 × recovery factor.
struct Removal {
  /// The 20th percentile of the current size.
  double n_min = no_value;
  /// In a year: the project's or, failing that, the posterior median if the data set it.
  double r_max = no_value;
  /// In a year.
  double pbr = no_value;
  /// The models have an Rmax, but it comes more of the priors than of the data.
  bool is_r_max_vague = false;
};

/// Wade's (1998) defaults for Rmax.
constexpr double cetacean_r_max = 0.04;
constexpr double pinniped_r_max = 0.12;

struct Productivity {
  ReferencePoints reference;
  Removal removal;
  /// On each examined path; empty if none has an MSY.
  std::vector<Production> productions{};
};

/// One for each of the posterior's parts. The removal from a total is the sum of those from its populations.
std::vector<Productivity> productivity_of(const ProjectionPaths& paths);

}  // namespace rookery
