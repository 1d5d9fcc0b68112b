#include "output/headline.hpp"
#include "support/gradients.hpp"
#include "support/weighted_mean.hpp"

namespace rookery::testing {
namespace {

constexpr std::array<std::array<double, 4>, 2> pair_of_series{{{100, 140, 110, 90}, {50, 48, 70, 62}}};

Project on_two_series(std::string_view options, std::string_view parameters) {
  std::string csv = "site,year,count\n";
  for (std::size_t k = 0; k < 8; ++k)
    csv += fmt::format("{},{},{}\n", k < 4 ? "A" : "B", 2001 + k % 4, pair_of_series.at(k / 4).at(k % 4));
  Project project =
      project_of(csv, fmt::format(R"("growth": "random_drift", "observation": {{"error": "lognormal_median"}},
    "process": {{"error": "lognormal_median"}}, {}, "parameters": {{"sigma_obs": {{"fixed": 0.2}}, "sigma_proc": {{"fixed": 0.1}}, {}}})",
                                  options, parameters));
  project.sampler.target_ess = 4000;
  return project;
}

constexpr std::string_view known_start =
    R"("N0": {"by": "population", "fixed": 100, "levels": {"B": {"fixed": 50}}})";

/// `draw` gives the parameter, and `step` turns the two sizes into those expected a step later.
WeightedMean by_simulation(const auto& draw, const auto& step) {
  Random random(1);
  WeightedMean found;
  for (int i = 0; i < 200'000; ++i) {
    const double parameter = draw(random);
    std::array<double, 2> sizes{100, 50};
    double likelihood = 1;
    for (std::size_t t = 0; t < 4; ++t) {
      for (std::size_t p = 0; p < 2; ++p)
        likelihood *= normal_density(log(pair_of_series.at(p).at(t)), log(sizes.at(p)), 0.2) /
                      pair_of_series.at(p).at(t);
      sizes = step(parameter, sizes);
      for (double& size : sizes) size *= exp(0.1 * random.normal());
    }
    found.add(likelihood, parameter);
  }
  return found;
}

void check_against(const WeightedMean& found, const Project& project, std::string_view parameter) {
  check_gradient(*model_of(project));
  const NamedFit named = fit_of(project);
  CHECK(summary_of(*named.fit, parameter).band.mean == near(found.mean(), 0.07 * found.sd()));
  CHECK(named.fit->criteria.evidence.value == near(found.log_evidence(), 0.04));
}

}  // namespace

TEST_CASE("an interaction and dispersal match plain simulation", "[analysis][coupling]") {
  const double usual = std::pow(100.0 * 140 * 110 * 90, 0.25);
  check_against(by_simulation([](Random& random) { return random.normal(); },
                              [&](double b, std::array<double, 2> n) {
                                return std::array{n[0], n[1] * std::pow(n[0] / usual, b)};
                              }),
                on_two_series(R"("interactions": [{"of": "A", "on": "B"}])",
                              fmt::format(R"({}, "b[A on B]": {{"prior": "normal", "mean": 0, "sd": 1}})",
                                          known_start)),
                "b[A on B]");
  check_against(by_simulation([](Random& random) { return random.uniform() / 2; },
                              [](double d, std::array<double, 2> n) {
                                return std::array{n[0] + d * (n[1] - n[0]), n[1] + d * (n[0] - n[1])};
                              }),
                on_two_series(R"("dispersal": "all")",
                              fmt::format(R"({}, "emigration": {{"prior": "uniform", "min": 0, "max": 0.5}})",
                                          known_start)),
                "emigration");
}

TEST_CASE("removing a predator frees its prey, but not without limit, and each species has its own headline",
          "[analysis][coupling]") {
  Project project = on_two_series(R"("interactions": [{"of": "B", "on": "A"}])",
                                  fmt::format(R"({}, "b[B on A]": {{"fixed": -0.1}})", known_start));
  project.projection = {
      .years = 3,
      .scenarios =
          scenarios_of(R"({"name": "none"}, {"name": "all gone", "harvest_rate": 1, "populations": ["B"]})")};
  const Results results = results_of(project);
  const auto& futures = results.assessments[0].part("A").scenarios;
  const double predators = results.assessments[0].part("B").states.back().q50;
  CHECK(futures[1].projection.bands.back().q50 / futures[0].projection.bands.back().q50 ==
        about(std::pow(4.8 / predators, -0.2), 0.02));
  CHECK_THAT(status_in_words(results.assessments[0]), says("A") && !says("total"));
}

TEST_CASE("hypotheses on which series are one population are compared", "[analysis][coupling]") {
  Project project = on_two_series(R"("populations_by": "all")",
                                  R"("N0": {"prior": "lognormal", "meanlog": 4.6, "sdlog": 0.3},
    "q": {"by": "population", "fixed": 1, "levels": {"B": {"prior": "lognormal", "meanlog": -0.7, "sdlog": 0.2}}})");
  Random random(1);
  WeightedMean found;
  for (int i = 0; i < 200'000; ++i) {
    const double log_q = -0.7 + 0.2 * random.normal();
    double level = 4.6 + 0.3 * random.normal();
    double likelihood = 1;
    for (std::size_t k = 0; k < 8; ++k) {
      const double count = pair_of_series.at(k % 2).at(k / 2);
      likelihood *= normal_density(log(count), level + (k % 2 == 1 ? log_q : 0), 0.2) / count;
      if (k % 2 == 1) level += 0.1 * random.normal();
    }
    found.add(likelihood, exp(log_q));
  }
  check_against(found, project, "q[B]");
  project.models[0].parameters.clear();
  project.models.push_back({"two", project.models[0].options});
  std::get<AbundanceSpec>(project.models[1].options).populations_by.clear();
  const Results results = results_of(project);
  CHECK(results.model_weights[0].probability + results.model_weights[1].probability == near(1, 1e-9));
  CHECK(results.assessments[0].states.back().q50 == about(results.assessments[1].states.back().q50, 0.1));
}

TEST_CASE("couplings are refused where they cannot apply", "[analysis][coupling]") {
  const auto complaints = [](std::string_view options) {
    return messages_of(on_two_series(options, known_start));
  };
  CHECK_THAT(complaints(R"("interactions": [{"of": "A", "on": "C"}])"),
             says("interactions[0]") && says("\"C\""));
  CHECK_THAT(complaints(R"("interactions": [{"of": "A", "on": "A"}])"), says("itself"));
  CHECK_THAT(complaints(R"("interactions": [{"of": "A", "on": "B"}], "dispersal": "all")"),
             says("Choose one"));
  CHECK_THAT(complaints(R"("populations_by": "all", "dispersal": "all")"),
             says("populations_by") && says("cannot go with"));
}

TEST_CASE("a population of whole animals can die out before the last time", "[analysis][coupling]") {
  const std::vector<double> counts{3, 1, 0, 0, 0, 0};
  Project project = project_of(
      counts_csv(counts),
      R"("growth": "exponential", "observation": {"error": "poisson"}, "process": {"error": "poisson"},
    "parameters": {"N0": {"fixed": 3}, "r": {"prior": "normal", "mean": 0, "sd": 0.2}})");
  project.sampler.target_ess = 2000;
  Random random(1);
  WeightedMean gone;
  for (int i = 0; i < 100'000; ++i) {
    const double growth = exp(0.2 * random.normal());
    std::vector<double> sizes{3};
    double likelihood = 1;
    for (const double count : counts) {
      likelihood *= std::pow(sizes.back(), count) * exp(-sizes.back() - log_gamma(count + 1));
      sizes.push_back(random.poisson(growth * sizes.back()));
    }
    gone.add(likelihood, sizes[3] == 0 ? 1 : 0);
  }
  const NamedFit named = fit_of(project);
  CHECK(share(named.fit->draws.states.column(3), [](double size) { return size == 0; }) ==
        near(gone.mean(), 0.025));
  CHECK(named.fit->criteria.evidence.value == near(gone.log_evidence(), 0.08));
}

}  // namespace rookery::testing
