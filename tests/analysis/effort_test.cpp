#include "inference/hindcast.hpp"
#include "model/starter.hpp"
#include "project/data_review.hpp"
#include "support/gradients.hpp"
#include "support/reading.hpp"
#include "support/tables.hpp"

namespace rookery::testing {
namespace {

constexpr std::array<double, 8> searched_hours{10, 14, 22, 30, 45, 60, 80, 120};
constexpr std::array<double, 8> birds_found{9, 15, 14, 22, 25, 36, 37, 52};
constexpr double standard_hours = 40;

Project effort_project(std::string_view model, std::string_view family = "abundance") {
  Project project = project_of(rows_of_text("year,count,effort", 8,
                                            [](int k) {
                                              const auto i = static_cast<std::size_t>(k);
                                              return fmt::format("{},{},{}", 2001 + k, birds_found.at(i),
                                                                 searched_hours.at(i));
                                            }),
                               model, family);
  project.data.reference_effort = standard_hours;
  project.sampler.target_ess = 4000;
  return project;
}

/// The likelihood of the Poisson counts about size × (effort / 40)^power, up to a constant.
double effort_likelihood(double size, double power) {
  double total = 0;
  for (std::size_t i = 0; i < birds_found.size(); ++i) {
    const double expected = size * pow(searched_hours.at(i) / standard_hours, power);
    total += birds_found.at(i) * log(expected / birds_found.at(i)) - expected + birds_found.at(i);
  }
  return exp(total);
}

Project default_project(const std::string& csv) {
  Import import = import_bytes(csv, "t.csv");
  Problems notes;
  return starter_project(data_from(import, {}, "t.csv"), notes);
}

}  // namespace

TEST_CASE("with effort, a constant population has its conjugate posterior", "[analysis]") {
  const NamedFit named =
      fit_of(effort_project(R"("growth": "random_drift", "observation": {"error": "poisson"},
      "parameters": {"N0": {"prior": "gamma", "shape": 2, "rate": 0.1}})"));
  const double shape = 2 + sum(birds_found);
  const double rate = 0.1 + sum(searched_hours) / standard_hours;
  CHECK(summary_of(*named.fit, "N0").band.mean == near(shape / rate, 0.12));
  CHECK(summary_of(*named.fit, "N0").sd == about(sqrt(shape) / rate, 0.06));
}

TEST_CASE("an estimated power of effort agrees with quadrature, for dynamics and for site trends",
          "[analysis]") {
  const bool of_sites = GENERATE(false, true);
  const std::string power = R"("effort_power": {"prior": "normal", "mean": 1, "sd": 0.5})";
  const Project project =
      of_sites
          ? effort_project(
                R"("parameters": {"intercept": {"prior": "normal", "mean": 3, "sd": 1}, "slope": {"fixed": 0}, "sigma_year": {"fixed": 0}, )" +
                    power + "}",
                "site_trend")
          : effort_project(
                R"("growth": "random_drift", "observation": {"error": "poisson"}, "parameters": {"N0": {"prior": "lognormal", "meanlog": 3, "sdlog": 1}, )" +
                power + "}");
  const auto density = [](double b) {
    const auto at_size = [b](double x) { return exp(-0.5 * square(x - 3)) * effort_likelihood(exp(x), b); };
    return exp(-0.5 * square((b - 1) / 0.5)) * integrate(at_size, 2, 4.5, 300);
  };
  const double expected =
      integrate([&](double b) { return b * density(b); }, 0, 1.5, 300) / integrate(density, 0, 1.5, 300);
  CHECK(summary_of(*fit_of(project).fit, "effort_power").band.mean == near(expected, 0.008));
}

TEST_CASE("under a lognormal error, effort gives the fit of the counts divided by it", "[analysis]") {
  const auto [family, options, parameter] = GENERATE(table<std::string, std::string, std::string>(
      {{"abundance",
        R"("growth": "exponential", "observation": {"error": "lognormal"}, "process": {"error": "lognormal"})",
        "r"},
       {"stage",
        R"("stages": [{"name": "juvenile"}, {"name": "adult", "adult": true}], "observation": {"error": "lognormal"})",
        "N0"}}));
  Project with_effort = effort_project(options, family);
  with_effort.sampler.target_ess = 1500;
  Project divided =
      project_of(rows_of_text("year,count", 8,
                              [](int k) {
                                const auto i = static_cast<std::size_t>(k);
                                return fmt::format("{},{}", 2001 + k,
                                                   birds_found.at(i) * standard_hours / searched_hours.at(i));
                              }),
                 options, family);
  divided.sampler = with_effort.sampler;
  check_gradient(*model_of(with_effort));
  const NamedFit first = fit_of(with_effort);
  const NamedFit second = fit_of(divided);
  const ParameterSummary& expected = summary_of(*second.fit, parameter);
  CHECK(summary_of(*first.fit, parameter).band.q50 == near(expected.band.q50, 0.2 * expected.sd));
}

TEST_CASE("a hindcast keeps the effort at which sizes are given", "[analysis]") {
  Project project = project_of(rows_of_text("year,count,effort", 14,
                                            [](int k) {
                                              const int effort = 10 << (k / 2);
                                              return fmt::format("{},{},{}", 2001 + k,
                                                                 effort * count_near(100, k) / 10, effort);
                                            }),
                               R"("growth": "random_drift", "observation": {"error": "lognormal"})");
  const NamedFit named = fit_of(project);
  const Hindcast refits = hindcast(*named.fit, {4}, {}).value();
  REQUIRE(refits.peels.size() == 4);
  for (const Peel& peel : refits.peels)
    CHECK(peel.forecasts.at(0).median == about(peel.forecasts.at(0).observed, 0.2));
}

TEST_CASE("a model that takes counts as exact refuses an effort", "[analysis]") {
  CHECK_THAT(messages_of(effort_project(R"("growth": "exponential", "process": {"error": "lognormal"})")),
             says("whatever the effort"));
  CHECK_THAT(messages_of(effort_project(R"("curve": "ricker")", "stock_recruit")),
             says("whatever the effort"));
}

TEST_CASE("a weight multiplies a site in the total, in the past and in projections", "[analysis]") {
  const auto [family, options] = GENERATE(table<std::string, std::string>(
      {{"site_trend", R"("quadratic": false)"},
       {"abundance", R"("growth": "exponential", "observation": {"error": "poisson"})"}}));
  Project project =
      project_of(rows_of_text("site,year,count,weight", 12,
                              [](int k) {
                                return fmt::format("{},{},{},{}", k < 6 ? "A" : "B", 2001 + k % 6,
                                                   count_near(k < 6 ? 50 : 200, k), k < 6 ? 10 : 0.5);
                              }),
                 options, family);
  project.projection = ProjectionSettings{.years = 3, .scenarios = {{"none"}}};
  const Results results = results_of(project);
  const Assessment& total = results.assessments.front();
  const auto weighted = [&](const auto& figure) {
    return 10 * figure(total.part("A")) + 0.5 * figure(total.part("B"));
  };
  const auto last_size = [](const Assessment& part) { return part.states.back().mean; };
  const auto future_size = [](const Assessment& part) {
    return part.scenarios.front().projection.bands.back().mean;
  };
  CHECK(last_size(total.part("A")) == about(55, 0.2));
  CHECK(last_size(total) == about(weighted(last_size), 1e-9));
  CHECK(future_size(total) == about(weighted(future_size), 1e-9));
}

TEST_CASE("counts of animals stay counts although the harvest exceeds them", "[analysis]") {
  const auto has_q = [](std::string_view name, double count, int harvest) {
    const Project project = default_project(rows_of_text(fmt::format("year,{},harvest", name), 8, [&](int k) {
      return fmt::format("{},{},{}", 2001 + k, count + 3 * k, harvest);
    }));
    return find_named(project.models.front().parameters, "q") != nullptr;
  };
  CHECK_FALSE(has_q("escapement", 500, 900));
  CHECK_FALSE(has_q("spawners", 500.5, 900));
  CHECK_FALSE(has_q("obs", 500, 900));
  CHECK(has_q("obs", 1.25, 900));
  CHECK(has_q("obs", 10, 90'000));
  CHECK(has_q("cpue", 500, 9));
}

TEST_CASE("a stock whose catch starts slight is taken to start near its capacity", "[analysis]") {
  const auto first_size_over_capacity = [](int first_catch) {
    const Project project = default_project(rows_of_text("year,catch,cpue", 12, [&](int k) {
      return fmt::format("{},{},{}", 2001 + k, k < 3 ? first_catch : 1000,
                         k < 4 ? "" : exact_text(k == 6 ? 4.5 : 1.5));
    }));
    const auto model = model_of(project);
    const Cells names = model->parameters().reported_names();
    return model->parameters()
        .reported()[static_cast<std::size_t>(std::ranges::find(names, "depletion") - names.begin())]
        .prior.quantile(0.5);
  };
  CHECK(first_size_over_capacity(20) == near(1, 1e-6));
  CHECK(first_size_over_capacity(800) < 0.5);
}

TEST_CASE("capture histories alone give the survival of the closed form, losses on capture included",
          "[analysis]") {
  // With recapture certain, survival is binomial: 30 + 5 of 55 live through the first step and 10 of 30 the
  // second.
  const std::string marks = "100 20;\n110 20;\n111 10;\n110 -5;\n";
  Import import = import_bytes(marks, "t.inp");
  Problems notes;
  Project project = starter_project(data_from(import, {}, "t.inp"), notes);
  CHECK_FALSE(project.projection);
  set_entry(project.models.at(0).parameters, "recapture", {Fixed{1}});
  set_entry(project.models.at(0).parameters, "survival", {prior_spec("beta", {1, 1})});
  CHECK(summary_of(*fit_of(project).fit, "survival").band.mean == near((1.0 + 45) / (2 + 85), 0.007));
}

}  // namespace rookery::testing
