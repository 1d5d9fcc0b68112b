#include "families/recruitment/findings.hpp"
#include "inference/saved_work.hpp"
#include "output/tables.hpp"
#include "output/words.hpp"
#include "support/testing.hpp"

namespace rookery::testing {

TEST_CASE("Ricker's curve on counts is the process-only Ricker law, in evidence and in projection",
          "[analysis]") {
  const std::string csv = counts_csv({20, 31, 38, 60, 66, 91, 84, 100, 88, 97});
  // With K = 100, the largest count, beta is r; so both have r as their one parameter.
  Project project = project_of(
      csv,
      R"("growth": "ricker", "process": {"error": "lognormal_median"}, "parameters": {"K": {"fixed": 100},
    "sigma_proc": {"fixed": 0.12}, "r": {"prior": "uniform", "min": 0.1, "max": 1}})");
  project.models.push_back(
      project_of(
          csv, R"("curve": "ricker", "parameters": {"sigma": {"fixed": 0.12}, "beta": {"same_as": "ln_alpha"},
    "ln_alpha": {"prior": "uniform", "min": 0.1, "max": 1}})",
          "stock_recruit")
          .models.front());
  project.models.back().name = "curve";
  project.projection = ProjectionSettings{.years = 5, .scenarios = {{"none"}}};
  const Results results = results_of(project);
  CHECK(results.model_weights[1].probability == near(0.5, 0.01));
  const Band& law = results.assessments[0].scenarios[0].projection.bands.back();
  const Band& curve = results.assessments[1].scenarios[0].projection.bands.back();
  CHECK(curve.q50 == about(law.q50, 0.015));
  CHECK(curve.q97_5 == about(law.q97_5, 0.03));
  CHECK(results.assessments[1].productivity.reference.msy.q50 ==
        about(results.assessments[0].productivity.reference.msy.q50, 0.03));
}

TEST_CASE("scaling shifts ln alpha, and predictive loss matches the regression's closed form", "[analysis]") {
  Project project = project_of("spawners,recruits\n10,31\n40,95\n40,70\n120,160\n75,150\n",
                               R"("curve": "ricker", "spawners_per_recruit": 3,
    "natural_mortality": 0.2, "parameters": {"beta": {"fixed": 0}, "sigma": {"fixed": 0.4}, "ln_alpha": {"prior": "normal", "mean": 0, "sd": 100}})",
                               "stock_recruit");
  project.sampler.target_ess = 4000;
  const Results results = results_of(project);
  const std::vector ys{log(3.1), log(95 / 40.0), log(70 / 40.0), log(160 / 120.0), log(2.0)};
  CHECK(results.assessments[0].summary[0].band.mean == near(mean(ys) + log(3 * (1 - exp(-0.2))), 0.012));
  CHECK(comparison_table(results).number(0, "predictive_loss") == near(4 * variance(ys) + 6 * 0.16, 0.015));
}

TEST_CASE("the Allee index tells the two examples apart, agrees with the drawn curves, and survives saving",
          "[analysis]") {
  const bool has_effect = GENERATE(true, false);
  Project project =
      load_work(source_path(has_effect ? "examples/herring.rookery" : "examples/salmon.rookery")).project;
  project.models.resize(1);
  const Results results = results_of(project);
  const CurveFindings& findings = *curve_findings(results.assessments[0]);
  const AlleeFindings& allee = findings.allee.value();
  CHECK(allee.index.mean == near(has_effect ? 1 : 0, 0.1));
  CHECK(allee.prior_index == near(0.25, 0.02));
  CHECK(allee_table(results).number(0, "best") == (has_effect ? 1 : 0));
  CHECK(Interval{findings.replacement.band.q2_5, findings.replacement.band.q97_5}.contains(
      has_effect ? 1424 : 1400));
  // While the curve rises, it is below replacement exactly as far as its threshold.
  for (const std::size_t k : {5U, 6U, 7U}) {
    const auto beyond = std::ranges::count_if(
        findings.threshold.draws, [&](double threshold) { return threshold > findings.spawners[k]; });
    CHECK(static_cast<double>(beyond) /
              static_cast<double>(std::min<std::size_t>(4000, results.fits[0].fit->draws.size())) ==
          near(allee.chances[k].mean, 0.04));
  }

  const Fit& fit = *results.fits[0].fit;
  const double place = findings.spawners[5];
  std::vector<double> failing(fit.draws.size());
  for (std::size_t i = 0; i < failing.size(); ++i) {
    const recruitment::DrawnCurve curve = curve_model_of(*fit.model)->curve(fit.draws[i]);
    failing[i] = curve.at(place) <= 0 && curve.at(place + 0.1) > curve.at(place) ? 1 : 0;
  }
  CHECK(mean(failing) == near(allee.chances[5].mean, 0.04));

  const ScratchFolder scratch;
  save_work(scratch / "saved.rookery", project, results.fits);
  const Results reopened =
      analyse(load_work(scratch / "saved.rookery").fits, management_settings(project), {});
  CHECK(to_csv(curve_table(reopened)) == to_csv(curve_table(results)));
}

}  // namespace rookery::testing
