#include "sampling/proposal.hpp"

#include "support/testing.hpp"

namespace rookery::testing {
namespace {

/// A skewed coordinate, and one that follows a curved ridge.
Matrix skewed_points(Random& random) {
  Matrix points(3000, 2);
  for (std::size_t i = 0; i < points.rows(); ++i) {
    points(i, 0) = log(random.exponential());
    points(i, 1) = square(points(i, 0)) + 0.3 * random.normal();
  }
  return points;
}

double log_skewed_density(Values x) {
  return x[0] - exp(x[0]) - 0.5 * square((x[1] - square(x[0])) / 0.3) - log(0.3) - log_sqrt_two_pi;
}

}  // namespace

TEST_CASE("a proposal's density is that of its draws", "[sampling]") {
  Random random(1);
  const Matrix points = skewed_points(random);
  Proposal proposal(points, 6, random);
  proposal.add({Gaussian({3, -2}, std::array{0.2, 0.1})}, 0.1);
  proposal.add_about(points.some_rows(0, 2), 0.05);
  const Matrix drawn = proposal.draws(random, 100'000);
  std::vector<double> log_weights = proposal.log_densities(drawn);
  std::array<double, 2> work{};
  CHECK(log_weights[7] == near(proposal.log_density(drawn.row(7), work), 1e-10));
  for (std::size_t i = 0; i < drawn.rows(); ++i)
    log_weights[i] = log_skewed_density(drawn.row(i)) - log_weights[i];
  CHECK(log_mean_exp(log_weights) == near(0, 0.015));
}

TEST_CASE("a rounded warp can be undone, and has the slopes that it reports", "[sampling]") {
  Random random(3);
  const Warp warp(skewed_points(random).column(1), std::array{-2.0, -1.0, 0.0, 1.0, 2.0});
  for (int i = 0; i < 200; ++i) {
    const double score = 3 * random.normal();
    double bend = 0;
    const Warp::Image above = warp.rounded_value_of(score + 1e-5, bend);
    const Warp::Image below = warp.rounded_value_of(score - 1e-5, bend);
    const Warp::Image image = warp.rounded_value_of(score, bend);
    CHECK(image.slope == about((above.at - below.at) / 2e-5, 1e-6));
    CHECK(bend == near((above.slope - below.slope) / 2e-5, 1e-5));
    CHECK(warp.rounded_score_of(image.at) == near(score, 1e-8));
  }
}

}  // namespace rookery::testing
