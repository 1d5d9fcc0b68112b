#include "model/starter.hpp"
#include "output/advice_words.hpp"
#include "output/basis.hpp"
#include "output/headline.hpp"
#include "output/tables.hpp"
#include "support/command_line.hpp"
#include "support/testing.hpp"

namespace rookery::testing {
namespace {

constexpr std::string_view logistic =
    R"("growth": "logistic", "parameters": {"r": {"fixed": 0.4}, "K": {"fixed": 1000}, "N0": {"fixed": 1000}})";

Consequences option(double yield, double risk, double size = 100) {
  Consequences own{};
  own[Performance::yield] = yield;
  own[Performance::p_quasi_extinct] = risk;
  own[Performance::final_size] = size;
  return own;
}

Objectives most_yield() { return {{{Performance::p_quasi_extinct, 0.05}}, {{Performance::yield}}}; }

std::string basis_text(const Results& results) {
  return join(mapped(basis_of(results, *results.leading()), &BasisNote::text), " ");
}

}  // namespace

TEST_CASE("a long decline that is forecast to level off gets a caution", "[analysis]") {
  const auto basis_at = [](double rate, std::string_view law) {
    std::vector<double> counts(30);
    for (unsigned t = 0; t < 30; ++t) counts[t] = 1000 * exp(rate * t + (t % 2 == 0 || t == 29 ? 0 : 0.05));
    Project project = project_of(counts_csv(counts),
                                 fmt::format(R"("growth": "{}", "process": {{"error": "lognormal"}})", law));
    project.projection = {.years = 10};
    return basis_text(results_of(project));
  };
  // 1 − exp(−0.5) is 39%.
  CHECK_THAT(basis_at(-0.05, "random_drift"),
             says("falling by 5% a year since 2001") && says("about 39% by 2040"));
  CHECK_THAT(basis_at(-0.05, "exponential"), !says("slow or stop"));
  CHECK_THAT(basis_at(0.05, "random_drift"), !says("slow or stop"));
  CHECK_THAT(basis_at(-0.005, "random_drift"), !says("slow or stop"));
}

TEST_CASE("the best option is the best of those that keep the limits", "[analysis]") {
  const Choice choice =
      choose({option(0, 0), option(10, 0.04), option(8, 0.045), option(20, 0.5)}, most_yield());
  CHECK(choice.best == 1);
  CHECK(choice.options[2].is_dominated);
  CHECK_FALSE(choice.options[0].is_dominated);
  CHECK(choice.options[3].broken.size() == 1);

  const Choice hopeless = choose({option(20, 0.5), option(0, 0.1)}, most_yield());
  CHECK_FALSE(hopeless.best);
  CHECK(hopeless.nearest == 1);
  CHECK_FALSE(choose({option(0, no_value), option(9, no_value)}, most_yield()).best);

  Objectives both{{}, {{Performance::yield, {}, 1}, {Performance::final_size, {}, 1}}};
  const std::vector options{option(0, 0, 100), option(7, 0, 70), option(10, 0, 0)};
  CHECK(choose(options, both).best == 1);
  both.goals[0].weight = 3;
  CHECK(choose(options, both).best == 2);
}

TEST_CASE("among random options the best one keeps the limits, and none that does beats it", "[analysis]") {
  Random random(11);
  for (int trial = 0; trial < 300; ++trial) {
    std::vector<Consequences> options(5);
    double greatest = -1;
    for (Consequences& own : options) {
      own = option(random.uniform(), 0.2 * random.uniform());
      if (own[Performance::p_quasi_extinct] <= 0.05) greatest = std::max(greatest, own[Performance::yield]);
    }
    const Choice choice = choose(options, most_yield());
    REQUIRE((choice.best ? options[*choice.best][Performance::yield] : -1) == greatest);
  }
}

TEST_CASE("a sustainable harvest leaves half of what there would have been", "[analysis]") {
  const Results results = results_of(stated_project(
      R"("growth": "exponential", "parameters": {"r": {"fixed": 0.025}, "N0": {"fixed": 100}})",
      R"("years": 5, "quasi_extinction": 10)"));
  const HarvestLimits limits = results.assessments[0].harvest_limits;
  const double lambda = exp(0.025);
  CHECK(limits.sustainable.rate == about(lambda * (1 - std::pow(0.5, 1.0 / 50)), 0.005));
  CHECK(limits.sustainable.take == about(50 * (lambda - 1) / (1 - std::pow(lambda, -50)), 0.005));
  CHECK(limits.short_term.rate > 0.3);

  const Results falling = results_of(
      stated_project(R"("growth": "exponential", "parameters": {"r": {"fixed": -0.1}, "N0": {"fixed": 100}})",
                     R"("years": 5, "quasi_extinction": 10)"));
  CHECK(falling.assessments[0].harvest_limits.sustainable.take == 0);
  CHECK_THAT(sustainable_harvest_in_words(falling, falling.assessments[0]),
             says("No harvest is sustainable"));
}

TEST_CASE("tuning finds the number that just keeps a limit", "[analysis]") {
  const Results results = results_of(stated_project(logistic, R"("years": 200, "scenarios": [
      {"name": "take", "tune": {"number": "harvest", "limits": [{"of": "final_size", "at_least": 800}]}},
      {"name": "rule", "measures": [{"kind": "rule", "rate": 0}], "tune": {"number": "rule_rate", "limits": [{"of": "final_size", "at_least": 600}]}},
      {"name": "release", "measures": [{"kind": "release", "number": 1}], "harvest_rate": 0.4,
       "tune": {"number": "release", "limits": [{"of": "final_size", "at_least": 200}]}},
      {"name": "vain", "tune": {"number": "harvest", "limits": [{"of": "final_size", "at_least": 1100}]}}])"));
  CHECK(results.tuned[0].value() == about(0.4 * 800 * 0.2, 0.005));
  CHECK(results.tuned[1].value() == about(0.4 * 0.4, 0.01));
  // With the release there are x, and x (1 − 0.0004 x) are left after the step.
  CHECK(results.tuned[2].value() == about((1 - sqrt(1 - 4 * 0.0004 * 200)) / 0.0008 - 200, 0.01));
  CHECK(results.assessments[0].scenarios[0].consequences[Performance::final_size] >= 800);
  CHECK(results.tuned[3].ending == TunedScenario::Ending::never_kept);
}

TEST_CASE("the rate at MSY, entered as a scenario, yields the MSY", "[analysis]") {
  const auto [family, model] = GENERATE(table<std::string, std::string>({
      {"abundance", std::string(logistic)},
      {"stage",
       R"("stages": [{"name": "young"}, {"name": "old", "adult": true}], "first_state": "estimated", "harvested": ["old"],
         "influences": [{"on": "fecundity", "kind": "beverton_holt"}],
         "parameters": {"N0[young]": {"fixed": 400}, "N0[old]": {"fixed": 600}, "survival[young]": {"fixed": 0.5},
         "survival[old]": {"fixed": 0.8}, "fecundity[old]": {"fixed": 1}, "K": {"fixed": 1000}})"},
  }));
  CAPTURE(family);
  Project project = stated_project(model, R"("years": 2)", family);
  const ReferencePoints points = results_of(project).assessments[0].productivity.reference;
  project.projection = {1000, {{"msy", 0, points.harvest_rate_at_msy.q50}}};
  const ScenarioResults scenario = results_of(project).assessments[0].scenarios[0];
  CHECK(scenario.consequences[Performance::yield] == about(points.msy.q50, 0.01));
  CHECK(scenario.consequences[Performance::final_size] == about(points.size_at_msy.q50, 0.001));
}

TEST_CASE("a harvest that wipes out one population is not the best for their total", "[analysis]") {
  Project project =
      project_of(three_sites_csv, R"("growth": "random_drift", "observation": {"error": "lognormal"})");
  project.projection = {5, {{"none"}, {.name = "north", .harvest = 2, .populations = {"North"}}}};
  const Results results = results_of(project);
  const Assessment& whole = results.assessments[0];
  REQUIRE(whole.scenarios[1].long_term[0].size > 0.5 * whole.scenarios[0].long_term[0].size);
  CHECK(whole.scenarios[1].consequences[Performance::p_depleted] == 1);
  CHECK(whole.choice(results.objectives).best == 0);
}

TEST_CASE("a stock that is gone whatever is done counts as depleted", "[analysis]") {
  Project project = project_of("year,count,harvest\n1,10.5,0\n2,11.2,0\n3,9.8,0\n4,10.1,500\n",
                               R"("growth": "random_drift", "observation": {"error": "lognormal"})");
  project.projection = {5, {{"none"}, {"take", 2}}};
  const Assessment stock = results_of(project).assessments[0];
  REQUIRE(stock.scenarios[0].long_term[0].size == 0);
  for (const ScenarioResults& option : stock.scenarios)
    CHECK(option.consequences[Performance::p_depleted] == 1);
}

TEST_CASE("the Kobe matrix tells a light harvest from a heavy one", "[analysis]") {
  const Assessment assessment = results_of(stated_project(logistic, R"("years": 30, "scenarios": [
      {"name": "light", "harvest_rate": 0.19}, {"name": "heavy", "harvest_rate": 0.3}])"))
                                    .assessments[0];
  CHECK(assessment.scenarios[0].kobe.back().green == 1);
  CHECK(assessment.scenarios[1].kobe.back().red == 1);
  CHECK(assessment.scenarios[1].kobe.front().above_size == 1);
  CHECK(assessment.scenarios[1].kobe.front().below_rate == 0);
}

TEST_CASE("yields and costs are for a year, whatever the step", "[analysis]") {
  Project project = project_of("year,count\n2001,990\n2001.5,1020\n2002,1000\n2002.5,1010\n",
                               std::string(logistic) + R"(, "observation": {"error": "lognormal"})");
  project.projection = {5, {{.name = "take", .harvest = 10, .cost = 3}}};
  const Results results = results_of(project);
  CHECK(results.assessments[0].scenarios[0].consequences[Performance::yield] == about(20, 1e-9));
  CHECK(results.assessments[0].scenarios[0].consequences[Performance::cost] == about(6, 1e-9));
  CHECK_THAT(reference_points_in_words(results.assessments[0]), says("is 200"));
}

TEST_CASE("animals die out below one, and an index with no threshold has no risk", "[analysis]") {
  const auto results_for = [](const std::vector<double>& counts) {
    Project project =
        project_of(counts_csv(counts), R"("growth": "exponential", "observation": {"error": "lognormal"})");
    project.projection = {.years = 20};
    return results_of(project);
  };
  CHECK(results_for({160, 81, 40, 21, 10, 5}).assessments[0].scenarios[0].risk.p_quasi_extinct > 0.99);
  const Results index = results_for({1.6, 0.81, 0.4, 0.21, 0.1, 0.05});
  CHECK(std::isnan(index.assessments[0].scenarios[0].risk.p_quasi_extinct));
  CHECK(std::isnan(index.assessments[0].scenarios[0].red_list.value().p_extinct[0]));
  CHECK_THAT(basis_text(index), says("No risk of extinction is given"));
}

TEST_CASE("a colony that is first counted late does not shorten the window, with or without blank rows",
          "[analysis]") {
  const auto reduction_for = [](bool has_blank_rows) {
    std::string csv = "year,site,count\n";
    for (int year = 0; year <= 20; ++year) {
      const double wobble = year % 2 == 0 ? 1.02 : 0.98;
      csv += fmt::format("{},large,{:.0f}\n", 2000 + year, 10'000 * exp(-0.06 * year) * wobble);
      if (year >= 15) csv += fmt::format("{},small,{:.0f}\n", 2000 + year, 50 * wobble);
      if (year < 15 && has_blank_rows) csv += fmt::format("{},small,\n", 2000 + year);
    }
    Project project = project_of(
        csv,
        R"("growth": "exponential", "observation": {"error": "lognormal"}, "parameters": {"r": {"by": "population"}})");
    project.projection = {.years = 2};
    project.advice.generation_time = 6;
    return results_of(project).assessments[0].scenarios[0].red_list.value().reductions.front();
  };
  const Reduction late = reduction_for(false);
  CHECK(late.window == Interval{2002, 2020});
  CHECK(late.size.q50 == near(1 - exp(-0.06 * 18), 0.02));
  CHECK(reduction_for(true).size.q50 == near(late.size.q50, 0.003));
}

TEST_CASE("the uncertainty that decides the choice is the one worth resolving", "[analysis]") {
  Project project = stated_project(
      R"("growth": "logistic", "parameters": {"N0": {"fixed": 900},
      "r": {"prior": "uniform", "min": 0.1, "max": 0.7}, "K": {"prior": "uniform", "min": 999, "max": 1001}})",
      R"("years": 100, "quasi_extinction": 100, "scenarios": [{"name": "low", "harvest": 20}, {"name": "high", "harvest": 100}])");
  project.objectives = most_yield();
  const Results results = results_of(project);
  const Assessment& whole = results.assessments[0];
  const std::vector<InformationValue> values =
      information_values(whole.context->paths, whole.scenarios, results.objectives);
  // A take of 100 lasts only if r is above 0.4, which is certain only in its top third.
  REQUIRE(values.size() >= 2);
  CHECK(values[0].name == "r");
  CHECK(values[0].p_other_choice == near(1.0 / 3, 0.01));
  CHECK(values[0].gain == about(80.0 / 3, 0.03));
  CHECK(values[1].p_other_choice == 0);
}

TEST_CASE("a bare table's headline gives status, options and a choice, and no action from example costs",
          "[analysis]") {
  const ScratchFolder scratch;
  const auto run =
      run_command({"fit", scratch.write("counts.csv", sample_csv), "--out", to_utf8(scratch / "out")});
  REQUIRE(run.status == 0);
  CHECK(run.out.find("Where it stands") < run.out.find("What each option would do"));
  CHECK(run.out.find("What each option would do") < run.out.find("What follows"));
  CHECK_THAT(run.out, says("The present take is") && says("as now") && !says("best action") && !says("safe"));
  CHECK_THAT(contents_of(scratch / "out/consequences.csv"), says("acceptable,dominated,recommended"));
  CHECK_THAT(contents_of(scratch / "out/trends.csv"), says("change_q2.5,change_q50,change_q97.5"));
  CHECK_THAT(contents_of(scratch / "out/kobe_matrix.csv"), says("p_green,p_red"));
  CHECK_THAT(contents_of(scratch / "out/basis.csv"), says("guess"));
}

}  // namespace rookery::testing
