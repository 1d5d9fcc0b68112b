#pragma once

#include "math/statistics.hpp"

namespace rookery {

/// As R's `posterior` computes them (Vehtari, Gelman, Simpson, Carpenter and Bürkner 2021). NaN where it
/// gives NA: for draws that never change, and for the tail of a discrete parameter whose 95% quantile is its
/// greatest value.
struct Convergence {
  double rhat = no_value;
  double ess_bulk = no_value;
  double ess_tail = no_value;

  /// The smaller ESS that is defined.
  [[nodiscard]] double least_ess() const { return std::fmin(ess_bulk, ess_tail); }
};

constexpr double rhat_limit = 1.01;

/// The rule of convergence, by which a run stops and a fit is trusted: above 1 if a quantity breaks it, and
/// NaN if there are no diagnostics. It holds for the parameters, what is derived, the last states and the log
/// density.
inline double shortfall(const Convergence& convergence, double target_ess) {
  return std::fmax((convergence.rhat - 1) / (rhat_limit - 1), target_ess / convergence.least_ess());
}

/// `draws` holds `chains` chains of equal length, one after another.
Convergence convergence_of(Values draws, std::size_t chains);
/// For the mean.
double effective_sample_size(Values draws, std::size_t chains);
double mcse_of_mean(Values draws, std::size_t chains);

/// For lags 0 to `most_lags`, with n in the denominator.
std::vector<double> autocovariances(Values series, std::size_t most_lags);

}  // namespace rookery
