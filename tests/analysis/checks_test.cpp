#include <bit>

#include "inference/checklist.hpp"
#include "support/r_answers.hpp"
#include "support/testing.hpp"

namespace rookery::testing {
namespace {

Grade grade_of(const NamedFit& named, std::string_view check) {
  const std::vector<ChecklistItem> items = checklist_of(named);
  return find_named(items, check)->grade;
}

/// Counts about 100, with a log SD of 0.2.
std::vector<double> level_counts(std::size_t count) {
  std::vector<double> counts = portable_noise(count, 987654);
  for (double& value : counts) value = 100 * exp(0.2 * value);
  return counts;
}

/// A normal mean with a known SD and a flat prior, on the log scale.
const std::string level_model = R"("growth": "random_drift", "observation": {"error": "lognormal_median"},
    "parameters": {"N0": {"prior": "log_uniform", "min": 1, "max": 10000}, "sigma_obs": {"fixed": 0.2}})";

}  // namespace

TEST_CASE("PSIS-LOO and WAIC equal those of R's loo", "[analysis]") {
  Matrix log_likelihoods(0, 6);
  for (const double z : portable_noise(2000, 777)) {
    std::array row{-1.0, -0.3, 0.0, 0.4, 1.5, 5.0};
    for (double& y : row) y = -0.5 * square((y - 0.5 * z) / 0.7) - log(0.7) - log_sqrt_two_pi;
    log_likelihoods.add_row(row);
  }
  const Loo loo = psis_loo(log_likelihoods);
  const nlohmann::json answer = r_answers("loo");
  for (const auto& [name, ours] : std::map<std::string, double>{{"elpd", loo.elpd},
                                                                {"elpd_se", loo.elpd_se},
                                                                {"p_loo", loo.p_loo},
                                                                {"waic", loo.waic},
                                                                {"waic_se", loo.waic_se},
                                                                {"p_waic", loo.p_waic}}) {
    CHECK(ours == about(answer[name], 1e-9));
  }
  CHECK_THAT(loo.pareto_k,
             Catch::Matchers::Approx(answer["pareto_k"].get<std::vector<double>>()).epsilon(1e-8));
  CHECK(loo.unreliable_counts() >= 1);
}

TEST_CASE("the runs test equals a count over all orders", "[analysis]") {
  const std::vector<double> residuals{1, 1, 1, -1, -1, -1, -1, 1, 1, -1, -1, -1};
  double orders = 0;
  double as_few = 0;
  for (unsigned signs = 0; signs < 1U << 12U; ++signs) {
    if (std::popcount(signs) != 5) continue;
    ++orders;
    as_few += 1 + std::popcount((signs ^ (signs >> 1U)) & 0x7FFU) <= 4 ? 1 : 0;
  }
  CHECK(runs_test(residuals) == about(as_few / orders, 1e-10));
}

TEST_CASE("predictive checks and LOO of a normal mean match their closed forms", "[analysis]") {
  const std::vector<double> counts = level_counts(12);
  Project project = project_of(counts_csv(counts), level_model);
  project.sampler.target_ess = 4000;
  const Checks checks = fit_of(project).fit->checks.value();
  std::vector<double> logs = counts;
  for (double& value : logs) value = log(value);

  // The data's sum of squares is a constant plus a chi-squared with 1 df; a replicate's has 12 df.
  const double constant = 11 * variance(logs) / 0.04;
  const Prior chi_squared(*find_named(distributions(), "chi_squared"), {12});
  const double p = integrate(
      [&](double z) { return (1 - chi_squared.cdf(constant + z * z)) * exp(-z * z / 2 - log_sqrt_two_pi); },
      -7, 7, 500);
  CHECK(checks.predictive.statistics[0].p_value == near(p, 0.025));
  CHECK(checks.predictive.counts[3].residual == near((logs[3] - mean(logs)) / 0.2, 0.02));
  CHECK(checks.predictive.counts[3].predicted.upper ==
        about(exp(mean(logs) + 1.96 * 0.2 * sqrt(13.0 / 12)), 0.025));

  double elpd = 0;
  const double sd = 0.2 * sqrt(12.0 / 11);
  for (const double y : logs)
    elpd += -0.5 * square((y - (sum(logs) - y) / 11) / sd) - log(sd) - log_sqrt_two_pi - y;
  CHECK(checks.loo.elpd == near(elpd, 0.1));
}

TEST_CASE("the checklist passes a right model and fails a wrong one", "[analysis]") {
  std::vector<double> counts = level_counts(30);
  const NamedFit right = fit_of(project_of(counts_csv(counts), level_model));
  for (const std::string_view check : {"convergence", "predictive", "residuals", "influence", "priors"})
    CHECK(grade_of(right, check) == Grade::pass);
  CHECK(grade_of(right, "hindcast") == Grade::not_run);
  for (std::size_t t = 0; t < counts.size(); ++t) counts[t] *= exp(0.08 * static_cast<double>(t));
  NamedFit wrong = fit_of(project_of(counts_csv(counts), level_model));
  wrong.hindcast = hindcast(*wrong.fit, {5}, {});
  for (const std::string_view check : {"predictive", "residuals", "hindcast"})
    CHECK(grade_of(wrong, check) == Grade::fail);
}

TEST_CASE("overlap and power scaling match quadrature for a normal prior and likelihood", "[analysis]") {
  // Prior normal(0, 1) and one datum of 1 with SD 1, so with the prior to the power a the posterior is
  // normal(1/(1+a), 1/(1+a)).
  std::vector<double> draws;
  std::vector<double> log_likelihoods;
  for (int i = 0; i < 20'000; ++i) {
    draws.push_back(0.5 + sqrt(0.5) * normal_quantile((i + 0.5) / 20'000));
    log_likelihoods.push_back(-0.5 * square(draws.back() - 1));
  }
  const Sensitivity found =
      sensitivity_of(Prior(*find_named(distributions(), "normal"), {0, 1}), draws, log_likelihoods);
  const auto lower_density = [](double x) {
    return std::min(exp(-x * x / 2), sqrt(2) * exp(-square(x - 0.5))) / sqrt(2 * pi);
  };
  CHECK(found.overlap == near(integrate(lower_density, -8, 8), 0.01));

  const auto distance = [&](double power, double side) {
    const auto p = [&](double x) { return normal_cdf(side * (x - 0.5) * sqrt(2)); };
    const auto q = [&](double x) { return normal_cdf(side * (x - 1 / (1 + power)) * sqrt(1 + power)); };
    const auto divergence = [&](double x) {
      return p(x) * std::log2(2 * p(x) / (p(x) + q(x))) + q(x) * std::log2(2 * q(x) / (p(x) + q(x)));
    };
    return sqrt(integrate(divergence, draws.front(), draws.back()) /
                integrate([&](double x) { return p(x) + q(x); }, draws.front(), draws.back()));
  };
  const auto larger = [&](double power) { return std::max(distance(power, 1), distance(power, -1)); };
  CHECK(found.to_prior == about((larger(1.01) + larger(1 / 1.01)) / (2 * std::log2(1.01)), 0.02));
}

TEST_CASE("a parameter that the data cannot see, and one that they contradict, are named", "[analysis]") {
  const auto finding = [](std::string_view options) {
    const std::vector<ChecklistItem> items = checklist_of(
        fit_of(project_of(sample_csv, R"("observation": {"error": "lognormal"}, )" + std::string(options))));
    return find_named(items, "priors")->finding;
  };
  CHECK_THAT(finding(R"("growth": "theta_logistic", "parameters": {"K": {"fixed": 1e9}})"),
             says("(theta) is set by its prior, not by your data"));
  CHECK_THAT(
      finding(R"("growth": "logistic", "parameters": {"r": {"prior": "uniform", "min": 0.8, "max": 1.8}})"),
      says("(r) is pushed"));
}

TEST_CASE("the hindcast of a normal mean matches running means, by calendar year", "[analysis]") {
  std::vector<double> counts{80, 120, 95, 105, 90, 130, 150, no_value, 60};
  const NamedFit named = fit_of(project_of(counts_csv(counts), level_model));
  const Hindcast result = hindcast(*named.fit, {3}, {}).value();
  const auto level_of_first = [&](std::size_t years) {
    std::vector<double> logs;
    for (const double count : sorted(Values(counts).first(years))) logs.push_back(log(count));
    return exp(mean(logs));
  };
  REQUIRE(result.peels.size() == 3);
  CHECK(result.peels[0].states.size() == 8);
  CHECK(result.peels[0].forecasts.at(0).naive == 150);
  CHECK(result.peels[1].forecasts.empty());
  CHECK(result.peels[2].forecasts.at(0).time == 2007);
  const HindcastSkill skill = skill_of(result, named.fit->states);
  CHECK(skill.mohns_rho ==
        near((2 * level_of_first(7) + level_of_first(6)) / 3 / level_of_first(9) - 1, 0.012));
  CHECK(skill.mase == about((log(level_of_first(7) / 60) + log(150 / level_of_first(6))) /
                                (log(150.0 / 60) + log(150.0 / 130)),
                            0.05));
  CHECK(skill.forecasts == 2);
  CHECK(skill.covered == 1);
}

TEST_CASE("the hindcast keeps the harvest of the step that it forecasts", "[analysis]") {
  const NamedFit named = fit_of(
      project_of("year,count,catch\n2001,100,0\n2002,101,0\n2003,99,0\n2004,100,0\n2005,100,60\n2006,41,0\n",
                 R"("growth": "random_drift", "process": {"error": "lognormal"})"));
  CHECK(hindcast(*named.fit, {1}, {}).value().peels.at(0).forecasts.at(0).median == near(40, 0.5));
}

}  // namespace rookery::testing
