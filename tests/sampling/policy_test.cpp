#include "sampling/policy.hpp"
#include "inference/saved_work.hpp"
#include "support/testing.hpp"

namespace rookery::testing {
namespace {

Project with_errors(std::string_view error) {
  return project_of(
      sample_csv,
      fmt::format(
          R"("growth": "ricker", "observation": {{"error": "{}"}}, "process": {{"error": "lognormal"}})",
          error));
}

}  // namespace

TEST_CASE("the policy chooses by the model and by what the pilot run measured, and says why", "[sampling]") {
  const SamplerSettings settings;
  const auto lognormal = model_of(with_errors("lognormal"));
  const auto gamma = model_of(with_errors("gamma"));
  const auto sites = model_of(project_of(three_sites_csv, R"("covariates": [])", "site_trend"));
  CHECK(choose_strategy({*lognormal, settings, 0, 8}).pilot == Pilot::exploration);
  CHECK(choose_strategy({*gamma, settings, 0, 8}).pilot == Pilot::importance_sampling);
  CHECK(choose_strategy({*gamma, settings, 2, 0}).pilot == Pilot::exploration);
  CHECK(choose_strategy({*sites, settings}).moves.hamiltonian);

  const Exploration easy{.independence_acceptance = 0.6, .redraw_acceptance = 0.7};
  const Strategy quick = choose_strategy({*lognormal, settings, 0, 0, &easy});
  CHECK_FALSE(quick.moves.hamiltonian);
  CHECK_THAT(quick.reason, says("60% of new sets of parameters") && says("no gradients"));
  const Strategy careful = choose_strategy({*lognormal, settings, 2, 0, &easy});
  CHECK(careful.moves.hamiltonian);
  CHECK_THAT(careful.reason, says("attempt 3"));
}

TEST_CASE("a fit whose log density has not converged is not trusted, also once it is saved", "[sampling]") {
  const Project project = with_errors("lognormal");
  NamedFit named = fit_of(project);
  const SamplerReport& report = named.fit->draws.report;
  REQUIRE(named.fit->verdict.trusted);
  CHECK(report.log_density_rhat.value() <= rhat_limit);
  CHECK(report.log_density_ess.value() >= project.sampler.target_ess);

  Fit spoilt = *named.fit;
  if (GENERATE(true, false)) {
    spoilt.draws.report.log_density_rhat = 1.2;
  } else {
    spoilt.draws.report.log_density_ess = 30;
  }
  named.fit = std::make_shared<Fit>(spoilt);
  const Work reopened = parse_work(work_text(project, {named}), "saved", {}, SavedResults::load);
  CHECK(reopened.fits.at(0).fit->draws.report == spoilt.draws.report);
  CHECK_FALSE(reopened.fits.at(0).fit->verdict.trusted);
  CHECK_THAT(reopened.fits.at(0).fit->verdict.reason, says("log density"));
}

}  // namespace rookery::testing
