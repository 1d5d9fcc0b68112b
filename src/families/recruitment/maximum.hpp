#pragma once

#include "families/recruitment/curves.hpp"
#include "families/recruitment/pairs.hpp"

namespace rookery::recruitment {

/// Of a parametric curve, with no regard to the priors.
struct Maximum {
  CurveValues<double> values;
  /// Of y.
  double log_likelihood = impossible;
  /// The likelihood rises as alpha and beta grow without end, towards recruits that do not depend on
  /// spawners.
  bool runs_off = false;
};

Maximum maximum_of(MeanShape shape, bool has_gamma, std::span<const Pair> pairs);

/// The curve with gamma against the one without, by the likelihood ratio.
struct DepensationTest {
  Maximum plain;
  Maximum with_gamma;
  double statistic = no_value;
  /// By chi-squared with one degree of freedom.
  double p_value = no_value;

  /// As Myers and others (1995) count it.
  [[nodiscard]] bool detects() const { return p_value < 0.05 && with_gamma.values.gamma > 1; }
};

DepensationTest test_depensation(MeanShape shape, std::span<const Pair> pairs);

}  // namespace rookery::recruitment
