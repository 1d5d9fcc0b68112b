#include "math/trend_lines.hpp"

#include <numbers>

#include "support/testing.hpp"

namespace rookery::testing {

TEST_CASE("the least-squares slope matches one worked by hand", "[math]") {
  CHECK(least_squares_slope(std::array{1.0, 3.0, 2.0, 6.0}) == near(1.4, 1e-12));
  CHECK(least_squares_slope(std::array{5.0, 3.0}) == near(-2, 1e-12));
}

TEST_CASE("no small move lowers the sum that Whittaker's smoother makes least", "[math]") {
  const std::size_t size = GENERATE(2U, 3U, 4U, 9U, 40U);
  Random random(size);
  std::vector<double> values(size);
  random.fill_normal(values);
  // A period of six steps makes λ 1.
  const auto cost = [&](Values smooth) {
    double total = 0;
    for (std::size_t t = 0; t < size; ++t)
      total +=
          square(values[t] - smooth[t]) + (t < 2 ? 0 : square(smooth[t] - 2 * smooth[t - 1] + smooth[t - 2]));
    return total;
  };
  const std::vector<double> smooth = WhittakerSmoother(size, 6).smooth(values);
  for (std::size_t t = 0; t < size; ++t) {
    for (const double shift : {-1e-5, 1e-5}) {
      std::vector<double> moved = smooth;
      moved[t] += shift;
      CHECK(cost(moved) > cost(smooth));
    }
  }
}

TEST_CASE("Whittaker's smoother keeps a line, and half of a cycle of its period", "[math]") {
  std::vector<double> values;
  for (int t = 0; t <= 200; ++t) values.push_back(0.3 * t + std::cos(2 * std::numbers::pi * t / 10));
  CHECK(WhittakerSmoother(values.size(), 10).smooth(values)[100] == near(30.5, 1e-9));
}

}  // namespace rookery::testing
