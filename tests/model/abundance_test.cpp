#include "families/abundance/growth_laws.hpp"
#include "model/observation/error_forms.hpp"
#include "support/gradients.hpp"

namespace rookery::testing {
namespace {

void check_options(const std::string& options) {
  CAPTURE(options);
  check_gradient(*model_of(project_of(sample_csv, options)));
}

/// The states of an observation-error model whose only estimated parameter is sigma_obs.
std::vector<double> fixed_trajectory(std::string_view csv, const std::string& options) {
  const auto model = model_of(project_of(csv, R"("observation": {"error": "lognormal"}, )" + options));
  std::vector<double> parameters(1);
  std::vector<double> states(model->state_count());
  outputs_at(*model, model->starting_points().row(0), parameters, states);
  return states;
}

}  // namespace

TEST_CASE("gradients match finite differences for every law and error mode", "[model]") {
  for (const abundance::GrowthLaw& law : abundance::growth_laws()) {
    for (const std::string_view errors :
         {R"("observation": {"error": "lognormal"})", R"("process": {"error": "lognormal"})",
          R"("observation": {"error": "gamma"}, "process": {"error": "lognormal"})"}) {
      check_options(fmt::format(R"("growth": "{}", {})", law.name, errors));
    }
  }
}

TEST_CASE("gradients match finite differences for every error form", "[model]") {
  for (const ErrorForm& form : error_forms()) {
    const std::string error =
        fmt::format(R"({{"error": "{}"{}}})", form.name, form.can_be_robust ? R"(, "robust": 0.05)" : "");
    check_options(R"("growth": "ricker", "process": {"error": "lognormal"}, "observation": )" + error);
    if (form.support == Support::whole) continue;  // whole-number states are not sampled by gradient
    check_options(R"("growth": "ricker", "process": )" + error);
    check_options(R"("growth": "ricker", "observation": {"error": "lognormal"}, "process": )" + error);
  }
}

TEST_CASE("gradients match finite differences for every option", "[model]") {
  const std::string both =
      R"("growth": "theta_logistic", "process": {"error": "gamma"}, "observation": {"error": "log_student_t")";
  for (
      const std::string_view rest :
      {R"(, "se": "known"})", R"(, "se": "proportional"})", R"(, "se": "plus_extra"})", R"(}, "lag": 3)",
       R"(}, "covariates": ["rain"])", R"(}, "parameters": {"q": {}, "depletion": {}})",
       R"(}, "parameters": {"N0": {"prior": "uniform", "min": 20, "max": 24}})",
       R"(}, "parameters": {"N0": {"prior": "normal", "mean": 20, "sd": 5, "lower": 19}, "sigma_obs": {"same_as": "sigma_proc"}})",
       R"(}, "parameters": {"sigma_proc": {"prior": "gamma", "shape": 2, "rate": 0.1, "on": "precision"}, "N0": {"same_as": "K"}})",
       R"(}, "change_points": [["r", "q"], ["K", "sigma_proc"]])"}) {
    check_options(both + std::string(rest));
  }
}

TEST_CASE("each growth law takes one step as its formula says", "[model]") {
  // From N = 40 with r = 0.5, K = 100, theta = 2, a = 0.1, m = 3, asymptote = 10 and half_life = 2, worked
  // out by hand.
  const std::map<std::string_view, double> expected{{"random_drift", 40},
                                                    {"exponential", 65.948851},
                                                    {"geometric", 60},
                                                    {"logistic", 52},
                                                    {"theta_logistic", 56.8},
                                                    {"ricker", 53.994352},
                                                    {"theta_ricker", 60.878462},
                                                    {"gompertz", 63.245553},
                                                    {"beverton_holt", 52.361614},
                                                    {"allee", 43.6},
                                                    {"theta_allee", 52.6},
                                                    {"depensation", 49.6},
                                                    {"decay", 31.213203},
                                                    {"fox", 58.325815},
                                                    {"pella_tomlinson", 48.4}};
  const std::map<std::string, double> values{{"r", 0.5},        {"K", 100},       {"theta", 2}, {"a", 0.1},
                                             {"asymptote", 10}, {"half_life", 2}, {"m", 3}};
  REQUIRE(abundance::growth_laws().size() == expected.size());
  for (const abundance::GrowthLaw& law : abundance::growth_laws()) {
    std::string fixed = R"("N0": {"fixed": 40})";
    for (const auto make_info : law.parameters)
      fixed += fmt::format(R"(, "{}": {{"fixed": {}}})", make_info({}).name, values.at(make_info({}).name));
    CAPTURE(law.name);
    CHECK(fixed_trajectory(counts_csv({40, 50}),
                           fmt::format(R"("growth": "{}", "parameters": {{{}}})", law.name, fixed))[1] ==
          about(expected.at(law.name), 1e-7));
  }
}

TEST_CASE("harvest, covariates, lags and change points act at the times that they should", "[model]") {
  const std::string_view csv = "year,count,catch,rain\n2001,10,1,2\n2002,10,2,0\n2003,10,0,0\n2004,10,9,5\n";
  const std::vector<double> harvested =
      fixed_trajectory(csv, R"("growth": "geometric", "covariates": ["rain"],
      "parameters": {"N0": {"fixed": 10}, "r": {"fixed": 1}, "beta[rain]": {"fixed": 0.1}})");
  CHECK(harvested[1] == about(20 * exp(0.2) - 1, 1e-12));
  CHECK(harvested[2] == about(2 * harvested[1] - 2, 1e-12));

  CHECK_THAT(
      fixed_trajectory(
          csv,
          R"("growth": "logistic", "lag": 2, "harvest": false, "parameters": {"N0": {"fixed": 10}, "r": {"fixed": 1}, "K": {"fixed": 20}})"),
      Catch::Matchers::Approx(std::vector<double>{10, 15, 22.5, 28.125}));

  // A parameter's later value goes by the regime's number, or by its own count.
  for (const std::string_view later_k : {"K_3", "K_2"}) {
    CHECK_THAT(
        fixed_trajectory(
            csv,
            fmt::format(
                R"("growth": "logistic", "harvest": false, "change_points": [["r"], ["K"]], "parameters": {{
        "N0": {{"fixed": 10}}, "r": {{"fixed": 0}}, "K": {{"fixed": 20}}, "r_2": {{"fixed": 1}}, "{}": {{"fixed": 30}},
        "change_1": {{"fixed": 2002}}, "change_2": {{"fixed": 2003}}}})",
                later_k)),
        Catch::Matchers::Approx(std::vector<double>{10, 10, 15, 22.5}));
  }
}

TEST_CASE("standard errors become each error's own scale in every mode", "[model]") {
  const auto first_term = [](std::string_view error, std::string_view mode,
                             const std::vector<double>& parameters) {
    const auto model =
        model_of(project_of("year,count,se\n2001,50,10\n2002,40,\n", fmt::format(R"("growth": "random_drift",
        "observation": {{"error": "{}", "se": "{}"}}, "parameters": {{"N0": {{"fixed": 50}}}})",
                                                                                 error, mode)));
    std::vector<double> pointwise(2);
    model->log_likelihoods({parameters, std::array{50.0, 50.0}}, pointwise);
    return pointwise;
  };
  const auto peak = [](double sd) { return near(-log(sd) - log_sqrt_two_pi, 1e-12); };
  CHECK(first_term("normal", "ignore", {4})[0] == peak(4));
  CHECK(first_term("normal", "known", {4})[0] == peak(10));
  CHECK(first_term("normal_cv", "known", {4})[0] == peak(10));
  CHECK(first_term("lognormal_median", "known", {4})[0] == peak(50 * sqrt(log(1.04))));
  CHECK(first_term("normal", "proportional", {4, 3})[0] == peak(30));
  CHECK(first_term("normal", "proportional", {4, 3})[1] + 0.5 * square(10.0 / 4) == peak(4));
  CHECK(first_term("normal", "plus_extra", {4, 3})[0] == peak(sqrt(109)));
  CHECK(first_term("normal", "plus_extra", {4, 3})[1] + 0.5 * square(10.0 / 5) == peak(5));
}

TEST_CASE(
    "where the model is linear on the log scale, the guide gives the Kalman filter's likelihood exactly",
    "[model]") {
  const std::vector<double> counts{30, 25, no_value, no_value, 48, 41, 60};
  const auto model = model_of(project_of(
      counts_csv(counts),
      R"("growth": "gompertz", "observation": {"error": "lognormal"}, "process": {"error": "lognormal"},
      "parameters": {"N0": {"prior": "lognormal", "meanlog": 3, "sdlog": 0.5}, "r": {"fixed": 0.3}, "K": {"fixed": 50},
                     "sigma_obs": {"fixed": 0.2}, "sigma_proc": {"fixed": 0.15}})"));
  double centre = 3;
  double variance = 0.25;
  double kalman = 0;
  for (const double count : counts) {
    if (!std::isnan(count)) {
      const double surprise = log(count) + 0.02 - centre;
      const double total = variance + 0.04;
      kalman += -0.5 * square(surprise) / total - 0.5 * log(total) - log_sqrt_two_pi - log(count);
      centre += variance / total * surprise;
      variance *= 0.04 / total;
    }
    centre = 0.7 * centre + 0.3 * log(50) - 0.5 * 0.0225;
    variance = 0.49 * variance + 0.0225;
  }
  Random random(8);
  std::vector<double> point(counts.size());
  for (int repeat = 0; repeat < 5; ++repeat) {
    model->draw_from_base(random, point);
    const Density density = model->evaluator()->density(point);
    CHECK(density.total - density.base == near(kalman, 1e-9));
  }
}

TEST_CASE("the prior of ordered change points is renormalised", "[model]") {
  const auto model = model_of(
      project_of(sample_csv, R"("growth": "random_drift", "harvest": false, "process": {"error": "lognormal"},
      "change_points": [["sigma_proc"], ["sigma_proc"]], "parameters": {"sigma_proc": {"fixed": 1}, "sigma_proc_2": {"fixed": 1}, "sigma_proc_3": {"fixed": 1},
      "change_1": {"prior": "discrete_uniform", "min": 2003, "max": 2008}, "change_2": {"prior": "discrete_uniform", "min": 2005, "max": 2009}})"));
  std::vector<double> values(model->parameters().infos().size());
  const auto prior = [&](double u, double v) {
    return exp(model->parameters().constrain<double>(std::array{u, v}, values));
  };
  CHECK(integrate([&](double u) { return integrate([&](double v) { return prior(u, v); }, -14, 14, 1500); },
                  -14, 14, 1500) == near(1, 0.005));
}

TEST_CASE("change points are drawn from their joint prior, and never tie", "[model]") {
  const auto model = model_of(
      project_of(sample_csv, R"("growth": "random_drift", "harvest": false, "process": {"error": "lognormal"},
      "change_points": [["sigma_proc"], ["sigma_proc"]], "parameters": {"sigma_proc": {"fixed": 1}, "sigma_proc_2": {"fixed": 1}, "sigma_proc_3": {"fixed": 1},
      "change_1": {"prior": "discrete_uniform", "min": 2003, "max": 2006}, "change_2": {"prior": "discrete_uniform", "min": 2005, "max": 2006}})"));
  Random random(4);
  std::map<std::vector<double>, double> shares;
  std::vector<double> times(model->parameter_count());
  for (int draw = 0; draw < 5000; ++draw) {
    model->parameters().draw_reported(random, times);
    shares[times] += 1.0 / 5000;
  }
  // Two first times lie before 2005, and three before 2006.
  CHECK(shares.size() == 5);
  for (const auto& [pair, found] : shares) {
    CHECK(pair[0] < pair[1]);
    CHECK(found == near(0.2, 0.025));
  }
}

}  // namespace rookery::testing
