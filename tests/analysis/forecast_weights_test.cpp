#include "inference/model_sets.hpp"
#include "model/starter.hpp"
#include "output/tables.hpp"
#include "support/testing.hpp"

namespace rookery::testing {
namespace {

constexpr std::array<double, 14> noisy_level{100, 140, 85, 120, 90, 135, 80, 110, 125, 88, 130, 95, 115, 84};

Project bare_project(const std::string& csv) {
  Problems notes;
  Project project = starter_project(project_of(csv, R"("growth": "exponential")").data, notes);
  project.checks.hindcast_years = 0;
  return project;
}

Project bare_project() { return bare_project(counts_csv({noisy_level.begin(), noisy_level.end()})); }

}  // namespace

TEST_CASE("a forecast score is the density of the later counts, each given those before",
          "[analysis][weights]") {
  // A constant log size with a normal prior, and a known counting error.
  Project project =
      project_of(counts_csv({noisy_level.begin(), noisy_level.end()}), R"("growth": "random_drift",
    "observation": {"error": "lognormal_median"}, "parameters": {"sigma_obs": {"fixed": 0.2},
    "N0": {"prior": "lognormal", "meanlog": 3, "sdlog": 2}})");
  double level = 3;
  double variance = 4;
  double exact = 0;
  for (std::size_t t = 0; t < noisy_level.size(); ++t) {
    const double surprise = log(noisy_level.at(t)) - level;
    const double spread = variance + 0.04;
    if (t >= noisy_level.size() / 2)
      exact += -0.5 * (log(spread) + square(surprise) / spread) - log_sqrt_two_pi - log(noisy_level.at(t));
    level += variance / spread * surprise;
    variance *= 0.04 / spread;
  }
  const ForecastScore score = hindcast(*fit_of(project).fit, {0, true}, {}).value().score.value();
  CHECK(score.counts == 7);
  CHECK(score.log_density == near(exact, 0.02));
}

TEST_CASE("a bare table's advice is weighed by forecasts, with a floor, unless probabilities are asked for",
          "[analysis][weights]") {
  Project project = bare_project();
  REQUIRE(mapped(project.models, &ModelSpec::name) ==
          Cells{"wandering capacity", "random walk", "changing trend"});
  const Results results = results_of(project);
  const std::vector<ModelWeight>& weights = results.model_weights;
  CHECK(sum(mapped(weights, &ModelWeight::advice_weight)) == near(1, 1e-12));
  const auto earned = [&](std::size_t i) {
    return weights[i].advice_weight / weights[i].prior_probability - 0.3;
  };
  CHECK(2 * log(earned(0) / earned(1)) == near(weights[0].forecast_score - weights[1].forecast_score, 1e-9));
  for (const ModelWeight& own : weights) {
    CHECK(own.advice_weight == own.forecast_weight);
    CHECK(own.advice_weight > forecast_floor * own.prior_probability);
  }
  project.advice.weights = AdviceWeights::probability;
  const std::vector<ModelWeight> plain = results_of(project).model_weights;
  CHECK(mapped(plain, &ModelWeight::advice_weight) == mapped(weights, &ModelWeight::probability));
}

TEST_CASE("density dependence starts at even odds, and uneven weights can be made so",
          "[analysis][weights]") {
  Results results = results_of(bare_project());
  const ModelSet even = model_sets(results.fits, results.model_weights).front();
  CHECK(even.feature == "density dependence");
  CHECK(even.prior_probability == near(0.5, 1e-12));
  CHECK(model_sets_table(results).number(0, "probability") == results.model_weights[0].probability);

  for (NamedFit& named : results.fits) named.prior_weight = 1;
  const ModelSet uneven = model_sets(results.fits, compare(results.fits)).front();
  CHECK(uneven.prior_probability == near(1.0 / 3, 1e-12));
  CHECK(balanced_weights(results.fits, uneven) == std::vector<double>{2, 1, 1});
}

TEST_CASE("a DIC with a negative pD gets no weight, and DIC with pV has one", "[analysis][weights]") {
  std::vector<NamedFit> fits = results_of(bare_project()).fits;
  Fit broken = *fits[0].fit;
  broken.criteria.p_d = -500;
  broken.criteria.dic = broken.criteria.mean_deviance - 500;
  fits[0].fit = std::make_shared<const Fit>(std::move(broken));
  const std::vector<ModelWeight> weights = compare(fits);
  CHECK(std::isnan(weights[0].dic_weight));
  CHECK(weights[1].dic_weight + weights[2].dic_weight == near(1, 1e-12));
  CHECK(sum(mapped(weights, &ModelWeight::dic_pv_weight)) == near(1, 1e-12));
}

TEST_CASE("the default priors of many indices hold their guess at the stock's size once",
          "[analysis][weights]") {
  const int indices = GENERATE(1, 4, 9);
  std::string csv = "year,survey,cpue,catch\n";
  for (int k = 0; k < 6 * indices; ++k)
    csv += fmt::format("{},fleet {},{},{}\n", 2001 + k % 6, k / 6, 1 - 0.05 * (k % 6), k < 6 ? "500" : "");
  const auto model = model_of(bare_project(csv));
  double precision = 0;
  const ParameterTable& table = model->parameters();
  for (std::size_t j = 0; j < table.reported().size(); ++j) {
    const Prior& prior = table.reported()[j].prior;
    if (table.reported_names()[j].starts_with("q"))
      precision += 1 / square(log(prior.quantile(normal_cdf(1.0)) / prior.quantile(0.5)));
  }
  CHECK(precision == about(1, 0.01));
}

TEST_CASE("a prior that acts through another parameter is seen by the sensitivity check",
          "[analysis][weights]") {
  // The counts fix only q × N0, so the size is whatever the prior of q makes it.
  const Project project =
      project_of(counts_csv({noisy_level.begin(), noisy_level.end()}), R"("growth": "random_drift",
    "observation": {"error": "lognormal"}, "parameters": {"N0": {"prior": "log_uniform", "min": 1, "max": 1e8},
    "q": {"prior": "lognormal", "meanlog": -3, "sdlog": 0.3}})");
  const NamedFit named = fit_of(project);
  const Cells names = named.fit->model->parameters().reported_names();
  const auto size = static_cast<std::size_t>(std::ranges::find(names, "N0") - names.begin());
  CHECK(named.fit->checks.value().sensitivity.at(size).source != Source::data);
  CHECK(named.fit->checks.value().sensitivity.at(size).to_all_priors > 0.1);
}

}  // namespace rookery::testing
