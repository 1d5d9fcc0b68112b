#include "sampling/recentring.hpp"
#include "support/gradients.hpp"

namespace rookery::testing {
namespace {

constexpr std::string_view counted = R"("observation": {"error": "lognormal"})";

/// The states of each population, where only the observation error is estimated.
std::vector<double> competing_states(const std::string& competition) {
  const auto model = model_of(project_of(
      "site,coast,year,count\nA,west,2001,10\nB,west,2001,20\nC,east,2001,30\nA,west,2002,10\nB,west,2002,"
      "20\nC,east,2002,30\n",
      fmt::format(
          R"("growth": "logistic", {}, "competition": {}, "parameters": {{"r": {{"fixed": 1}}, "K": {{"fixed": 100}},
        "N0": {{"by": "population", "fixed": 10, "levels": {{"B": {{"fixed": 20}}, "C": {{"fixed": 30}}}}}}}})",
          counted, competition)));
  std::vector<double> parameters(1);
  std::vector<double> states(model->state_count());
  outputs_at(*model, model->starting_points().row(0), parameters, states);
  return {states[1], states[3], states[5]};
}

}  // namespace

TEST_CASE("gradients match finite differences with several populations", "[model]") {
  const std::string errors = GENERATE(
      std::string(counted), R"("observation": {"error": "gamma"}, "process": {"error": "gamma"})",
      R"("observation": {"error": "lognormal"}, "process": {"error": "lognormal", "catastrophes": true})",
      R"("process": {"error": "gamma", "catastrophes": true})");
  const std::string options = GENERATE(
      R"("growth": {"North": "decay", "Middle": "ricker", "South": "exponential"})",
      R"("growth": "theta_logistic", "competition": "all", "lag": 2)",
      R"("growth": "ricker", "competition": {"within": "coast"})",
      R"("growth": "gompertz", "competition": {"neighbours": [["North", "South"]]})",
      R"("growth": "ricker", "competition": {"matrix": [[1, 0.2, 0], [0.5, 0.8, 0.1], [0, 2, 1]]})",
      R"("growth": "ricker", "parameters": {"r": {"by": "population", "prior": "lognormal", "meanlog": {}, "sdlog": {}}})",
      R"("growth": "ricker", "parameters": {"r": {"by": "coast", "prior": "gamma", "shape": {}, "rate": {}, "upper": 1}})",
      R"("growth": "ricker", "parameters": {"K": {"by": "population", "prior": "normal", "mean": {}, "sd": {}}})",
      R"("growth": "exponential", "change_points": [["r"]], "parameters": {"change_1": {"by": "coast"}})");
  CAPTURE(errors, options);
  check_gradient(*model_of(project_of(three_sites_csv, errors + ", " + options)));
}

TEST_CASE("recentred random effects keep the density and its gradient", "[model]") {
  const auto model =
      model_of(project_of(three_sites_csv, fmt::format(R"("growth": "exponential", {}, "parameters":
    {{"r": {{"by": "population", "prior": "normal", "mean": {{"prior": "uniform", "min": -1, "max": 1}}, "sd": {{}}}}}})",
                                                       counted)));
  SamplerSettings settings{.draws = 50};
  const Sample sample = sample_posterior(*model, settings, {});
  check_gradient(*sample.sampled);
  const auto& recentred = dynamic_cast<const Recentred&>(*sample.sampled);
  const Values drawn = sample.trace.positions.row(9);
  std::vector<double> point(drawn.begin(), drawn.end());
  const double log_jacobian = recentred.to_inner(point);
  CHECK(model->evaluator()->density(point).total + log_jacobian == near(sample.trace.log_densities[9], 1e-9));
  recentred.from_inner(point);
  CHECK_THAT(point, Catch::Matchers::Approx(std::vector(drawn.begin(), drawn.end())));
}

TEST_CASE("each kind of competition sums the right populations", "[model]") {
  using Catch::Matchers::Approx;
  CHECK_THAT(competing_states("null"), Approx(std::vector<double>{19, 36, 51}));
  CHECK_THAT(competing_states(R"("all")"), Approx(std::vector<double>{14, 28, 42}));
  CHECK_THAT(competing_states(R"({"within": "coast"})"), Approx(std::vector<double>{17, 34, 51}));
  CHECK_THAT(competing_states(R"({"neighbours": [["C", "A"]]})"), Approx(std::vector<double>{16, 36, 48}));
  CHECK_THAT(competing_states(R"({"matrix": [[1, 0.5, 0], [0, 1, 0], [2, 0, 1]]})"),
             Approx(std::vector<double>{18, 36, 45}));
  CHECK_THAT(competing_states(R"({"order": ["C", "B", "A"], "matrix": [[1, 0, 2], [0, 1, 0], [0, 0.5, 1]]})"),
             Approx(std::vector<double>{18, 36, 45}));
}

TEST_CASE("a population runs from its first row, or from the table's with competition", "[model]") {
  const std::string_view csv = "site,year,count\nB,2002,50\nA,2001,5\nA,2002,6\nB,2003,55\nA,2004,7\n";
  const std::string options = fmt::format(R"("growth": "ricker", {})", counted);
  const auto apart = model_of(project_of(csv, options));
  CHECK(names_in(apart->populations()) == Cells{"B", "A"});
  CHECK(apart->timeline(0).times == std::vector<double>{2002, 2003, 2004});
  CHECK(apart->timeline(1).times.front() == 2001);
  CHECK(apart->timeline().times.front() == 2002);
  CHECK(model_of(project_of(csv, options + R"(, "competition": "all")"))->timeline(0).times.front() == 2001);
}

TEST_CASE("parameters are shared, by level, tied or overridden as their entries say", "[model]") {
  const auto names = [](const std::string& options) {
    return model_of(project_of(three_sites_csv, fmt::format("{}, {}", counted, options)))
        ->parameters()
        .reported_names();
  };
  CHECK(names(R"("growth": "ricker")") ==
        Cells{"r", "K[North]", "K[Middle]", "K[South]", "sigma_obs", "N0[North]", "N0[Middle]", "N0[South]"});
  CHECK(
      names(
          R"("growth": {"North": "ricker", "Middle": "random_drift", "South": "exponential"}, "parameters": {"N0": {}})") ==
      Cells{"r[North]", "r[South]", "K[North]", "sigma_obs", "N0"});
  CHECK(names(R"("growth": "ricker", "parameters": {"N0": {"same_as": "K"}, "K": {"by": "coast"},
    "r": {"by": "population", "prior": "lognormal", "meanlog": {}, "sdlog": 0.3, "levels": {"South": {"fixed": 0.1}}},
    "sigma_obs": {"by": "population", "levels": {"Middle": {"same_as": "sigma_obs[North]"}}}})") ==
        Cells{"r.meanlog", "r[North]", "r[Middle]", "K[west]", "K[east]", "sigma_obs[North]",
              "sigma_obs[South]"});
}

TEST_CASE("each level's default suits its own data, and the filled-in entries build the same model",
          "[model]") {
  Project project = project_of(three_sites_csv, fmt::format(R"("growth": "exponential", {})", counted));
  const auto model = model_of(project);
  CHECK(model->parameters().reported()[2].prior.quantile(0.5) == about(20, 0.01));
  CHECK(model->parameters().reported()[4].prior.quantile(0.5) == about(400, 0.01));
  project.models[0].parameters = model->parameters().resolved();
  CHECK(model_of(project)->parameters().resolved() == model->parameters().resolved());
}

TEST_CASE("each survey has its own catchability and error", "[model]") {
  Project project = project_of(
      "year,survey,count\n2001,air,100\n2001,road,5\n2002,road,6\n2002,air,90\n",
      R"("growth": "random_drift", "observation": {"error": "normal"}, "parameters": {"N0": {"fixed": 100}})");
  CHECK_THAT(messages_of(project), says("share one catchability"));
  set_entry(project.models[0].parameters, "q", {DefaultPrior{}, "survey", Entries{{"air", {Fixed{1}}}}});
  const auto model = model_of(project);
  REQUIRE(model->parameters().reported_names() == Cells{"sigma_obs[air]", "sigma_obs[road]", "q[road]"});
  std::vector<double> pointwise(4);
  model->log_likelihoods({std::array{10.0, 2.0, 0.05}, std::array{100.0, 100.0}}, pointwise);
  for (double& term : pointwise) term += log_sqrt_two_pi;
  CHECK_THAT(pointwise,
             Catch::Matchers::Approx(std::vector{-log(10), -log(2), -log(2) - 0.125, -log(10) - 0.5}));
}

TEST_CASE("mistakes about populations are named with their place", "[model]") {
  const auto [options, place, cause] = GENERATE(table<std::string, std::string, std::string>({
      {R"("growth": {"North": "ricker"})", "growth", R"(no law for "Middle")"},
      {R"("growth": {"Norht": "ricker"})", "growth", R"(Did you mean "North")"},
      {R"("growth": "ricker", "competition": {"neighbours": [["North", "Soth"]]})", "neighbours[0]",
       R"("South")"},
      {R"("growth": "ricker", "competition": {"matrix": [[1, 0], [0, 1]]})", "matrix", "3 rows of 3"},
      {R"("growth": "ricker", "competition": {"matrix": [[1, 0, 0], [0, 0, 0], [0, 0, 1]]})", "matrix",
       R"("Middle")"},
      {R"("growth": "ricker", "competition": {"within": "year"})", "within", "two values for one population"},
      {R"("growth": "ricker", "parameters": {"r": {"by": "cost"}})", "parameters.r", R"("coast")"},
      {R"("growth": "ricker", "parameters": {"r": {"by": "survey"}})", "parameters.r",
       "no column has the role"},
      {R"("growth": "ricker", "parameters": {"r": {"by": "coast", "levels": {"wets": {}}}})", "parameters.r",
       R"("west")"},
      {R"("growth": "ricker", "parameters": {"r": {"levels": {"North": {}}}})", "parameters.r",
       R"(needs a "by")"},
      {R"("growth": "ricker", "parameters": {"K": {"by": "population", "levels": {"South": {"fixed": -1}}}})",
       "K.levels.South", "above 0"},
      {R"("growth": "ricker", "parameters": {"r": {"by": "coast", "prior": "uniform", "min": 0, "max": {}}})",
       "parameters.r", "cannot be a random effect"},
      {R"("growth": "ricker", "parameters": {"r": {"by": "coast", "prior": "normal", "mean": 0, "sd": {"fixed": -1}}})",
       "r.sd", "above 0"},
      {R"("growth": "ricker", "change_points": [["r"], ["r"]], "parameters": {"change_1": {"by": "coast"}})",
       "change_", "all go by the same"},
  }));
  CHECK_THAT(messages_of(project_of(three_sites_csv, fmt::format("{}, {}", counted, options))),
             says(place) && says(cause));
}

TEST_CASE("a row of totals is not added to the populations, and a filter may leave named ones out",
          "[model]") {
  const std::string options = fmt::format(R"("growth": "ricker", {})", counted);
  Project project =
      project_of(three_sites_csv, options + R"(, "competition": {"neighbours": [["North", "South"]]},
    "parameters": {"K": {"by": "population", "levels": {"South": {"fixed": 900}}}})");
  project.data.where["site"] = {"North", "Middle"};
  const auto model = model_of(project);
  CHECK(model_for(inputs_for(project, *model))->options() == model->options());
  Cells names = *project.data.table.columns[0].cells;
  std::ranges::replace(names, std::string("South"), std::string("Total"));
  project.data.table.columns[0].cells = names;
  project.data.where.clear();
  CHECK_THAT(messages_of(project), says("would be added to the other populations"));
  std::ranges::replace(names, std::string("Total"), std::string("Total of both"));
  project.data.table.columns[0].cells = names;
  CHECK_THAT(messages_of(project), says("looks like a sum or a mean"));
}

}  // namespace rookery::testing
