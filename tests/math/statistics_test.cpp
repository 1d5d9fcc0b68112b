#include "math/gaussian.hpp"
#include "support/testing.hpp"

namespace rookery::testing {

TEST_CASE("quantiles interpolate as R's type 7", "[math]") {
  const std::vector<double> values{10, 1, 4, 2};
  CHECK(quantile(values, 0.25) == 1.75);
  CHECK(quantile(values, 0.5) == 3);
  CHECK(quantile(values, 1) == 10);
}

TEST_CASE("the mode is found inside a range and on its bound", "[math]") {
  Random random(3);
  std::vector<double> humped(40'000);
  std::vector<double> falling(40'000);
  for (double& value : humped) value = random.gamma(4);
  for (double& value : falling) value = random.exponential();
  CHECK(peak_of(kernel_density(sorted(humped))) == near(3, 0.3));
  CHECK(peak_of(kernel_density(sorted(falling))) < 0.05);
}

TEST_CASE("an ellipsoid whitens the points that it was fitted to", "[math]") {
  Random random(4);
  Matrix points(0, 3);
  for (int i = 0; i < 5000; ++i) {
    const double a = random.normal();
    points.add_row(std::array{1e6 + 1e3 * a, 2 * a + 0.1 * random.normal(), 1e-4 * random.normal()});
  }
  const Gaussian shape = Gaussian::fit(points, 2);
  CHECK(shape.log_volume() == near(log(1e3 * 0.1 * 1e-4), 0.06));
  Matrix white = points;
  for (std::size_t i = 0; i < points.rows(); ++i) shape.whiten(points.row(i), white.row(i));
  CHECK(correlation(white.column(0), white.column(1)) == near(0, 1e-4));
  CHECK(variance(white.column(1)) == near(1, 1e-3));
  std::array<double, 3> back{};
  shape.colour(white.row(7), back);
  for (std::size_t j = 0; j < 3; ++j) CHECK(back.at(j) == about(points(7, j), 1e-9));
}

}  // namespace rookery::testing
