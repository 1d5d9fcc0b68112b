#pragma once

#include "math/matrix.hpp"
#include "math/statistics.hpp"

namespace rookery {

/// Above this Pareto k, leaving that count out changes the posterior too much for reweighting to follow.
constexpr double pareto_k_limit = 0.7;

/// Leave-one-out cross-validation by Pareto-smoothed importance sampling, and WAIC (Vehtari, Gelman and Gabry
/// 2017).
struct Loo {
  double elpd = no_value;
  double elpd_se = no_value;
  double p_loo = no_value;
  double waic = no_value;
  double waic_se = no_value;
  double p_waic = no_value;
  /// For each observation.
  std::vector<double> pointwise_elpd;
  std::vector<double> pareto_k;

  [[nodiscard]] std::size_t unreliable_counts() const;
};

/// From a row for each draw and a column for each observation. Equal to R's `loo` with `r_eff = 1`.
Loo psis_loo(const Matrix& log_likelihoods);

}  // namespace rookery
