#pragma once

#include "model/target.hpp"
#include "support/testing.hpp"

namespace rookery::testing {

/// Against finite differences, at a point near the target's first start.
inline void check_gradient(const Target& target, double scatter = 0.05) {
  const auto evaluator = target.evaluator();
  Random random(7);
  const Values start = target.starting_points().row(0);
  std::vector<double> point(start.begin(), start.end());
  for (std::size_t i = target.coordinates().discrete; i < point.size(); ++i)
    point[i] += scatter * random.normal();
  std::vector<double> gradient(point.size());
  const double height = evaluator->gradient(point, gradient).total;
  REQUIRE(std::isfinite(height));
  CHECK(height == about(evaluator->density(point).total, 1e-12));
  for (std::size_t i = 0; i < point.size(); ++i) {
    const auto at = [&](double shift) {
      std::vector<double> moved = point;
      moved[i] += shift;
      return evaluator->density(moved).total;
    };
    CAPTURE(i);
    CHECK(gradient[i] == Approx((at(1e-6) - at(-1e-6)) / 2e-6).epsilon(1e-5).margin(1e-5));
  }
}

}  // namespace rookery::testing
