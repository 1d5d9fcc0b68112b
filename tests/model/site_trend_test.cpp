#include "math/special.hpp"
#include "model/starter.hpp"
#include "support/gradients.hpp"

namespace rookery::testing {
namespace {

constexpr std::string_view visits_csv =
    "site,year,count,day,tide\nA,2001,31,220,0.1\nA,2001,44,231,1.2\nA,2002,0,250,0.4\nA,2002,25,226,-0.5\nA,"
    "2004,19,238,0.9\n"
    "B,2001,0,222,0.3\nB,2003,0,235,0.8\nB,2003,0,229,1.4\nC,2002,3,241,-0.2\nC,2003,,,\nC,2004,1,215,0.6\nC,"
    "2004,6,230,0\n";

}  // namespace

TEST_CASE("the Poisson-lognormal probability matches quadrature", "[model]") {
  const double count = GENERATE(0.0, 1.0, 7.0, 300.0, 1e5);
  const double meanlog = GENERATE(-4.0, 1.0, 6.0);
  const double sdlog = GENERATE(0.3, 1.0, 3.0);
  CAPTURE(count, meanlog, sdlog);
  const double found = log_poisson_lognormal(count, meanlog, sdlog);
  const auto scaled = [&](double x) {
    return exp(count * x - exp(x) - log_gamma(count + 1) - 0.5 * square((x - meanlog) / sdlog) - log(sdlog) -
               log_sqrt_two_pi - found);
  };
  CHECK(integrate(scaled, -25, 15, 60'000) == near(1, 1e-5));
}

TEST_CASE("the site model's gradient matches finite differences", "[model]") {
  const std::string options = GENERATE(
      R"("covariates": [])",
      R"("year_effects": true, "damping": 0.8, "change_times": [2002], "groups": "site", "covariates": [{"column": "tide"}])",
      R"("year_effects": true, "parameters": {"sigma_year": {"fixed": 0}, "sigma_passing": {"fixed": 0}})",
      R"("serial_correlation": true, "slope_by_size": true, "year_effects": true, "covariates": [{"column": "tide"}])",
      R"("change_times": [2002, 2003], "parameters": {"slope_change[2002]": {"by": "population"}})",
      R"("quadratic": true, "covariates": [{"column": "day", "shape": "peak", "drift": true}, {"column": "tide"}])",
      R"("covariates": [{"column": "tide"}], "parameters": {"sigma_count": {"fixed": 0}})",
      R"("covariates": [{"column": "day", "shape": "peak"}], "parameters": {"sigma_year": {"fixed": 0}, "slope": {}})");
  CAPTURE(options);
  check_gradient(*model_of(project_of(visits_csv, options, "site_trend")), 0.3);
}

TEST_CASE("a site model's evidence and posterior match nested quadrature", "[model]") {
  const NamedFit named = fit_of(project_of("year,count\n2001,9\n2001,0\n2002,4\n2003,\n2004,0\n",
                                           R"("reference_time": 2001, "parameters": {
    "intercept": {"prior": "normal", "mean": 1, "sd": 1}, "slope": {"fixed": -0.3}, "sigma_year": {"fixed": 0.4}, "sigma_count": {"fixed": 0.8}})",
                                           "site_trend"));
  const auto normal = [](double z) { return exp(-z * z / 2 - log_sqrt_two_pi); };
  const auto over_normal = [&](const auto& f) {
    return integrate([&](double z) { return normal(z) * f(z); }, -6, 6, 40);
  };
  const auto year = [&](double trend, const std::vector<double>& counts) {
    return over_normal([&](double z) {
      double chance = 1;
      for (const double y : counts)
        chance *= over_normal([&](double e) {
          const double x = trend + 0.4 * z + 0.8 * e;
          return exp(y * x - exp(x) - log_gamma(y + 1));
        });
      return chance;
    });
  };
  const auto likelihood = [&](double z) {
    return year(1 + z, {9, 0}) * year(0.7 + z, {4}) * year(0.1 + z, {0});
  };
  const double evidence = over_normal(likelihood);
  CHECK(named.fit->criteria.evidence.value == near(log(evidence), 0.05));
  const ParameterSummary& intercept = summary_of(*named.fit, "intercept");
  CHECK(intercept.band.mean ==
        near(over_normal([&](double z) { return (1 + z) * likelihood(z); }) / evidence, 4 * intercept.mcse));
}

TEST_CASE("a drifting peak moves with time and keeps its height", "[model]") {
  const auto model = model_of(project_of("year,count,day\n2001,5,200\n2001,5,210\n2006,5,210\n2006,5,220\n",
                                         R"("reference_time": 2001,
    "covariates": [{"column": "day", "shape": "peak", "drift": true, "centre": 190, "scale": 10}], "parameters": {"slope": {"fixed": 0},
    "sigma_year": {"fixed": 0}, "sigma_count": {"fixed": 0}, "beta[day]": {"fixed": 1}, "curve[day]": {"fixed": 0.5}, "drift[day]": {"fixed": 2}})",
                                         "site_trend"));
  std::vector<Prediction> predictions(4);
  Random random(1);
  model->predict({std::array{2.0}, std::vector<double>(model->state_count(), 1)}, random, predictions);
  for (std::size_t k = 0; k < 4; ++k)
    CHECK(log(predictions[k].expected) == near(k % 2 == 0 ? 2.5 : 2, 1e-12));
}

TEST_CASE("site counts that cannot be used are named, and bare ones get a site model", "[model]") {
  const auto complaints = [](std::string_view csv, std::string_view options) {
    return messages_of(project_of(csv, options, "site_trend"));
  };
  CHECK_THAT(complaints("year,count\n2001,2.5\n2002,3\n", R"("covariates": [])"),
             says("line 2") && says("whole counts"));
  CHECK_THAT(complaints("year,count,tide\n2001,2,\n2002,3,1\n", R"("covariates": [{"column": "tide"}])"),
             says("line 2") && says("needs its covariates"));
  CHECK_THAT(complaints(visits_csv, R"("covariates": [{"column": "tides"}])"),
             says("covariates[0].column") && says(R"("tide")"));
  CHECK_THAT(complaints(visits_csv, R"("covariates": [{"column": "tide", "drift": true}])"),
             says("covariates[0].drift"));
  CHECK_THAT(complaints(visits_csv, R"("reference_time": 0)"), says("reference_time"));
  CHECK_THAT(complaints(visits_csv, R"("covariates": [])"), says("nothing was ever counted at B"));
  const auto default_family = [](const std::string& csv) {
    Problems notes;
    return starter_project(project_of(csv, R"("growth": "ricker")").data, notes).models.at(0).family();
  };
  // A site with animals in one year could have no dynamics. One that never had any is only set aside.
  CHECK(default_family(std::string(visits_csv) + "B,2004,2,230,0\n") == "site_trend");
  CHECK(default_family(std::string(visits_csv)) == "abundance");
}

}  // namespace rookery::testing
