#include "families/recruitment/curve_model.hpp"
#include "families/recruitment/maximum.hpp"
#include "support/gradients.hpp"

namespace rookery::testing {
namespace {

using recruitment::GaussianProcess;

constexpr std::string_view five_pairs =
    "year,spawners,recruits\n2001,10,31\n2002,40,95\n2003,40,70\n2004,120,160\n2005,75,150\n";

/// The textbook process, by its whole covariance matrix.
struct DenseProcess {
  [[nodiscard]] double prior(double a, double b) const {
    return tau2 * (exp(-phi * square(a - b)) - (pinned ? exp(-phi * (a * a + b * b)) : 0));
  }

  /// Takes the data in one at a time, and gives the mean and covariance at `wanted`.
  void learn(const std::vector<double>& wanted) {
    std::vector<double> all = wanted;
    all.insert(all.end(), places.begin(), places.end());
    means.assign(all.size(), 0);
    covariances = Matrix(all.size(), all.size());
    for (std::size_t i = 0; i < all.size(); ++i)
      std::ranges::transform(all, covariances.row(i).begin(), [&](double z) { return prior(all[i], z); });
    log_density = 0;
    for (std::size_t k = wanted.size(); k < all.size(); ++k) {
      const std::vector<double> gains = covariances.column(k);
      const double spread = gains[k] + sigma * sigma;
      const double surprise = values[k - wanted.size()] - means[k];
      log_density -= 0.5 * (square(surprise) / spread + log(spread)) + log_sqrt_two_pi;
      for (std::size_t i = 0; i < all.size(); ++i) {
        means[i] += gains[i] * surprise / spread;
        for (std::size_t j = 0; j < all.size(); ++j) covariances(i, j) -= gains[i] * gains[j] / spread;
      }
    }
  }

  double phi;
  double tau2;
  double sigma;
  bool pinned;
  std::vector<double> places{};
  std::vector<double> values{};
  std::vector<double> means{};
  Matrix covariances{};
  double log_density = 0;
};

std::vector<recruitment::Pair> pairs_on(const std::function<double(double)>& curve, double noise) {
  Random random(5);
  std::vector<recruitment::Pair> pairs;
  for (std::size_t i = 1; i <= 20; ++i) {
    const double x = static_cast<double>(i) / 20;
    pairs.push_back({i, x, 0, 0, curve(x) + noise * random.normal(), x, log(x)});
  }
  return pairs;
}

}  // namespace

TEST_CASE("the process matches its whole covariance matrix, and its derivatives match finite differences",
          "[model]") {
  const double phi = GENERATE(0.01, 1.0, 8.0, 60.0, 299.0);
  const bool pinned = GENERATE(false, true);
  const int count = GENERATE(5, 24);
  CAPTURE(phi, pinned, count);
  Random random(3);
  DenseProcess dense{phi, exp(random.normal()), 0.2, pinned};
  for (int i = 0; i < count; ++i) {
    // Rounding makes ties.
    dense.places.push_back(i == 0 ? 1 : std::ceil(12 * random.uniform()) / 12);
    dense.values.push_back(random.normal());
  }
  GaussianProcess process(pinned);
  const double log_density = process.condition(phi, dense.tau2, dense.sigma, dense.places, dense.values);
  for (const double z : {0.0, 0.37, 1.0}) {
    constexpr double h = 1e-4;
    dense.learn({z - h, z, z + h});
    const recruitment::HeightAndSlope belief = process.height_and_slope_at(z);
    const auto slope_with = [&](std::size_t other) {
      return (dense.covariances(2, other) - dense.covariances(0, other)) / (2 * h);
    };
    const auto close_to = [](double value) { return Approx(value).epsilon(1e-4).margin(1e-5); };
    CHECK(belief.height == close_to(dense.means[1]));
    CHECK(belief.slope == close_to((dense.means[2] - dense.means[0]) / (2 * h)));
    CHECK(belief.height_variance == close_to(dense.covariances(1, 1)));
    CHECK(belief.covariance == close_to(slope_with(1)));
    CHECK(belief.slope_variance == close_to((slope_with(2) - slope_with(0)) / (2 * h)));
  }
  const std::vector places{0.03, 0.5, 1.2, 2.0};
  dense.learn(places);
  CHECK(log_density == near(dense.log_density, 1e-6));
  Matrix draws(2000, places.size());
  for (std::size_t i = 0; i < draws.rows(); ++i) process.draw(random, places, draws.row(i));
  for (std::size_t k = 0; k < places.size(); ++k) {
    const double spread = sqrt(dense.covariances(k, k));
    CHECK(mean(draws.column(k)) == near(dense.means[k], 4 * spread / sqrt(2000.0)));
    CHECK(standard_deviation(draws.column(k)) == about(spread, 4 / sqrt(4000.0)));
  }
}

TEST_CASE("the bivariate normal probability matches quadrature", "[model]") {
  const double h = GENERATE(-3.0, -0.4, 0.0, 1.7);
  const double k = GENERATE(-1.1, 0.0, 0.3, 50.0);
  const double rho = GENERATE(-0.99, -0.5, 0.0, 0.8);
  CAPTURE(h, k, rho);
  const double expected = integrate(
      [&](double x) {
        return exp(-x * x / 2 - log_sqrt_two_pi) * normal_cdf((k - rho * x) / sqrt(1 - rho * rho));
      },
      -9, h);
  CHECK(bivariate_normal_cdf(h, k, rho) == near(expected, 1e-8));
}

TEST_CASE("every curve has a right gradient, and converges on five pairs with a tie", "[model]") {
  for (const recruitment::CurveForm& form : recruitment::curve_forms()) {
    CAPTURE(form.name);
    const Project project =
        project_of(five_pairs, fmt::format(R"("curve": "{}")", form.name), "stock_recruit");
    check_gradient(*model_of(project));
    CHECK(fit_of(project).fit->verdict.trusted);
  }
}

TEST_CASE("maximum likelihood finds each curve, tests depensation, and sees a slope run off", "[model]") {
  using enum recruitment::MeanShape;
  const auto lorda =
      test_depensation(line, pairs_on([](double x) { return 1.5 + 0.8 * log(x) - 2 * x; }, 1e-4));
  const auto sigmoid = test_depensation(
      saturating, pairs_on([](double x) { return 1.5 + 0.8 * log(x) - log1p(2 * std::pow(x, 1.8)); }, 1e-4));
  for (const recruitment::DepensationTest& test : {lorda, sigmoid}) {
    CHECK(test.with_gamma.values.ln_alpha == near(1.5, 0.005));
    CHECK(test.with_gamma.values.beta == near(2, 0.005));
    CHECK(test.with_gamma.values.gamma == near(1.8, 0.005));
    CHECK(test.detects());
  }
  const auto holt = test_depensation(saturating, pairs_on([](double x) { return 1 - log1p(6 * x); }, 1e-4));
  CHECK(holt.plain.values.beta == near(6, 0.02));
  CHECK_FALSE(holt.plain.runs_off);
  CHECK(chi_squared_quantile(1 - holt.p_value, 1) == about(holt.statistic, 1e-6));
  CHECK(maximum_of(saturating, false, pairs_on([](double x) { return -1.2 * log(x); }, 0.1)).runs_off);
}

TEST_CASE("a curve's levels match closed forms", "[model]") {
  recruitment::Pairs pairs;
  pairs.largest = 1000;
  const auto levels_of = [&](std::string_view name, const recruitment::CurveValues<double>& values) {
    return recruitment::DrawnCurve{*find_named(recruitment::curve_forms(), name), pairs, values, {}}.levels();
  };
  const recruitment::Levels holt = levels_of("beverton_holt", {.ln_alpha = log(4.0), .beta = 2});
  CHECK(holt.replacement == about(1500, 1e-6));
  CHECK(holt.spawners_at_msy == about(500, 1e-4));
  CHECK(holt.msy == about(500, 1e-8));
  CHECK(std::isnan(holt.threshold));
  // 5x = 1 + 4x² at a quarter and at 1.
  const recruitment::Levels sigmoid =
      levels_of("sigmoid_beverton_holt", {.ln_alpha = log(5.0), .beta = 4, .gamma = 2});
  CHECK(sigmoid.threshold == about(250, 1e-6));
  CHECK(sigmoid.replacement == about(1000, 1e-6));
  CHECK(std::isnan(levels_of("ricker", {.ln_alpha = -0.1, .beta = 1}).replacement));
  pairs.turnover = exp(-0.5);
  CHECK(levels_of("ricker", {.ln_alpha = -0.1, .beta = 1}).replacement == about(400, 1e-6));
}

TEST_CASE("doubtful pairs are refused or warned of", "[model]") {
  const auto [csv, options, message] = GENERATE(table<std::string_view, std::string, std::string>({
      {five_pairs, R"("curve": "gp")", "means nothing unless recruits and spawners are in the same units"},
      {five_pairs, R"("curve": "riker")", "Did you mean \"ricker\""},
      {five_pairs, R"("curve": "ricker", "natural_mortality": 0)", "natural_mortality: must be above 0"},
      {"spawners,recruits\n50,60\n70,65\n90,99\n100,80\n", R"("curve": "gp", "same_units": true)",
       "no data lie near the origin"},
      {"spawners,recruits\n50,60\n70,0\n90,99\n100,80\n", R"("curve": "ricker")", "line 3"},
      {"spawners,recruits\n50,60\n70,\n90,99\n100,80\n", R"("curve": "ricker")", "needs four pairs"},
      {"year,count\n2001,5\n2002,7\n2003,9\n2005,12\n2006,11\n2007,14\n", R"("curve": "ricker")",
       "the gap after 2003 is not fitted"},
      {"year,count,catch\n2001,5,1\n2002,7,1\n2002,,3\n2003,9,1\n2004,12,1\n2005,11,1\n",
       R"("curve": "ricker")", "2002 has two values"},
  }));
  CHECK_THAT(messages_of(project_of(csv, options, "stock_recruit")),
             Catch::Matchers::ContainsSubstring(message));
}

}  // namespace rookery::testing
