#include "families/site_trend/findings.hpp"
#include "inference/saved_work.hpp"
#include "model/starter.hpp"
#include "output/tables.hpp"
#include "output/words.hpp"
#include "support/testing.hpp"

namespace rookery::testing {
namespace {

double density_by_variance(double x, double centre, double variance) {
  return exp(-0.5 * square(x - centre) / variance) / sqrt(2 * pi * variance);
}

/// Hundreds of skewed coordinates whose density integrates to exp(7): no normal overlaps them.
class SkewedTarget final : public Target {
 public:
  [[nodiscard]] Coordinates coordinates() const override { return {0, 12, 288}; }
  [[nodiscard]] std::size_t parameter_count() const override { return 1; }
  [[nodiscard]] std::size_t state_count() const override { return 1; }
  [[nodiscard]] std::unique_ptr<Evaluator> evaluator() const override {
    return std::make_unique<Workspace>();
  }
  [[nodiscard]] const Matrix& starting_points() const override { return start_; }
  void draw_from_base(Random& random, std::span<double> point) const override {
    std::ranges::generate(point, [&] { return random.normal(); });
  }

 private:
  /// Each is the log of a gamma variate of shape 2.
  struct Workspace final : PointEvaluator {
    Density density(Values point) override {
      double total = 7;
      for (const double x : point) total += 2 * x - exp(x);
      return {0, total};
    }
    Density gradient_at(Values point, std::span<double> derivatives) override {
      std::ranges::transform(point, derivatives.begin(), [](double x) { return 2 - exp(x); });
      return density(point);
    }
    void outputs(Values point, std::span<double> parameters, std::span<double> states) override {
      parameters[0] = states[0] = point[0];
    }
  };

  Matrix start_{1, 300};
};

}  // namespace

TEST_CASE("a random effect's posterior and evidence match quadrature, in scores or centred", "[analysis]") {
  // Each population's one later log count is normal about its r, with a variance of 0.01.
  const std::vector<double> growths{0.3, -0.1, 0.15, 0.5, 0.05, 0.22};
  std::string csv = "site,year,count\n";
  for (std::size_t p = 0; p < growths.size(); ++p)
    csv += fmt::format("s{0},2001,1\ns{0},2002,{1}\n", p, exp(growths[p]));
  const std::string far_bound = GENERATE("", R"(, "lower": -50)");
  const NamedFit named = fit_of(
      project_of(csv, fmt::format(R"("growth": "exponential", "process": {{"error": "lognormal_median"}},
    "parameters": {{"sigma_proc": {{"fixed": 0.1}}, "r": {{"by": "population", "prior": "normal"{},
    "mean": {{"prior": "normal", "mean": 0, "sd": 0.3}}, "sd": {{"prior": "lognormal", "meanlog": -1.6, "sdlog": 0.4}}}}}})",
                                  far_bound)));
  const auto expectation = [&](const auto& f) {
    return integrate(
        [&](double centre) {
          return integrate(
              [&](double log_sd) {
                double density =
                    density_by_variance(centre, 0, 0.09) * density_by_variance(log_sd, -1.6, 0.16);
                for (const double growth : growths)
                  density *= density_by_variance(growth, centre, 0.01 + exp(2 * log_sd)) / exp(growth);
                return density * f(centre, exp(log_sd));
              },
              -5, 1.5, 150);
        },
        -1.5, 1.5, 150);
  };
  const double evidence = expectation([](double /*centre*/, double /*sd*/) { return 1.0; });
  const auto check_mean = [&](std::string_view name, const auto& f) {
    CHECK(summary_of(*named.fit, name).band.mean ==
          near(expectation(f) / evidence, 4 * summary_of(*named.fit, name).mcse));
  };
  CHECK(named.fit->verdict.trusted);
  CHECK(named.fit->criteria.evidence.value == near(log(evidence), 0.05));
  CHECK(std::isnan(named.fit->criteria.aicc));
  check_mean("r.mean", [](double centre, double /*sd*/) { return centre; });
  check_mean("r.sd", [](double /*centre*/, double sd) { return sd; });
  check_mean("r[s3]",
             [](double centre, double sd) { return centre + (0.5 - centre) * sd * sd / (sd * sd + 0.01); });
}

TEST_CASE("annealed paths find an evidence that a plain bridge cannot", "[analysis]") {
  const SkewedTarget target;
  const Sample sample = sample_posterior(target, {.draws = 400}, {});
  const Estimate estimate = bridge_evidence(*sample.sampled, sample, 1, {});
  CHECK(estimate.standard_error < 0.2);
  CHECK(estimate.value == near(7, 3.5 * estimate.standard_error));
}

TEST_CASE("the greatest likelihood of many parameters is that of separate regressions", "[analysis]") {
  Random random(3);
  std::string csv = "site,year,count\n";
  double squares = 0;
  double log_counts = 0;
  for (int site = 0; site < 8; ++site) {
    std::array<double, 3> y{};
    for (std::size_t t = 0; t < 3; ++t)
      csv += fmt::format("s{},{},{}\n", site, 2001 + t, exp(y.at(t) = 4 + 0.2 * random.normal()));
    squares += square(y[0] - 2 * y[1] + y[2]) / 6;
    log_counts += sum(y);
  }
  const NamedFit named = fit_of(project_of(
      csv,
      R"("growth": "exponential", "observation": {"error": "lognormal_median"}, "parameters": {"r": {"by": "population"}})"));
  CHECK(named.fit->criteria.max_log_likelihood ==
        near(-12 * (log(2 * pi * squares / 24) + 1) - log_counts, 1e-3));
}

TEST_CASE("a catastrophe hidden in a gap is shared among its steps as enumeration says", "[analysis]") {
  // With many parameters the chains move by gradients, which cannot cross between these modes on their own.
  const int populations = GENERATE(1, 11);
  std::string csv = "site,year,count\n";
  for (int p = 0; p < populations; ++p)
    csv += fmt::format("s{0},2001,1000\ns{0},2004,310\ns{0},2005,300\ns{0},2006,\n", p);
  Project project = project_of(
      csv,
      R"("growth": "exponential", "process": {"error": "lognormal_median", "catastrophes": true}, "parameters": {
    "r": {"prior": "normal", "mean": 0, "sd": 1e-4, "by": "population"}, "sigma_proc": {"fixed": 0.05}, "sigma_cat": {"fixed": 0.1},
    "p_cat": {"fixed": 0.2}, "loss_cat": {"fixed": 0.7}})");
  project.sampler.target_ess = 3000;
  project.projection = {.years = 1};
  const Results results = results_of(project);
  const Fit& fit = *results.fits[0].fit;
  REQUIRE(fit.verdict.trusted);
  double total = 0;
  double expected_number = 0;
  for (const auto& [number, ways] : {std::pair(0, 1), {1, 3}, {2, 3}, {3, 1}}) {
    const double weight =
        ways * std::pow(0.2, number) * std::pow(0.8, 3 - number) *
        density_by_variance(log(0.31), number * log(0.3), 0.01 * number + 0.0025 * (3 - number));
    total += weight;
    expected_number += number * weight;
  }
  for (const std::size_t step : {1U, 2U, 3U})
    CHECK(fit.catastrophes[step].probability == near(expected_number / total / 3, 0.05));
  CHECK(fit.catastrophes[4].probability < 1e-6);
  CHECK(fit.catastrophes[5].probability == near(0.2, 0.03));
  const Projection& projection = results.assessments[0].part("s0").scenarios[0].projection;
  CHECK(share(projection.trends, [](double trend) { return trend < -0.5; }) == near(0.2, 0.02));
}

TEST_CASE("a loss under one half is a bad year, and catastrophes lower the sustainable yield", "[analysis]") {
  const auto results_with = [](double loss) {
    return results_of(project_of(
        counts_csv({1000, 1000 * (1 - loss), 1000 * (1 - loss) * (1 + 0.4 * loss)}),
        fmt::format(
            R"("growth": "logistic", "process": {{"error": "gamma", "catastrophes": true}}, "parameters": {{
      "r": {{"fixed": 0.4}}, "K": {{"fixed": 1000}}, "sigma_proc": {{"fixed": 0.02}}, "p_cat": {{"fixed": 0.1}}, "loss_cat": {{"fixed": {}}}}})",
            loss)));
  };
  CHECK_THAT(catastrophes_in_words(*results_with(0.3).fits[0].fit), says("a bad year from 2001 to 2002"));
  const Results severe = results_with(0.6);
  CHECK_THAT(to_csv(catastrophe_table(severe)), says("m,,2001,2002,1,") && says("catastrophe"));
  // The harvest H keeps N steady on average if (N + 0.4 N (1 − N / 1000) − H) × 0.94 = N.
  CHECK(severe.assessments[0].productivity.reference.msy.q50 ==
        about(square(1.4 - 1 / 0.94) * 1000 / 1.6, 1e-5));
}

TEST_CASE("results come by population and in total, and reopen as they were saved", "[analysis]") {
  Project project = project_of(
      three_sites_csv,
      R"("growth": "logistic", "observation": {"error": "lognormal"}, "process": {"error": "lognormal"})");
  project.models.push_back(project.models[0]);
  project.models[1].name = "competing";
  std::get<AbundanceSpec>(project.models[1].options).competition = Competition{"coast"};
  project.sampler.target_ess = 300;
  project.projection = {5, {{"none"}, {.name = "north", .harvest = 4, .populations = {"North"}}}, {}, 10};
  project.decision = starter_decision();
  std::vector<NamedFit> fits{fit_of(project, 0), fit_of(project, 1)};
  fits[0].hindcast = hindcast(*fits[0].fit, {1}, {});
  const Results results = analyse(fits, management_settings(project), {});
  REQUIRE(results.assessments.size() == 3);
  for (const Assessment& whole : results.assessments) {
    double sizes = 0;
    double takes = 0;
    for (const Assessment& own : whole.populations) {
      sizes += own.scenarios[1].projection.bands.back().mean;
      takes += own.harvest_limits.short_term.take;
    }
    CHECK(whole.scenarios[1].projection.bands.back().mean == about(sizes, 1e-9));
    CHECK(whole.harvest_limits.short_term.take == about(takes, 1e-9));
    CHECK(whole.scenarios[1].risk.expected_yield == about(4, 0.01));
    CHECK(whole.part("South").scenarios[1].risk.expected_yield == 0);
  }
  // Taking from a competitor leaves more room, and makes its yield depend on the others' harvest.
  const auto gain = [](const Assessment& own) {
    return own.scenarios[1].projection.bands.back().mean / own.scenarios[0].projection.bands.back().mean;
  };
  CHECK(gain(results.assessments[0].part("Middle")) == about(1, 0.003));
  CHECK(gain(results.assessments[1].part("Middle")) > 1.005);
  CHECK(results.assessments[1].part("Middle").productivity.reference.share == 0);
  CHECK(results.assessments[1].part("South").productivity.reference.share == 1);
  CHECK(decision_table(results, project.decision)
            .where("model", "m")
            .where("population", "total")
            .rows.size() == 6);
  CHECK(hindcast_table(results).where("population", "Middle").rows.size() == 1);
  CHECK(check_figures_table(results).where("model", "m").rows.size() == 4);

  const Work work = parse_work(work_text(project, fits), "saved", {});
  REQUIRE(work.notes.empty());
  const std::vector<ResultTable> before = all_tables(results, project.decision);
  const std::vector<ResultTable> after =
      all_tables(analyse(work.fits, management_settings(work.project), {}), project.decision);
  for (std::size_t i = 0; i < before.size(); ++i) CHECK(to_csv(after[i]) == to_csv(before[i]));
}

TEST_CASE("trends take TRIM's classes", "[analysis]") {
  using enum TrendClass;
  const auto [lower, upper, expected] =
      GENERATE(table<double, double, TrendClass>({{1.051, 1.2, strong_increase},
                                                  {1.05, 1.2, moderate_increase},
                                                  {1.001, 1.02, moderate_increase},
                                                  {0.95, 1.05, stable},
                                                  {0.94, 1.01, uncertain},
                                                  {0.99, 1.06, uncertain},
                                                  {0.8, 0.95, moderate_decline},
                                                  {0.8, 0.949, strong_decline}}));
  CHECK(class_of_trend({lower, upper}) == expected);
}

TEST_CASE("site findings weigh trends by abundance, and move totals to the chosen conditions", "[analysis]") {
  Project project = project_of("site,year,count,tide\nA,2001,30,0\nA,2002,20,1\nB,2001,10,0\nB,2002,12,0\n",
                               R"("reference_time": 2001,
    "covariates": [{"column": "tide", "centre": 0, "scale": 2}], "parameters": {"sigma_year": {"fixed": 0},
    "intercept": {"by": "population", "fixed": 3, "levels": {"B": {"fixed": 2}}}, "slope": {"by": "population", "fixed": -0.2,
    "levels": {"B": {"prior": "normal", "mean": 0.1, "sd": 1e-6}}}, "beta[tide]": {"by": "population", "fixed": -1, "levels": {"B": {"fixed": 0}}}})",
                               "site_trend");
  project.conditions["tide"] = 1;
  project.projection = {.years = 2};
  const Results results = results_of(project);
  const SiteFindings& findings = *site_findings(results.assessments[0]);
  CHECK(findings.trends[0].slope.q50 == near((-0.2 * exp(3) + 0.1 * exp(2)) / (exp(3) + exp(2)), 1e-6));
  CHECK(findings.trends[1].slope.q50 == near(-0.05, 1e-6));
  CHECK(findings.totals[1].q50 == about(exp(2.3) + exp(2.1), 1e-5));
  CHECK(findings.trends[2].discrepancy.q50 ==
        about((square(30 - exp(3)) / exp(3) + square(20 - exp(2.3)) / exp(2.3)) / 2, 1e-9));
  CHECK(findings.effects[0].factors[0].back().q50 == about(exp(-0.5), 1e-9));
  CHECK(results.assessments[0].scenarios[0].projection.bands.back().q50 == about(exp(2.4) + exp(2.3), 1e-5));
}

TEST_CASE("sparse single counts, with sites that are all zeros, give back their trend", "[analysis]") {
  Random random(5);
  std::string csv = "site,year,count\n";
  for (int site = 0; site < 40; ++site) {
    const double intercept = site < 4 ? -20 : 2 + random.normal();
    for (int year = 0; year < 12; ++year) {
      const double count = random.poisson(exp(intercept - 0.08 * (year - 5) + 0.2 * random.normal()));
      if (random.uniform() < 0.35) csv += fmt::format("s{},{},{}\n", site, 2001 + year, count);
    }
  }
  Project project = project_of(csv, R"("covariates": [])", "site_trend");
  project.sampler.target_ess = 400;
  const Results results = results_of(project);
  CHECK(results.assessments[0].posterior.trusted());
  const SiteTrend& trend = site_findings(results.assessments[0])->trends[0];
  CHECK(Interval{trend.slope.q2_5, trend.slope.q97_5}.contains(-0.08));
  CHECK(trend.slope.q97_5 < -0.03);
}

}  // namespace rookery::testing
