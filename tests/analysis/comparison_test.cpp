#include "model/observation/error_forms.hpp"
#include "output/tables.hpp"
#include "output/words.hpp"
#include "support/testing.hpp"

namespace rookery::testing {
namespace {

/// The evidence as the mean likelihood of simulations from the priors, which uses no guide, transform or
/// Jacobian.
Estimate evidence_by_simulation(const Model& model) {
  Random random(9);
  std::vector<double> parameters(model.parameter_count());
  std::vector<double> states(model.state_count());
  std::vector<double> pointwise(model.observations().size());
  std::vector<double> likelihoods(60'000);
  for (double& likelihood : likelihoods) {
    model.parameters().draw_reported(random, parameters);
    model.simulate_states(parameters, random, states);
    model.log_likelihoods({parameters, states}, pointwise);
    likelihood = std::fmax(0, exp(sum(pointwise)));
  }
  return {log(mean(likelihoods)), standard_deviation(likelihoods) / mean(likelihoods) / sqrt(60'000)};
}

void check_evidence_by_simulation(const std::string& options) {
  CAPTURE(options);
  const NamedFit named =
      fit_of(project_of("year,count,catch\n2001,9,1\n2002,12,1\n2003,,2\n2004,10,0\n", options));
  const Estimate expected = evidence_by_simulation(*named.fit->model);
  const Estimate found = named.fit->criteria.evidence;
  CHECK(expected.standard_error < 0.04);
  CHECK(found.value == near(expected.value, 4.5 * std::hypot(expected.standard_error, found.standard_error)));
}

}  // namespace

TEST_CASE("with latent states the evidence equals that of plain simulation, for every process error",
          "[analysis]") {
  for (const ErrorForm& form : error_forms()) {
    check_evidence_by_simulation(fmt::format(
        R"("growth": "ricker", "observation": {{"error": "poisson"}}, "process": {{"error": "{}"}},
        "parameters": {{"N0": {{"prior": "uniform", "min": 8, "max": 14}}}})",
        form.name));
  }
}

TEST_CASE("the evidence equals that of plain simulation for every kind of first state and for change points",
          "[analysis]") {
  const std::string base =
      R"("growth": "logistic", "observation": {"error": "negative_binomial"}, "process": {"error": "lognormal"}, )";
  for (const std::string_view rest :
       {R"("parameters": {"depletion": {}})", R"("parameters": {"N0": {"same_as": "K"}})",
        R"("parameters": {"N0": {"prior": "poisson", "lambda": 9}})",
        R"("parameters": {"N0": {"prior": "gamma", "shape": 9, "rate": 1, "upper": 9}})",
        R"("change_points": [["r", "sigma_obs"]], "lag": 2)"}) {
    check_evidence_by_simulation(base + std::string(rest));
  }
}

TEST_CASE("counts so noisy that some lie past a law's collapse still give the evidence of plain simulation",
          "[analysis]") {
  const NamedFit named = fit_of(project_of(
      counts_csv({162, 41, 137, 34, 3, 43, 23, 312, 20, 83, 11, 442, 98, 219, 40}),
      R"("growth": "allee", "observation": {"error": "lognormal_median"}, "process": {"error": "lognormal"}, "parameters": {
      "K": {"prior": "lognormal", "meanlog": 4.6, "sdlog": 1}, "N0": {"prior": "lognormal", "meanlog": 3.4, "sdlog": 1},
      "sigma_obs": {"prior": "uniform", "min": 0.8, "max": 2}})"));
  CHECK(named.fit->verdict.trusted);
  const Estimate expected = evidence_by_simulation(*named.fit->model);
  const Estimate found = named.fit->criteria.evidence;
  CHECK(found.value == near(expected.value, 4.5 * std::hypot(expected.standard_error, found.standard_error)));
}

TEST_CASE("AICc, BIC, DIC and the evidence of a log-linear regression match closed forms and quadrature",
          "[analysis]") {
  const std::vector<double> counts{50, 57, 52, 66, 71, 69, 85, 80, 97, 104};
  Project project =
      project_of(counts_csv(counts), R"("growth": "exponential", "process": {"error": "lognormal_median"},
      "parameters": {"r": {"prior": "uniform", "min": -1, "max": 1}, "sigma_proc": {"prior": "log_uniform", "min": 0.01, "max": 2}})");
  project.sampler.target_ess = 4000;
  std::vector<double> steps;
  double jacobian = 0;
  for (std::size_t t = 1; t < counts.size(); ++t) {
    steps.push_back(log(counts[t] / counts[t - 1]));
    jacobian -= log(counts[t]);
  }
  const auto log_likelihood = [&](double r, double sd) {
    return jacobian - 9 * (log(sd) + log_sqrt_two_pi) -
           (8 * variance(steps) + 9 * square(mean(steps) - r)) / (2 * sd * sd);
  };
  const auto integral = [&](const auto& f) {
    const auto over_r = [&](double log_sd) {
      return integrate([&](double r) { return f(r, exp(log_sd)) * exp(log_likelihood(r, exp(log_sd))); }, -1,
                       1, 400);
    };
    return integrate(over_r, log(0.01), log(2), 300) / (2 * log(200));
  };
  const double evidence = integral([](double /*r*/, double /*sd*/) { return 1; });
  const double deviance =
      integral([&](double r, double sd) { return -2 * log_likelihood(r, sd); }) / evidence;
  const double at_means =
      -2 * log_likelihood(mean(steps), integral([](double /*r*/, double sd) { return sd; }) / evidence);
  const double maximum = log_likelihood(mean(steps), sqrt(variance(steps) * 8 / 9));

  const NamedFit named = fit_of(project);
  CHECK(summary_of(*named.fit, "r").mle == near(mean(steps), 1e-4));
  CHECK(summary_of(*named.fit, "sigma_proc").mle == near(sqrt(variance(steps) * 8 / 9), 1e-4));
  const Criteria& criteria = named.fit->criteria;
  CHECK(criteria.aicc == near(-2 * maximum + 2 * 2 * 9 / 6.0, 1e-4));
  CHECK(criteria.bic == near(-2 * maximum + 2 * log(9), 1e-4));
  CHECK(criteria.mean_deviance == near(deviance, 0.15));
  CHECK(criteria.dic == near(2 * deviance - at_means, 0.3));
  CHECK(criteria.evidence.value == near(log(evidence), 0.02));
  CHECK(criteria.gelfand_dey.value == near(log(evidence), 0.15));
  CHECK_FALSE(criteria.maximum_on_bound);

  project.models[0].parameters[0].entry.rule = prior_spec("uniform", {0.2, 1});
  CHECK(fit_of(project).fit->criteria.maximum_on_bound);
}

TEST_CASE("probabilities follow evidence and prior weight, and the average mixes by them", "[analysis]") {
  Project project = project_of(sample_csv, R"("growth": "logistic", "observation": {"error": "lognormal"})");
  const auto add = [&](std::string name, std::string_view options, double weight) {
    ModelSpec& model = project.models.emplace_back(project_of(sample_csv, options).models[0]);
    model.name = std::move(name);
    model.prior_weight = weight;
  };
  add("gompertz", R"("growth": "gompertz", "observation": {"error": "lognormal"})", 3);
  add("process", R"("growth": "gompertz", "process": {"error": "lognormal"})", 1);
  project.projection = ProjectionSettings{};
  const Results results = results_of(project);

  const double odds =
      3 * exp(results.fits[1].fit->criteria.evidence.value - results.fits[0].fit->criteria.evidence.value);
  const double weight = odds / (1 + odds);
  CHECK(results.model_weights[1].probability == about(weight, 1e-12));
  CHECK(std::isnan(results.model_weights[2].probability));
  CHECK_THAT(results.model_weights[2].set_apart, says("12 counts where the others score 13"));
  CHECK(bayes_factor_table(results).rows.size() == 2);

  const Assessment& average = results.assessments.back();
  REQUIRE(average.name() == averaged_model_name);
  const auto mixed = [&](const auto& of) {
    return (1 - weight) * of(results.assessments[0]) + weight * of(results.assessments[1]);
  };
  const auto r = [](const Assessment& s) { return s.summary[0].band.mean; };
  const auto state = [](const Assessment& s) { return s.states.back().mean; };
  const auto projected = [](const Assessment& s) { return s.scenarios[0].projection.bands.back().mean; };
  CHECK(r(average) == about(mixed(r), 0.005));
  CHECK(state(average) == about(mixed(state), 0.005));
  CHECK(projected(average) == about(mixed(projected), 0.005));
}

TEST_CASE("Bayes factors get Kass and Raftery's words", "[analysis]") {
  CHECK_THAT(std::string(evidence_in_words(log(2.9))), says("bare mention"));
  CHECK(evidence_in_words(-log(10)) == "positive");
  CHECK(evidence_in_words(log(100)) == "strong");
  CHECK(evidence_in_words(log(151)) == "very strong");
}

TEST_CASE("the size of the adults is not averaged with that of all classes", "[analysis]") {
  const std::string csv = counts_csv({200, 210, 205, 220, 228, 225, 240, 251});
  Project project = project_of(csv, R"("growth": "random_drift", "observation": {"error": "lognormal"})");
  project.models.push_back(project_of(csv, R"("stages": [{"name": "young"}, {"name": "old", "adult": true}],
      "counted": ["old"], "observation": {"error": "lognormal"})",
                                      "stage")
                               .models[0]);
  project.models[1].name = "stages";
  project.sampler.target_ess = 200;
  const Results results = results_of(project);
  CHECK(results.model_weights[1].probability > 0.5);
  CHECK(results.find(averaged_model_name) == nullptr);
  CHECK(results.leading()->name() == "stages");
  CHECK_THAT(join(warnings_in_words(results, {}), " "), says("not averaged"));
}

TEST_CASE("a comparison with an unconverged fit is marked as such", "[analysis]") {
  Project project = project_of(sample_csv, R"("growth": "logistic", "observation": {"error": "lognormal"})");
  project.models.push_back(project.models[0]);
  project.models[1].name = "again";
  project.sampler.draws = 100;
  const Results results = results_of(project);
  CHECK(bayes_factor_table(results).number(0, "trusted") == 0);
  CHECK(kobe_table(results).number(0, "trusted") == 0);
  CHECK_THAT(comparison_in_words(results), says("not to be trusted"));
}

}  // namespace rookery::testing
