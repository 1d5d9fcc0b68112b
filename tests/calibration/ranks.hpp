#pragma once

#include "support/fixtures.hpp"

namespace rookery::testing {

/// Simulation-based calibration (Talts and others 2018). Where a fit is right, the rank of the truth among
/// its draws is uniform over data sets that are drawn from the prior.
struct Calibration {
  /// Of the data sets. The others' fits are ranked all the same, since leaving them out would bias the ranks.
  std::size_t converged = 0;
  /// For each parameter, and the last size: a rank for each data set, spread out to lie between 0 and 1.
  std::map<std::string, std::vector<double>> ranks;

  /// The quantity that looks least uniform, and the chance that any would look so bad by luck (Bonferroni).
  [[nodiscard]] std::pair<std::string, double> worst() const;
  /// The share of all the ranks that lie in the central `mass`.
  [[nodiscard]] double coverage(double mass) const;
};

/// The project's first model makes the data, with its default priors fixed as they are for the project's own
/// table. `fitted` replaces its options in the fits, if it is given.
Calibration calibrate(const Project& design, std::size_t replicates, std::uint64_t seed,
                      const std::optional<FamilySpec>& fitted = {});

/// The p value of Neyman's smooth test of order 4, which is keenest on bias and on wrong widths.
double uniformity(Values ranks);

}  // namespace rookery::testing
