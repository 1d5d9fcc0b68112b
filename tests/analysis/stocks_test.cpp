#include "families/recruitment/findings.hpp"
#include "studies/lab/study_summary.hpp"
#include "support/gradients.hpp"
#include "support/joint_normal.hpp"

namespace rookery::testing {
namespace {

struct TestPair {
  std::size_t stock;
  int year;
  double x, heat, y;
};

/// Eight pairs of each stock, with 2005 missing. `x` is the spawners over 800.
std::vector<TestPair> test_pairs(std::size_t stocks) {
  std::vector<TestPair> pairs;
  for (std::size_t k = 0; k < 8 * stocks; ++k) {
    const auto at = static_cast<double>(k);
    const double x = static_cast<double>(1 + (3 * k) % 8) / 8;
    pairs.push_back({k / 8, 2001 + static_cast<int>(k % 8 + (k % 8 > 3 ? 1 : 0)), x, k % 2 == 0 ? 1.0 : -1.0,
                     1 - x + 0.4 * std::sin(at) + at / 40});
  }
  return pairs;
}

Project on_pairs(const std::vector<TestPair>& pairs, std::string_view options) {
  std::string csv = "stock,year,spawners,recruits,heat,spr\n";
  for (const auto& [stock, year, x, heat, y] : pairs)
    csv += fmt::format("s{},{},{},{},{},2\n", stock, year, 800 * x, 400 * x * exp(y), heat);
  Project project =
      project_of(csv, fmt::format(R"("spawners_per_recruit_column": "spr", {})", options), "stock_recruit");
  project.data.columns[Role::population] = "stock";
  project.sampler.target_ess = 3000;
  return project;
}

double normal_evidence(const std::vector<TestPair>& pairs, const auto& mean_of, const auto& covariance_of) {
  JointNormal joint{mapped(pairs, mean_of), Matrix(pairs.size(), pairs.size())};
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    for (std::size_t j = 0; j < pairs.size(); ++j) joint.covariance(i, j) = covariance_of(pairs[i], pairs[j]);
  }
  double total = 0;
  for (std::size_t i = 0; i < pairs.size(); ++i) total += joint.observe(i, pairs[i].y);
  return total;
}

constexpr std::string_view standard = R"({"prior": "normal", "mean": 0, "sd": 1})";

}  // namespace

TEST_CASE("theta-Ricker with a covariate and autocorrelation has the evidence of its normal distribution",
          "[analysis][stocks]") {
  const std::vector<TestPair> pairs = test_pairs(1);
  const Project project = on_pairs(
      pairs,
      fmt::format(R"("curve": "theta_ricker", "covariates": ["heat"], "autocorrelated": true, "parameters": {{
    "ln_alpha": {0}, "beta": {0}, "effect[heat]": {0}, "theta": {{"fixed": 2}}, "sigma": {{"fixed": 0.3}}, "rho": {{"fixed": -0.5}}}})",
                  standard));
  const double exact = normal_evidence(
      pairs, [](const TestPair&) { return 0.0; },
      [](const TestPair& a, const TestPair& b) {
        return 1 + square(a.x * b.x) + a.heat * b.heat + 0.09 * std::pow(-0.5, std::abs(a.year - b.year));
      });
  check_gradient(*model_of(
      on_pairs(pairs, R"("curve": "theta_ricker", "covariates": ["heat"], "autocorrelated": true)")));
  CHECK(fit_of(project).fit->criteria.evidence.value == near(exact, 0.03));
  CHECK_THAT(messages_of(on_pairs(pairs, R"("curve": "gp", "autocorrelated": true)")),
             says("cannot go with a free curve"));
}

TEST_CASE("stocks that share a hierarchy have the evidence of their normal distribution",
          "[analysis][stocks]") {
  const bool is_free = GENERATE(false, true);
  const std::vector<TestPair> pairs = test_pairs(3);
  const Project project = on_pairs(
      pairs,
      fmt::format(
          R"("curve": "{}", "stock": "s1", "parameters": {{"beta": {{"fixed": 1}}, "sigma": {{"fixed": 0.3}},
    "ln_alpha": {{"by": "population", "prior": "normal", "mean": {}, "sd": 0.2}}{}}})",
          is_free ? "gp" : "ricker", standard,
          is_free ? R"(, "phi": {"fixed": 4}, "tau2": {"fixed": 0.1})" : ""));
  const double exact = normal_evidence(
      pairs, [](const TestPair& own) { return -own.x; },
      [&](const TestPair& a, const TestPair& b) {
        return 1 + (a.stock == b.stock ? 0.04 + (is_free ? 0.1 * exp(-4 * square(a.x - b.x)) : 0) : 0) +
               (&a == &b ? 0.09 : 0);
      });
  const Results results = results_of(project);
  CHECK(results.fits[0].fit->criteria.evidence.value == near(exact, 0.04));
  const CurveFindings& findings = *curve_findings(results.assessments[0]);
  CHECK_THAT(findings.in_place_of_sizes, says("\"s1\""));
  CHECK(results.fits[0].fit->column_of("p_allee[s2]").has_value() == is_free);
  if (findings.allee) CHECK(findings.allee->chances.front().q97_5 == about(findings.allee->index.q97_5, 0.3));
}

TEST_CASE("a study deletes counts, keeps each data set, and gives a likelihood-ratio test its size",
          "[analysis][stocks]") {
  const auto plan = std::make_shared<StudyPlan>(
      parse_study(R"({"study": 1, "replicates": 300, "lengths": [21], "sampler": {"target_ess": 100},
    "generators": [{"model": {"name": "flat", "family": "abundance", "growth": "random_drift", "observation": {"error": "lognormal"}},
                    "values": {"N0": [100], "sigma_obs": [0.2], "missing_share": [0.3]}}],
    "models": [{"name": "flat", "family": "abundance", "growth": "random_drift", "observation": {"error": "lognormal"}, "parameters": {"sigma_obs": {"fixed": 0.2}}},
               {"name": "trend", "family": "abundance", "growth": "exponential", "observation": {"error": "lognormal"}, "parameters": {"sigma_obs": {"fixed": 0.2}}}],
    "questions": [{"name": "trend", "models": ["trend"]}]})",
                  "", {}));
  plan->prepare({});
  StudySummary summary(plan);
  double blanks = 0;
  for (std::size_t i = 0; i < plan->size(); ++i) {
    summary.add(i, parse_trial(trial_text(run_trial(*plan, i, {}).value()), ""));
    blanks += static_cast<double>(std::ranges::count(*plan->data_set(i).data.table.columns.back().cells, ""));
  }
  CHECK(blanks / (19 * 300) == near(0.3, 0.02));
  CHECK(summary.detections().where("by", "likelihood_ratio").number(0, "rate") == near(0.05, 0.03));
  const ResultTable each = summary.data_sets().where("model", "flat").where("parameter", "N0");
  double error = 0;
  for (std::size_t row = 0; row < each.rows.size(); ++row)
    error += (each.number(row, "q50") - 100) / static_cast<double>(each.rows.size());
  CHECK(summary.estimates().where("model", "flat").where("parameter", "N0").number(0, "median_bias") ==
        near(error, 1e-9));
}

}  // namespace rookery::testing
