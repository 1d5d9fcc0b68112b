#include "inference/elicitation.hpp"

#include "support/testing.hpp"

namespace rookery::testing {

TEST_CASE("every continuous prior with two free arguments can be set to a 95% range", "[analysis]") {
  for (const Distribution& distribution : distributions()) {
    if (distribution.discrete || distribution.arguments.size() < 2 || distribution.name == "half_t") continue;
    const bool fraction = distribution.name == "beta" || distribution.name == "logit_normal";
    const Interval belief = fraction ? Interval{0.2, 0.7} : Interval{300, 900};
    CAPTURE(distribution.name);
    const Interval found = belief_range(
        make_prior(prior_between(prior_spec(distribution.name, {}), positive, belief), positive));
    CHECK(found.lower == about(belief.lower, 0.01));
    CHECK(found.upper == about(belief.upper, 0.01));
  }
}

TEST_CASE("stated beliefs give the textbook arguments", "[analysis]") {
  const PriorSpec normal = prior_between(prior_spec("normal", {}), any_number, {-0.196, 0.196});
  CHECK(normal.arguments.at("mean") == near(0, 1e-4));
  CHECK(normal.arguments.at("sd") == 0.1);
  const PriorSpec gamma = prior_with_moments(prior_spec("gamma", {}), positive, 50, 0.5);
  CHECK(gamma.arguments == std::map<std::string, double>{{"shape", 4}, {"rate", 0.08}});
  CHECK(prior_with_moments(prior_spec("lognormal", {}), positive, 50, 0.5).arguments.at("sdlog") ==
        about(sqrt(log(1.25)), 0.005));
  const PriorSpec moved = prior_moved(prior_spec("lognormal", {2, 0.5}), positive, 1, 2);
  CHECK(moved.arguments == std::map<std::string, double>{{"meanlog", 2.98}, {"sdlog", 1}});
  CHECK_THROWS_WITH(prior_between(prior_spec("gamma", {}), positive, {-1, 3}), says("cannot take"));
}

}  // namespace rookery::testing
