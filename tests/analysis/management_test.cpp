#include "output/advice_words.hpp"
#include "output/tables.hpp"
#include "output/words.hpp"
#include "support/testing.hpp"

namespace rookery::testing {
namespace {

/// A random walk on the log scale from a last count of 100, with drift -0.03 and an SD of all but exactly
/// 0.15.
Project known_walk(const std::vector<double>& counts = {130, 120, 125, 100}) {
  Project project =
      project_of(counts_csv(counts), R"("growth": "exponential", "process": {"error": "lognormal_median"},
      "parameters": {"r": {"fixed": -0.03}, "sigma_proc": {"prior": "uniform", "min": 0.149999, "max": 0.150001}})");
  project.projection = {.years = 20, .bins = {50, 100}, .quasi_extinction = 40};
  return project;
}

/// A fixed logistic population, r = 0.4 and K = 1000, that stays at 1000; only sigma_obs is estimated.
Project known_logistic(std::string_view csv = "year,count\n2001,990\n2002,1020\n2003,1000\n") {
  Project project = project_of(csv, R"("growth": "logistic", "observation": {"error": "lognormal"},
      "parameters": {"r": {"fixed": 0.4}, "K": {"fixed": 1000}, "N0": {"fixed": 1000}})");
  project.projection = {.years = 3};
  return project;
}

/// Pr(Brownian motion with drift mu and SD sd falls by `distance` within `years`): Dennis, Munholland and
/// Scott (1991).
double first_passage(double distance, double years, double mu = -0.03, double sd = 0.15) {
  const double spread = sd * sqrt(years);
  return normal_cdf((-distance - mu * years) / spread) +
         exp(-2 * mu * distance / (sd * sd)) * normal_cdf((-distance + mu * years) / spread);
}

double walk_cdf(double ratio, double years) {
  return normal_cdf((log(ratio) + 0.03 * years) / (0.15 * sqrt(years)));
}

/// Siegmund's (1985) correction of the diffusion for a population that is looked at once a year.
constexpr double yearly_overshoot = 0.5826 * 0.15;

}  // namespace

TEST_CASE("a projected random walk matches its closed forms", "[analysis]") {
  const Results results = results_of(known_walk());
  const ScenarioResults& scenario = results.assessments[0].scenarios[0];
  const Projection& projection = scenario.projection;
  CHECK(projection.times.back() == 2024);
  CHECK(projection.bands.back().q50 == about(100 * exp(-0.6), 0.04));
  CHECK(projection.bands.back().mean == about(100 * exp(-0.6 + 20 * 0.0225 / 2), 0.04));
  CHECK(projection.p_decline.back() == near(walk_cdf(1, 20), 0.02));
  CHECK(scenario.risk.size_ratio.x[10] == 0.5);
  CHECK(scenario.risk.size_ratio.y[10] == near(walk_cdf(0.5, 20), 0.02));

  // The current size is exactly on a limit, which belongs to the class below it.
  const Matrix table = size_table(projection, std::array{50.0, 100.0});
  CHECK(sum(table.row(1)) == near(1, 1e-12));
  CHECK(table(1, 0) == near(walk_cdf(0.5, 20), 0.02));

  const double distance = log(100.0 / 40);
  CHECK(projection.p_quasi_extinct.back() < first_passage(distance, 20));
  CHECK(projection.p_quasi_extinct.back() == near(first_passage(distance + yearly_overshoot, 20), 0.02));
  CHECK(std::isnan(scenario.risk.median_years));
  const double years = scenario.risk.years_to_5_percent;
  CHECK(first_passage(distance + yearly_overshoot, years) > 0.04);
  CHECK(first_passage(distance + yearly_overshoot, years - 1) < 0.06);
  // The mean of a minimum is the integral of the chance of staying above each level.
  const double below_start = integrate(
      [](double level) { return 1 - first_passage(log(100 / level) + yearly_overshoot, 20); }, 0, 100);
  CHECK(scenario.risk.expected_minimum == about(below_start, 0.03));
}

TEST_CASE("Red List criteria match the random walk's closed forms", "[analysis]") {
  Project project = known_walk();
  project.advice.generation_time = 5;
  const RedList list = results_of(project).assessments[0].scenarios[0].red_list.value();
  const Reduction& across = list.reductions.front();
  CHECK(across.criterion == CriterionA::a4);
  CHECK(across.window == Interval{2001, 2016});
  // Three years are known, from 130 to 100, and twelve are projected.
  const auto reduced_by = [](double reduction) { return walk_cdf((1 - reduction) * 1.3, 12); };
  CHECK(across.chances[0] == near(reduced_by(0.8), 0.015));
  CHECK(across.chances[1] == near(reduced_by(0.5) - reduced_by(0.8), 0.03));
  CHECK(across.chances[3] == near(1 - reduced_by(0.3), 0.03));
  const Reduction& ahead = list.reductions.back();
  CHECK(ahead.criterion == CriterionA::a3);
  CHECK(ahead.window == Interval{2004, 2019});
  CHECK(ahead.chances[3] == near(1 - walk_cdf(0.7, 15), 0.03));
  CHECK(list.horizons == std::array<double, 3>{15, 25, 100});
  for (std::size_t c = 0; c < 3; ++c)
    CHECK(list.p_extinct.at(c) ==
          near(first_passage(log(2.5) + yearly_overshoot, list.horizons.at(c)), 0.03));
  CHECK(list.by_extinction == Category::endangered);

  const RedList past = results_of(known_walk({900, 250, 240, 220, 200, 190, 170, 150, 140, 120, 110, 100}))
                           .assessments[0]
                           .scenarios[0]
                           .red_list.value();
  CHECK(past.reductions[0].size.q50 == about(0.6, 1e-12));
  CHECK(past.reductions[0].criterion == CriterionA::a2);
  CHECK(past.reductions[0].likely_category() == std::pair(Category::endangered, 1.0));
  CHECK(past.reductions[1].criterion == CriterionA::a1);
  CHECK(past.reductions[1].likely_category() == std::pair(Category::vulnerable, 1.0));
}

TEST_CASE("scenarios take what they say, after the harvest that is already recorded", "[analysis]") {
  Project project = known_logistic("year,count,catch\n2001,990,0\n2002,1020,0\n2003,1000,500\n");
  project.projection->scenarios = {
      {"both", 10, 0.1}, {"plan", 7, 0, {1, 2}}, {"floor", 300, 0, {}, 450}, {"ruin", 700}};
  const Results results = results_of(project);
  const auto sizes = [&](std::size_t s) {
    return results.assessments[0].scenarios[s].projection.sizes.row(0);
  };
  const auto grown = [](double n) { return n * (1.4 - 0.0004 * n); };
  CHECK(sizes(0)[1] == about(500, 1e-12));
  CHECK(sizes(0)[2] == about(600 - 10 - 50, 1e-12));
  CHECK(sizes(1)[3] == about(grown(600 - 2) - 7, 1e-12));
  CHECK(sizes(2)[2] == about(600 - 50, 1e-12));
  CHECK(sizes(3)[2] == 0);
  CHECK(sizes(3)[3] == 0);
  CHECK(results.assessments[0].scenarios[3].risk.expected_yield == about((500 + 600 + 0) / 3.0, 1e-9));
}

TEST_CASE("scenarios share their random numbers, and states of nature add up to the whole", "[analysis]") {
  Project project = known_walk();
  project.projection->scenarios = {{"none"}, {"some", 0, 0.01}};
  const Results results = results_of(project);
  const std::vector<ScenarioResults>& scenarios = results.assessments[0].scenarios;
  const double factor = std::pow(1 - 0.01 * exp(0.03), 20);
  for (const std::size_t path : {0U, 17U, 4000U})
    CHECK(scenarios[1].projection.sizes(path, 20) ==
          about(factor * scenarios[0].projection.sizes(path, 20), 1e-9));
  double risk = 0;
  for (const Outcome& outcome : scenarios[1].outcomes) risk += outcome.probability * outcome.p_quasi_extinct;
  CHECK(risk == near(scenarios[1].risk.p_quasi_extinct, 1e-9));
  CHECK(scenarios[0].outcomes[0].median_final_size ==
        about(100 * exp(-0.6 + 0.15 * sqrt(20) * normal_quantile(0.125)), 0.05));
}

TEST_CASE("demographic chance gives a branching process's extinction probability", "[analysis]") {
  Project project = project_of(
      counts_csv({2, 2}),
      R"("growth": "random_drift", "observation": {"error": "lognormal"}, "parameters": {"N0": {"fixed": 2}})");
  project.projection = {.years = 5, .demographic = true};
  double lineage_dies = 0;
  for (int generation = 0; generation < 5; ++generation) lineage_dies = exp(lineage_dies - 1);
  CHECK(results_of(project).assessments[0].scenarios[0].risk.p_quasi_extinct ==
        near(square(lineage_dies), 0.02));
}

TEST_CASE("reference points match their closed forms", "[analysis]") {
  const auto [law, more, size, yield, r_max] =
      GENERATE(table<std::string, std::string, double, double, double>({
          {"logistic", "", 500, 0.4 * 1000 / 4, 0.4},
          {"theta_logistic", R"(, "theta": {"fixed": 3})", 1000 * std::pow(4, -1.0 / 3),
           0.4 * 1000 * std::pow(4, -1.0 / 3) * 0.75, 0.4},
          {"beverton_holt", "", 1000 / (exp(0.2) + 1), 1000 * (exp(0.2) - 1) / (exp(0.2) + 1), expm1(0.4)},
          {"gompertz", "", 1000 * std::pow(0.6, 2.5), 1000 * std::pow(0.6, 1.5) * 0.4, no_value},
          {"allee", R"(, "a": {"fixed": 0})", 2000.0 / 3, 0.4 * 1000 * 4 / 27, 0.1},
      }));
  CAPTURE(law);
  const Project project = project_of("year,count,catch\n2001,990,0\n2002,1020,50\n",
                                     fmt::format(R"("growth": "{}", "observation": {{"error": "lognormal"}},
      "parameters": {{"r": {{"fixed": 0.4}}, "K": {{"fixed": 1000}}, "N0": {{"fixed": 1000}}{}}})",
                                                 law, more));
  const auto [points, removal, productions] = results_of(project).assessments[0].productivity;
  CHECK(points.msy.q50 == about(yield, 1e-9));
  CHECK(points.size_at_msy.q50 == about(size, 1e-5));
  CHECK(points.depletion.q50 == about(1, 1e-9));
  CHECK(points.history.back().harvest_ratio == about(0.05 / (yield / size), 1e-5));
  CHECK(points.p_above_mnpl == 1);
  if (std::isnan(r_max)) CHECK(std::isnan(removal.pbr));
  if (!std::isnan(r_max)) CHECK(removal.pbr == about(1000 * r_max / 2 * 0.5, 1e-6));
}

TEST_CASE("the potential biological removal uses the 20th percentile, and a trend is no Rmax", "[analysis]") {
  Project project = project_of(counts_csv({100, 100}),
                               R"("growth": "random_drift", "observation": {"error": "lognormal_median"},
      "parameters": {"N0": {"prior": "log_uniform", "min": 1, "max": 10000}, "sigma_obs": {"fixed": 0.3}})");
  CHECK(std::isnan(results_of(project).assessments[0].productivity.removal.pbr));
  project.advice = {.recovery_factor = 0.1, .r_max = 0.04};
  CHECK(results_of(project).assessments[0].productivity.removal.pbr ==
        about(100 * exp(-0.8416 * 0.3 / sqrt(2)) * 0.02 * 0.1, 0.03));
}

TEST_CASE("the largest take within the projection is where the risk reaches its limit", "[analysis]") {
  Project certain = known_logistic();
  certain.projection->years = 500;
  CHECK(results_of(certain).assessments[0].harvest_limits.short_term.take ==
        about(100, 0.003));  // over a long time it is the MSY

  Project chancy = known_walk();
  CHECK(std::isnan(results_of(chancy).assessments[0].harvest_limits.short_term.take));
  chancy.projection->quasi_extinction = 8;
  const HarvestLimit safe = results_of(chancy).assessments[0].harvest_limits.short_term;
  chancy.projection->scenarios = {{"take", safe.take},
                                  {"more", 1.02 * safe.take},
                                  {"rate", 0, safe.rate},
                                  {"higher", 0, 1.02 * safe.rate}};
  const Results results = results_of(chancy);
  for (std::size_t s = 0; s < 4; ++s)
    CHECK((results.assessments[0].scenarios[s].risk.p_quasi_extinct <= 0.05) == (s % 2 == 0));
}

TEST_CASE("a decision matches one worked by hand", "[analysis]") {
  DecisionSettings settings{{-0.02, 0.02},
                            {"down", "level", "up"},
                            {{"protect", {0, 0.5, 1}}, {"monitor", {2, 0, 0.5}}, {"relax", {4, 1, 0}}}};
  const std::vector<double> trends{-0.02, 0,    0.01, 0.02, 0,
                                   0,     0.03, 0.1,  0.1,  0.1};  // limits belong to the state below
  const Decision decision = decide(trends, settings, 1e6);
  CHECK_THAT(decision.expected_costs, Catch::Matchers::Approx(std::vector{0.65, 0.4, 0.9}));
  CHECK(decision.best == 1);
  CHECK(decision.evpi == about(0.4, 1e-12));
  CHECK(decision.tipping_costs(1, 0) == about(4.5, 1e-12));
  CHECK(decision.tipping_costs(0, 2) == about(0.375, 1e-12));
  CHECK_FALSE(decision.close_rival);
  CHECK(decide(trends, settings, 10).close_rival == 0);
  settings.actions[1].costs[0] = 4.51;
  CHECK(decide(trends, settings, 1e6).best == 0);
}

TEST_CASE("a change point after the data acts at its time, and leaves today's MSY alone", "[analysis]") {
  Project project = project_of(counts_csv({990, 1020, 1000}),
                               R"("growth": "logistic", "observation": {"error": "lognormal"},
      "change_points": [["K"]], "parameters": {"r": {"fixed": 0.4}, "K": {"fixed": 1000}, "N0": {"fixed": 1000},
      "K_2": {"fixed": 500}, "change_1": {"fixed": 2005}})");
  project.projection = {.years = 3};
  CHECK_THAT(messages_of(project), says("change_1: does not lie between the first and last times"));
  const Assessment assessment = results_of(project).assessments[0];
  const std::vector<Band>& sizes = assessment.scenarios[0].projection.bands;
  CHECK(sizes[2].q50 == about(1000, 1e-12));
  CHECK(sizes[3].q50 == about(1000 * (1 + 0.4 * (1 - 1000.0 / 500)), 1e-12));
  CHECK(assessment.productivity.reference.msy.q50 == about(0.4 * 1000 / 4, 1e-9));
}

TEST_CASE("a short-term limit above the MSY is said not to last", "[analysis]") {
  const Results results = results_of(known_logistic());
  CHECK(results.assessments[0].harvest_limits.short_term.take > 100);
  CHECK(results.assessments[0].harvest_limits.sustainable.take < 105);
  CHECK_THAT(short_term_limit_in_words(results, results.assessments[0]),
             says("no guide to what can last") && !says("safe"));
}

TEST_CASE("a population at risk is named beside a total that is safe", "[analysis]") {
  Project project =
      project_of(three_sites_csv, R"("growth": "random_drift", "observation": {"error": "lognormal"})");
  project.projection = {.years = 2, .quasi_extinction = 50};
  const Results results = results_of(project);
  CHECK(results.assessments[0].scenarios[0].risk.p_quasi_extinct == 0);
  CHECK_THAT(projection_in_words(results, results.assessments[0], 0), says("For North alone"));
  CHECK_THAT(short_term_limit_in_words(results, results.assessments[0]),
             says("the risk is over its limit for North."));
}

TEST_CASE("the Red List takes a life cycle's own generation time, unless one is given", "[analysis]") {
  Project project =
      project_of(counts_csv({100, 104, 98, 101}), R"("ages": 5, "maturity": 5, "plus_group": false,
      "observation": {"error": "lognormal"}, "parameters": {"survival[juveniles]": {"fixed": 0.8}, "fecundity": {"fixed": 2.44}})",
                 "age");
  project.projection = {.years = 2};
  const auto listed_for = [&] { return results_of(project).assessments[0].scenarios[0].red_list.value(); };
  // Animals that breed once, at five.
  CHECK(listed_for().horizons[0] == about(3 * 5, 1e-6));
  project.advice.generation_time = 7;
  CHECK(listed_for().horizons[0] == 21);
}

}  // namespace rookery::testing
