#pragma once

#include <map>

#include "inference/draws.hpp"
#include "model/model.hpp"

namespace rookery {

/// How well one table is fitted, and how much of the deviance it has.
struct SourceFit {
  /// Empty for the main counts.
  std::string source;
  std::size_t terms = 0;
  double mean_deviance = 0;
  /// Of the mean deviance over all the tables.
  double share = no_value;
  /// Pr(simulated data have greater squared residuals than the real).
  double p_value = no_value;

  [[nodiscard]] std::string name() const { return source.empty() ? "main counts" : source; }
};

/// One class, or the young, in a usual year at the last density. Bands are empty for what it lacks.
struct ClassRow {
  std::string name;
  Band stable;
  std::map<Rate, Band> rates;
  std::map<Rate, Band> elasticities;
  /// Through time.
  std::vector<Band> numbers;
};

struct RateTrajectory {
  /// As in "survival of pups".
  std::string name;
  std::vector<Band> values;
};

struct ClassFindings {
  std::vector<ClassRow> classes;
  std::vector<Band> adults;
  /// Of each rate that has an influence.
  std::vector<RateTrajectory> trajectories;
  std::vector<SourceFit> sources;
};

/// Nothing unless the fit is of a stage or age model.
std::optional<ClassFindings> class_findings_of(const Model& model, const Draws& draws, std::uint64_t seed);

}  // namespace rookery
