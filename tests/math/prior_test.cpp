#include "math/prior.hpp"

#include "math/autodiff/replay.hpp"
#include "support/r_answers.hpp"
#include "support/testing.hpp"

namespace rookery::testing {
namespace {

Prior named_prior(std::string_view name, const Arguments& arguments, Interval bounds = any_number,
                  PriorScale scale = PriorScale::value, Interval domain = any_number) {
  return {*find_named(distributions(), name), arguments, bounds, scale, domain};
}

Arguments varied_arguments(const Distribution& distribution, Random& random) {
  const bool fraction =
      distribution.support(distribution.resembling(0.3, 0.1)) == unit_interval && !distribution.discrete;
  const double centre = fraction ? 0.3 + 0.4 * random.uniform() : 3 + 10 * random.uniform();
  return distribution.resembling(centre, centre * (0.15 + 0.2 * random.uniform()));
}

double mass_up_to(const Prior& prior, double limit) {
  const auto density = [&](double x) { return exp(prior.log_density(x)); };
  if (!prior.discrete()) return integrate(density, prior.support().within({-infinity, limit}));
  double total = 0;
  for (int x = -100; x <= std::min(limit, 2000.0); ++x) total += density(x);
  return total;
}

void check_is_a_distribution(const Prior& prior) {
  CHECK(mass_up_to(prior, infinity) == near(1, 1e-5));
  // Prior draws are quantiles of uniform numbers, so this also shows that the generator matches the density.
  for (const double probability : {0.03, 0.5, 0.9}) {
    const double x = prior.quantile(probability);
    CHECK(mass_up_to(prior, x) == near(prior.cdf(x), 1e-5));
    if (!prior.discrete()) CHECK(prior.cdf(x) == near(probability, 1e-7));
    if (prior.discrete())
      CHECK((prior.cdf(x - 1) < probability + 1e-9 && prior.cdf(x) >= probability - 1e-9));
  }
}

}  // namespace

TEST_CASE("every prior integrates to 1 and has matching quantiles, whole, truncated or on another scale",
          "[math]") {
  CHECK(distributions().size() == 31);
  Random random(1);
  for (const Distribution& distribution : distributions()) {
    for (int repeat = 0; repeat < 2; ++repeat) {
      const Arguments arguments = varied_arguments(distribution, random);
      CAPTURE(distribution.name, arguments);
      const Prior whole(distribution, arguments);
      check_is_a_distribution(whole);
      const Interval bounds{whole.quantile(0.2), whole.quantile(0.9)};
      check_is_a_distribution(Prior(distribution, arguments, bounds));
      check_is_a_distribution(Prior(distribution, arguments, any_number, PriorScale::value, positive));
      if (distribution.discrete) continue;
      check_is_a_distribution(Prior(distribution, arguments, any_number, PriorScale::variance, positive));
      check_is_a_distribution(
          Prior(distribution, arguments, {whole.quantile(0.6), infinity}, PriorScale::precision, positive));
    }
  }
}

TEST_CASE("every prior's derivative matches finite differences", "[math]") {
  Random random(2);
  for (const Distribution& distribution : distributions()) {
    if (distribution.discrete) continue;
    CAPTURE(distribution.name);
    const Prior prior(distribution, varied_arguments(distribution, random), any_number, PriorScale::value,
                      positive);
    for (const double x : {prior.quantile(0.23), prior.quantile(0.81)}) {
      const Recording recording(1);
      const Program program =
          Program::for_derivatives(recording, {prior.log_density_inside(logged(recording.inputs()[0]))});
      Matrix value(1, 1);
      Matrix derivative(1, 1);
      Replay(program).differentiate_rows(Matrix(1, 1, x), 1, value, derivative);
      CHECK(derivative(0, 0) ==
            near((prior.log_density(x + 1e-6) - prior.log_density(x - 1e-6)) / 2e-6, 1e-5));
    }
  }
}

TEST_CASE("priors take their arguments as R does", "[math]") {
  for (const auto& answer : r_answers("priors")) {
    CAPTURE(answer.dump());
    Arguments arguments{};
    std::ranges::copy(answer["arguments"].get<std::vector<double>>(), arguments.begin());
    const Prior prior = named_prior(answer["prior"].get<std::string>(), arguments);
    CHECK(prior.log_density(answer["x"]) == near(answer["log_density"], 1e-10));
    CHECK(prior.cdf(answer["x"]) == near(answer["cdf"], 1e-10));
  }
}

TEST_CASE("a gamma on the precision is an inverse gamma on the variance", "[math]") {
  const Prior precision = named_prior("gamma", {3, 0.2}, {4, 100}, PriorScale::precision, positive);
  const Prior variance = named_prior("inverse_gamma", {3, 0.2}, {0.01, 0.25}, PriorScale::variance, positive);
  CHECK(precision.support() == Interval{0.1, 0.5});
  CHECK(precision.log_density(0.3) == near(variance.log_density(0.3), 1e-12));
}

TEST_CASE("a prior cut far out in a tail is still normalised", "[math]") {
  check_is_a_distribution(named_prior("normal", {0, 1}, {12, infinity}));
  check_is_a_distribution(named_prior("lognormal", {0, 1}, {0, 1e-4}));
  CHECK(named_prior("normal", {1e9, 1e7}).quantile(0.975) == about(1e9 + 1.959964e7, 1e-8));
}

TEST_CASE("arguments that give no distribution are refused in words", "[math]") {
  CHECK_THROWS_WITH(named_prior("normal", {0, -1}), says("\"sd\" must be above 0"));
  CHECK_THROWS_WITH(named_prior("uniform", {2, 1}), says("\"max\" must be above \"min\""));
  CHECK_THROWS_WITH(named_prior("pert", {0, 5, 1}), says("\"mode\""));
  CHECK_THROWS_WITH(named_prior("discrete_uniform", {0.5, 3}), says("whole number"));
  CHECK_THROWS_WITH(named_prior("uniform", {-2, -1}, any_number, PriorScale::value, positive),
                    says("no probability"));
  CHECK_THROWS_WITH(named_prior("gamma", {1, 1}, any_number, PriorScale::precision),
                    says("positive parameter"));
}

}  // namespace rookery::testing
