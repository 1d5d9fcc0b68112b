#include "families/abundance/abundance_model.hpp"
#include "support/testing.hpp"

namespace rookery::testing {
namespace {

/// The filter's log likelihoods at a point, each from a neighbour too near to differ otherwise.
std::vector<double> filtered_estimates(const Target& marginal, std::vector<double> point, std::size_t count) {
  Matrix points(0, point.size());
  for (; points.rows() < count; point.back() += 1e-11) points.add_row(point);
  std::vector<Density> densities(count);
  marginal.evaluator()->densities(points, densities);
  std::vector<double> logs(count);
  std::ranges::transform(densities, logs.begin(),
                         [](Density density) { return density.total - density.base; });
  return logs;
}

}  // namespace

TEST_CASE("the particle filter gives the Kalman filter's likelihood", "[model]") {
  std::vector<double> counts(70);
  Random random(3);
  for (double& count : counts) count = std::round(200 * exp(0.3 * random.normal()));
  const double sigma_proc = GENERATE(0.001, 0.1, 0.6);
  // A harvest too small to matter keeps the model from using a Kalman filter of its own.
  std::string csv = "year,count,harvest\n";
  for (int year = 2001; const double count : counts) csv += fmt::format("{},{},1e-9\n", year++, count);
  const auto model = model_of(project_of(csv, fmt::format(R"("growth": "gompertz",
      "observation": {{"error": "lognormal_median"}}, "process": {{"error": "lognormal_median"}}, "parameters": {{
      "r": {{"fixed": 0.4}}, "K": {{"fixed": 210}}, "sigma_proc": {{"fixed": {}}},
      "sigma_obs": {{"prior": "lognormal", "meanlog": -1, "sdlog": 1}},
      "N0": {{"prior": "lognormal", "meanlog": 5, "sdlog": 0.5}}}})",
                                                          sigma_proc)));
  const double sigma_obs = 0.2;
  double centre = 5;
  double variance = 0.25;
  double exact = 0;
  for (const double count : counts) {
    const double total = variance + square(sigma_obs);
    exact -= 0.5 * square(log(count) - centre) / total + 0.5 * log(total) + log_sqrt_two_pi + log(count);
    centre = 0.6 * (centre + variance / total * (log(count) - centre)) + 0.4 * log(210);
    variance = 0.36 * variance * square(sigma_obs) / total + square(sigma_proc);
  }
  const auto marginal = dynamic_cast<const abundance::AbundanceModel&>(*model).filtered(8);
  REQUIRE(marginal != nullptr);
  CHECK(log_mean_exp(filtered_estimates(*marginal, {log(sigma_obs)}, 200)) == Approx(exact).margin(0.015));
}

TEST_CASE("the particle filter integrates the density that the other samplers use", "[model]") {
  const std::string options = GENERATE(
      as<std::string>(),
      R"("growth": "theta_logistic", "observation": {"error": "gamma"}, "process": {"error": "gamma"})",
      R"("growth": "logistic", "observation": {"error": "normal", "se": "plus_extra"}, "process": {"error": "normal_cv"},
         "parameters": {"depletion": {"fixed": 0.4}})",
      R"("growth": "ricker", "observation": {"error": "negative_binomial"}, "process": {"error": "lognormal"},
         "covariates": ["rain"], "change_points": [["r"]], "parameters": {"N0": {"fixed": 40}})",
      R"("growth": "exponential", "observation": {"error": "poisson"},
         "process": {"error": "gamma", "catastrophes": true})");
  CAPTURE(options);
  const auto model =
      model_of(project_of("year,count,se,harvest,rain\n2001,41,6,2,0.3\n2002,55,7,3,-1\n2003,,,1,0.5\n"
                          "2004,38,5,4,1\n2005,66,9,2,0\n2006,70,9,2,0.2\n",
                          options));
  std::vector<double> point(model->coordinates().dimension());
  const std::size_t parameters = model->coordinates().parameters;
  model->parameters().typical_point(true, point);
  const std::vector<double> own(point.begin(), point.begin() + static_cast<std::ptrdiff_t>(parameters));
  // Plain importance sampling of the joint density, from scores wide enough to reach a catastrophe.
  const std::unique_ptr<Evaluator> joint = model->evaluator();
  Random random(4);
  std::vector<double> logs(200'000);
  for (double& value : logs) {
    for (double& z : std::span(point).subspan(parameters)) {
      z = random.student_t(3);
      value -= student_t_constant(3.0) - 2 * log1p(z * z / 3);
    }
    value += joint->density(point).total;
  }
  const std::shared_ptr<const Target> marginal = model->pseudo_marginal(16);
  REQUIRE(marginal);
  const double prior = marginal->evaluator()->density(own).base;
  CHECK(prior + log_mean_exp(filtered_estimates(*marginal, own, 4000)) ==
        Approx(log_mean_exp(logs)).margin(0.03));
}

TEST_CASE("the particle filter stays quiet on small counts as the process error vanishes", "[model]") {
  const auto model = model_of(project_of(
      counts_csv({18, 11, 15, 9, 14, 8, 12, 6, 9, 10, 4, 7, 3, 8, 5, 2, 6, 1, 4, 3}),
      R"("growth": "exponential", "observation": {"error": "poisson"}, "process": {"error": "lognormal"})"));
  const std::shared_ptr<const Target> marginal = model->pseudo_marginal(8);
  for (const double log_sigma : {-7.0, -3.5, -1.5})
    CHECK(standard_deviation(filtered_estimates(*marginal, {-0.07, log_sigma}, 100)) < 0.3);
}

TEST_CASE("a filter's estimate and states do not depend on the points beside it", "[model]") {
  const auto model = model_of(project_of(
      sample_csv,
      R"("growth": "theta_logistic", "observation": {"error": "gamma"}, "process": {"error": "gamma"})"));
  const std::shared_ptr<const Target> marginal = model->pseudo_marginal(8);
  const std::unique_ptr<Evaluator> evaluator = marginal->evaluator();
  Random random(5);
  Matrix points(40, marginal->coordinates().dimension());
  for (std::size_t i = 0; i < points.rows(); ++i) marginal->draw_from_base(random, points.row(i));
  std::vector<Density> together(points.rows());
  evaluator->densities(points, together);
  Matrix possible(0, points.columns());
  for (std::size_t i = 0; i < points.rows(); ++i) {
    CHECK(evaluator->density(points.row(i)).total == together[i].total);
    if (together[i].total != impossible) possible.add_row(points.row(i));
  }
  Matrix parameters(possible.rows(), model->parameter_count());
  Matrix states(possible.rows(), model->state_count());
  evaluator->outputs_of_rows(possible, possible.rows(), parameters, states);
  std::vector<double> alone(model->state_count());
  outputs_at(*marginal, possible.row(3), parameters.row(0), alone);
  CHECK(std::ranges::equal(alone, states.row(3)));
}

TEST_CASE("a filtered fit has the posterior, states and evidence of a Hamiltonian one", "[model]") {
  Project project = project_of(
      sample_csv,
      R"("growth": "theta_logistic", "observation": {"error": "gamma"}, "process": {"error": "gamma"},
      "parameters": {"sigma_obs": {"prior": "gamma", "shape": 3, "rate": 0.1, "on": "precision"},
                     "sigma_proc": {"prior": "gamma", "shape": 3, "rate": 0.1, "on": "precision"}})");
  const std::shared_ptr<const Fit> filtered = fit_of(project).fit;
  project.sampler.method = Method::hamiltonian;
  const std::shared_ptr<const Fit> joint = fit_of(project).fit;
  CHECK_THAT(filtered->draws.report.proposals, Catch::Matchers::ContainsSubstring("particle filter"));
  CHECK_THAT(joint->draws.report.proposals, !Catch::Matchers::ContainsSubstring("particle filter"));
  for (std::size_t j = 0; j < joint->summary.size(); ++j) {
    const ParameterSummary& one = filtered->summary[j];
    CAPTURE(one.name);
    CHECK(one.band.mean ==
          Approx(joint->summary[j].band.mean).margin(4 * std::hypot(one.mcse, joint->summary[j].mcse)));
  }
  for (std::size_t t = 0; t < joint->states.size(); ++t) {
    const Band& band = joint->states[t];
    CHECK(filtered->states[t].q25 == Approx(band.q25).margin(0.2 * (band.q75 - band.q25)));
    CHECK(filtered->states[t].q75 == Approx(band.q75).margin(0.2 * (band.q75 - band.q25)));
  }
  CHECK(filtered->criteria.evidence.value == Approx(joint->criteria.evidence.value).margin(0.1));
}

}  // namespace rookery::testing
