#pragma once

#include "math/interval.hpp"

namespace rookery::testing {

/// The midpoint rule.
double integrate(const auto& f, double from, double to, int points = 20'000) {
  const double width = (to - from) / points;
  double total = 0;
  for (int i = 0; i < points; ++i) total += f(from + (i + 0.5) * width);
  return total * width;
}

/// Over any interval, by a substitution of its own under which heavy tails and poles at the ends die away.
double integrate(const auto& f, Interval range) {
  const auto substituted = [&](double t) {
    const double e = std::exp(std::sinh(t));
    const double de = e * std::cosh(t);
    if (std::isinf(range.lower) && std::isinf(range.upper)) return (f(e) + f(-e)) * de;
    if (std::isinf(range.upper)) return f(range.lower + e) * de;
    if (std::isinf(range.lower)) return f(range.upper - e) * de;
    const double width = range.upper - range.lower;
    return f(range.lower + width * e / (1 + e)) * width * de / ((1 + e) * (1 + e));
  };
  return integrate(substituted, -4.5, 4.5, 40'000);
}

}  // namespace rookery::testing
