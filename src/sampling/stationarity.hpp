#pragma once

#include "math/statistics.hpp"

/// The single-chain tests of R's `coda`, with its defaults, as the original BEAST's users ran them.
namespace rookery {

/// Geweke's (1992) z for the means of the first tenth and the last half.
double geweke_z(Values chain);

/// Heidelberger and Welch (1983).
struct HeidelbergerWelch {
  bool stationary = false;
  /// The first draw, from 1, of the part that passed.
  double start = no_value;
  double p_value = no_value;
  /// Of the 95% interval for the mean; the test asks that it be within a tenth of the mean.
  double half_width = no_value;
  bool precise = false;
};

HeidelbergerWelch heidelberger_welch(Values chain);

}  // namespace rookery
