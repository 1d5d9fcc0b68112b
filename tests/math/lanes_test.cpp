#include "math/lanes.hpp"

#include <numeric>

#include "support/testing.hpp"

namespace rookery::testing {

TEST_CASE("lanes agree with the standard library, outside the domains too", "[math]") {
  using Pair = std::pair<Lanes (*)(const Lanes&), double (*)(double)>;
  const std::array<Pair, 5> functions{Pair{exp, std::exp}, Pair{expm1, std::expm1}, Pair{log, std::log},
                                      Pair{log1p, std::log1p}, Pair{sqrt, std::sqrt}};
  Random random(1);
  for (int round = 0; round < 50; ++round) {
    Lanes x;
    for (double& value : x.values) value = random.normal() * std::exp(-25 + 30 * random.uniform());
    std::ranges::copy(std::array{0.0, -1.0, 800.0, -800.0, infinity, -infinity, no_value}, x.values.begin());
    for (const auto& [wide, narrow] : functions) {
      const Lanes result = wide(x);
      for (std::size_t i = 0; i < Lanes::width; ++i) {
        CAPTURE(x[i], result[i]);
        const double expected = narrow(x[i]);
        CHECK((std::isnan(expected) ? std::isnan(result[i]) : result[i] == Approx(expected).epsilon(1e-14)));
      }
    }
  }
}

TEST_CASE("keys are put in the order that sorting gives", "[math]") {
  Random random(2);
  std::vector<std::int32_t> keys(96);
  for (std::size_t i = 0; i < keys.size(); ++i)
    keys[i] = static_cast<std::int32_t>(random.index(1000) * 100 + i) - 50'000;
  std::vector<std::int32_t> order(keys.size());
  std::vector<std::int32_t> expected(keys.size());
  std::iota(expected.begin(), expected.end(), 0);
  std::ranges::sort(expected, {}, [&](std::int32_t i) { return keys[static_cast<std::size_t>(i)]; });
  order_of(keys, order);
  CHECK(order == expected);
}

}  // namespace rookery::testing
