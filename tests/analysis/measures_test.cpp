#include "inference/saved_work.hpp"
#include "management/harvest_rule.hpp"
#include "project/project_file.hpp"
#include "support/testing.hpp"

namespace rookery::testing {
namespace {

/// It stands at 100, and doubles in every step.
constexpr std::string_view doubling =
    R"("growth": "exponential", "parameters": {"r": {"fixed": 0.6931471805599453}, "N0": {"fixed": 100}})";
constexpr std::string_view steady = R"("growth": "random_drift", "parameters": {"N0": {"fixed": 1000}})";
constexpr std::string_view two_stages =
    R"("stages": [{"name": "young"}, {"name": "old", "adult": true}], "first_state": "estimated",
    "parameters": {"N0[young]": {"fixed": 40}, "N0[old]": {"fixed": 60}, "survival[young]": {"fixed": 0.5},
    "survival[old]": {"fixed": 0.8}, "fecundity[old]": {"fixed": 1}})";

Project with_measures(std::string_view model, std::string_view measures,
                      std::string_view family = "abundance") {
  return stated_project(
      model, fmt::format(R"("years": 4, "scenarios": [{{"name": "s", "measures": [{}]}}])", measures),
      family);
}

Projection projection_of(const Project& project) {
  return results_of(project).assessments[0].scenarios[0].projection;
}

std::vector<double> medians_of(const Projection& projection) { return mapped(projection.bands, &Band::q50); }

auto are(const std::vector<double>& values) { return Catch::Matchers::Approx(values).epsilon(1e-9); }

}  // namespace

TEST_CASE("each measure acts as it is defined, in the steps that it names", "[analysis]") {
  const auto [measures, sizes] = GENERATE(table<std::string, std::vector<double>>({
      {R"({"kind": "release", "number": 20, "survival": 0.5, "from": 2, "until": 3})",
       {100, 200, 420, 860, 1720}},
      {R"({"kind": "ceiling", "size": 300, "until": 3})", {100, 200, 300, 300, 600}},
      {R"({"kind": "ceiling", "size": 300}, {"kind": "release", "number": 100})", {100, 300, 300, 300, 300}},
      {R"({"kind": "change", "parameter": "r", "times": 2, "from": 2, "until": 2})",
       {100, 200, 800, 1600, 3200}},
      {R"({"kind": "change", "parameter": "r", "to": 0, "from": 3})", {100, 200, 400, 400, 400}},
      {R"({"kind": "change", "parameter": "r", "add": -0.6931471805599453, "each_step": true})",
       {100, 100, 50, 12.5, 1.5625}},
      {R"({"kind": "rule", "rate": 0.5})", {100, 150, 225, 337.5, 506.25}},
      {R"({"kind": "rule", "rate": 0.5, "delay": 1})", {100, 150, 250, 425, 725}},
      {R"({"kind": "rule", "rate": 0.5, "every": 2})", {100, 150, 250, 375, 625}},
      {R"({"kind": "rule", "rate": 0.5, "max_change": 0.2})", {100, 150, 240, 408, 729.6}},
      {R"({"kind": "rule", "rate": 0.5, "limit": 100, "trigger": 300})", {100, 200, 350, 525, 787.5}},
  }));
  CAPTURE(measures);
  CHECK_THAT(medians_of(projection_of(with_measures(doubling, measures))), are(sizes));
}

TEST_CASE("measures act on the classes that they name", "[analysis]") {
  const auto after_one = [](std::string_view measures) {
    return projection_of(with_measures(two_stages, measures, "stage")).bands[1].q50;
  };
  const double unmanaged = 60 + 20 + 48;
  CHECK(after_one("") == about(unmanaged, 1e-12));
  CHECK(after_one(R"({"kind": "release", "number": 10, "classes": ["young"]})") ==
        about(unmanaged + 5, 1e-12));
  CHECK(after_one(R"({"kind": "release", "number": 10, "classes": ["old"]})") ==
        about(unmanaged + 18, 1e-12));
  CHECK(after_one(R"({"kind": "change", "parameter": "survival[old]", "add": 0.1})") ==
        about(unmanaged + 6, 1e-12));
  CHECK(after_one(R"({"kind": "change", "parameter": "survival", "times": 0.5})") == about(60 + 34, 1e-12));
  CHECK(after_one(R"({"kind": "ceiling", "size": 64})") == about(64, 1e-12));
}

TEST_CASE("an uncertain effect is drawn once for each path", "[analysis]") {
  const Projection projection = projection_of(with_measures(
      doubling,
      R"({"kind": "change", "parameter": "r", "to": {"prior": "normal", "mean": 0.1, "sd": 0.05}})"));
  CHECK(projection.bands[4].q50 == about(100 * exp(0.4), 0.015));
  CHECK(projection.bands[4].q97_5 == about(100 * exp(0.4 + 4 * 0.05 * 1.96), 0.025));
}

TEST_CASE("a rule's survey and take err about the truth with the CVs that are given", "[analysis]") {
  const HarvestRule rule{.rate = 0.1, .survey_cv = 0.3, .take_cv = 0.4};
  std::vector<double> takes(40'000);
  for (std::size_t path = 0; path < takes.size(); ++path) {
    RuleState state(rule, 1);
    PathRandom random(7, path);
    state.watch(1000, 1000);
    takes[path] = state.take(0, random, 0);
  }
  CHECK(mean(takes) == about(100, 0.01));
  CHECK(standard_deviation(takes) == about(100 * sqrt(1.09 * 1.16 - 1), 0.025));
}

TEST_CASE("a ceiling with demographic chance thins each animal by its own luck", "[analysis]") {
  Project project = with_measures(steady, R"({"kind": "ceiling", "size": 500})");
  project.projection->demographic = true;
  const std::vector<double> sizes = projection_of(project).sizes.column(1);
  CHECK(mean(sizes) == about(500, 0.003));
  CHECK(standard_deviation(sizes) == about(sqrt(250), 0.04));
}

TEST_CASE("a translocation loses only those that die on the way", "[analysis]") {
  Project project =
      project_of(three_sites_csv, R"("growth": "random_drift", "observation": {"error": "lognormal"})");
  project.projection = {2, scenarios_of(R"({"name": "none"},
      {"name": "some", "measures": [{"kind": "move", "number": 10, "source": "South", "target": "North", "survival": 0.7, "until": 1}]},
      {"name": "all", "measures": [{"kind": "move", "number": 1e6, "source": "South", "target": "North"}]})")};
  const Assessment whole = results_of(project).assessments[0];
  const auto gain = [&](std::string_view name, std::size_t scenario) {
    const std::vector<ScenarioResults>& own = whole.part(name).scenarios;
    return own[scenario].projection.bands.back().mean - own[0].projection.bands.back().mean;
  };
  CHECK(gain("South", 1) == about(-10, 1e-9));
  CHECK(gain("North", 1) == about(7, 1e-9));
  CHECK(gain("", 1) == about(-3, 1e-9));
  CHECK(gain("", 2) == near(0, 1e-9));
  CHECK(whole.part("South").scenarios[2].projection.bands.back().mean == 0);
}

TEST_CASE("a covariate's future is held, scheduled or trending, centred or not", "[analysis]") {
  const std::string centres = GENERATE("", R"("centres": {"wolves": 2}, )");
  Project project = project_of(
      "year,count,wolves\n2001,100,1\n2002,104,3\n2003,99,2\n",
      centres + R"("growth": "exponential", "covariates": ["wolves"], "observation": {"error": "lognormal"},
      "parameters": {"r": {"fixed": 0}, "N0": {"fixed": 100}, "beta[wolves]": {"fixed": -0.1}})");
  project.projection = {
      3, scenarios_of(R"({"name": "a", "measures": [{"kind": "covariate", "column": "wolves", "value": 5}]},
      {"name": "b", "measures": [{"kind": "covariate", "column": "wolves", "schedule": [4, 1]}]},
      {"name": "c", "measures": [{"kind": "covariate", "column": "wolves", "change_per_step": 1}]})")};
  const Assessment assessment = results_of(project).assessments[0];
  const auto wolves_in = [&](std::size_t scenario) {
    const std::vector<double> sizes = medians_of(assessment.scenarios[scenario].projection);
    std::vector<double> wolves;
    for (std::size_t step = 1; step < sizes.size(); ++step)
      wolves.push_back(-10 * log(sizes[step] / sizes[step - 1]) + (centres.empty() ? 0 : 2));
    return wolves;
  };
  CHECK_THAT(wolves_in(0), are({5, 5, 5}));
  CHECK_THAT(wolves_in(1), are({4, 1, 1}));
  CHECK_THAT(wolves_in(2), are({3, 4, 5}));
}

TEST_CASE("a covariate's future leaves alone a model in which it has no effect", "[analysis]") {
  Project project = project_of("year,count,wolves\n2001,100,1\n2002,104,3\n2003,99,2\n",
                               R"("growth": "exponential", "observation": {"error": "lognormal"})");
  project.projection = {
      3,
      scenarios_of(
          R"({"name": "a"}, {"name": "b", "measures": [{"kind": "covariate", "column": "wolves", "value": 5}]})")};
  CHECK_THAT(messages_of(project), says("no covariate \"wolves\" acts on the population in any model"));
  project.models.push_back(
      project_of(
          sample_csv,
          R"("growth": "exponential", "covariates": ["wolves"], "observation": {"error": "lognormal"})")
          .models[0]);
  project.models.back().name = "with wolves";
  const Results results = analyse({fit_of(project)}, management_settings(project), {});
  const std::vector<ScenarioResults>& scenarios = results.assessments[0].scenarios;
  CHECK(medians_of(scenarios[0].projection) == medians_of(scenarios[1].projection));
}

TEST_CASE("a reintroduction is judged once its animals have come", "[analysis]") {
  const Assessment assessment =
      results_of(
          stated_project(
              R"("stages": [{"name": "young"}, {"name": "old", "adult": true}], "first_state": "estimated", "parameters": {"N0[young]": {"fixed": 0},
      "N0[old]": {"fixed": 0}, "survival[young]": {"fixed": 0.5}, "survival[old]": {"fixed": 0.8}, "fecundity[old]": {"fixed": 0.5}})",
              R"("years": 20, "quasi_extinction": 10, "scenarios": [{"name": "none"},
      {"name": "few", "measures": [{"kind": "release", "number": 1, "classes": ["old"], "until": 3}]},
      {"name": "enough", "measures": [{"kind": "release", "number": 4, "classes": ["old"], "until": 5}]}])",
              "stage"))
          .assessments[0];
  CHECK(assessment.scenarios[0].risk.p_quasi_extinct == 1);
  CHECK(assessment.scenarios[1].risk.p_quasi_extinct == 1);
  CHECK(assessment.scenarios[2].risk.p_quasi_extinct == 0);
}

TEST_CASE("a growth rate near 0 is still the rate that matters most", "[analysis]") {
  const Project project = stated_project(R"("growth": "exponential", "process": {"error": "lognormal"},
      "parameters": {"N0": {"fixed": 100}, "r": {"fixed": 0.001}, "sigma_proc": {"fixed": 0.2}})",
                                         R"("years": 30, "quasi_extinction": 20)");
  CHECK(results_of(project).assessments[0].sensitivities.at(0).name == "r");
}

TEST_CASE("scenarios stay paired however differently they draw", "[analysis]") {
  const Project project = stated_project(
      R"("growth": "random_drift", "process": {"error": "lognormal"}, "parameters": {"N0": {"fixed": 1000}, "sigma_proc": {"fixed": 0.3}})",
      R"("years": 6, "scenarios": [{"name": "none"}, {"name": "noisy", "measures": [{"kind": "rule", "rate": 0, "survey_cv": 1, "take_cv": 1}]}])");
  const Assessment assessment = results_of(project).assessments[0];
  CHECK(assessment.scenarios[0].projection.sizes.column(6) ==
        assessment.scenarios[1].projection.sizes.column(6));
}

TEST_CASE("a measure that cannot apply is an error that names it", "[analysis]") {
  const auto [measure, message] = GENERATE(table<std::string, std::string>({
      {R"({"kind": "change", "parameter": "survivl", "add": 0.1})",
       "measures[0].parameter: in the model \"m\", \"survivl\" is not a parameter"},
      {R"({"kind": "change", "parameter": "survival[old]", "add": 0.3})", "survival[old] would become 1.1"},
      {R"({"kind": "release", "number": 3, "classes": ["calf"]})", "measures[0].classes"},
      {R"({"kind": "release", "number": -3})", "measures[0].number: must not be negative"},
      {R"({"kind": "release", "number": 3, "from": 2030})", "It is not a year"},
      {R"({"kind": "move", "number": 3, "source": "a", "target": "b"})", "there is no population \"a\""},
      {R"({"kind": "covariate", "column": "rain", "value": 1})", "no covariate \"rain\""},
      {R"({"kind": "trend"})", "no vital rate has a fitted trend"},
      {R"({"kind": "rule", "rate": 10})", "measures[0].rate: must be from 0 to 1"},
      {R"({"kind": "rule", "rate": 0.1, "limit": 9, "trigger": 5})", "must be at least the limit"},
  }));
  CHECK_THAT(messages_of(with_measures(two_stages, measure, "stage")), says(message));
}

TEST_CASE("without data, every parameter must be stated", "[analysis]") {
  const Project project = stated_project(
      R"("growth": "logistic", "parameters": {"N0": {"fixed": 10}, "r": {"fixed": 0.1}})", R"("years": 5)");
  CHECK_THAT(messages_of(project), says("parameters.K"));
}

TEST_CASE("measures, tuning and objectives are saved whole", "[analysis]") {
  Project project = with_measures(
      two_stages,
      R"({"kind": "release", "number": 3, "survival": 0.5, "classes": ["young"], "from": 2, "until": 3},
      {"kind": "move", "share": 0.1, "source": "a", "target": "b"}, {"kind": "trend"}, {"kind": "ceiling", "size": 9},
      {"kind": "change", "parameter": "survival", "times": {"prior": "normal", "mean": 1, "sd": 0.1}, "each_step": true},
      {"kind": "covariate", "column": "rain", "schedule": [1, 2]},
      {"kind": "rule", "rate": 0.1, "limit": 1, "trigger": 2, "survey_cv": 0.1, "delay": 1, "every": 2, "take_cv": 0.2, "max_change": 0.3})",
      "stage");
  project.projection->start = 2030;
  project.projection->scenarios[0].cost = 7;
  project.projection->scenarios[0].tune = {TunedNumber::released, {{Performance::final_size, {}, 50}}};
  project.objectives = {{{Performance::p_decline, 0.2}},
                        {{Performance::cost, Direction::least, 2}, {Performance::yield}}};
  const Project read = parse_work(work_text(project, {}), "saved", {}).project;
  CHECK(read.projection == project.projection);
  CHECK(read.objectives == project.objectives);
  CHECK(read.is_without_data());
}

}  // namespace rookery::testing
