#pragma once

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

std::vector<SourceFit> source_fits(const Model& model, const Draws& draws, std::uint64_t seed);

}  // namespace rookery
