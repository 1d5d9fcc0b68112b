#pragma once

#include "model/recorded_density.hpp"
#include "support/testing.hpp"

namespace rookery::testing {

/// The replayed recording against the same formula in plain numbers, at points near the first start and far
/// from it.
inline void check_rows(const Target& target) {
  const auto evaluator = target.evaluator();
  Random random(8);
  Matrix points(11, target.coordinates().dimension());
  for (std::size_t i = 0; i < points.rows(); ++i) {
    for (std::size_t j = 0; j < points.columns(); ++j)
      points(i, j) = target.starting_points()(0, j) + 0.01 * static_cast<double>(i * i) * random.normal();
  }
  std::vector<Density> densities(points.rows());
  Matrix gradients = points;
  evaluator->gradients(points, gradients, densities);
  evaluator->densities(points, densities);
  std::vector<double> gradient(points.columns());
  for (std::size_t i = 0; i < points.rows(); ++i) {
    const Density alone = evaluator->density(points.row(i));
    evaluator->gradient(points.row(i), gradient);
    CAPTURE(i);
    REQUIRE((densities[i].total == impossible) == (alone.total == impossible));
    if (alone.total == impossible) continue;
    CHECK(densities[i].total == Approx(alone.total).epsilon(1e-9));
    CHECK(densities[i].base == Approx(alone.base).epsilon(1e-9));
    // A gradient must not depend on how many points were taken with it.
    CHECK(std::ranges::equal(gradients.row(i), gradient));
  }
  if (dynamic_cast<const Model*>(&target) == nullptr) return;
  auto* replayed = dynamic_cast<ReplayEvaluator*>(evaluator.get());
  REQUIRE(replayed != nullptr);
  Matrix parameters(2, target.parameter_count());
  Matrix states(2, target.state_count());
  evaluator->outputs_of_rows(points, 1, parameters, states);
  replayed->plain_outputs(points.row(0), parameters.row(1), states.row(1));
  for (const Matrix* outputs : {&parameters, &states}) {
    for (std::size_t j = 0; j < outputs->columns(); ++j)
      CHECK((*outputs)(0, j) == Approx((*outputs)(1, j)).epsilon(1e-10));
  }
}

/// Against finite differences, at a point near the target's first start.
inline void check_gradient(const Target& target, double scatter = 0.05) {
  check_rows(target);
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
