#include "calibration/designs.hpp"
#include "calibration/ranks.hpp"
#include "support/testing.hpp"

namespace rookery::testing {

TEST_CASE("the test of uniformity has its stated size", "[calibration]") {
  Random random(1);
  std::vector<double> ranks(200);
  std::vector<double> p_values(2000);
  for (double& p : p_values) {
    for (double& rank : ranks) rank = random.uniform();
    p = uniformity(ranks);
  }
  CHECK(share(p_values, [](double p) { return p < 0.05; }) == near(0.05, 0.015));
}

TEST_CASE("the truth's rank is uniform, unless the likelihood is wrong", "[calibration]") {
  const std::string name = GENERATE(as<std::string>(), "theta_logistic | gamma", "gompertz | none",
                                    "logistic | poisson", "ricker | lognormal | lognormal",
                                    "ricker | none | lognormal", "wandering capacity | lognormal", "**wrong");
  const std::vector<Design> designs = calibration_designs();
  const auto design = std::ranges::find_if(
      designs, [&](const Design& one) { return one.name.find(name) != std::string::npos; });
  REQUIRE(design != designs.end());
  const Calibration found = calibrate(design->project, 100, 1, design->fitted);
  CAPTURE(design->name, found.worst().first, found.worst().second);
  CHECK(found.converged >= 95);
  CHECK((found.worst().second < 0.005) == design->fitted.has_value());
}

}  // namespace rookery::testing
