#include <valarray>

#include "families/abundance/abundance_model.hpp"
#include "inference/saved_work.hpp"
#include "project/project_file.hpp"
#include "support/joint_normal.hpp"
#include "support/testing.hpp"

namespace rookery::testing {
namespace {

constexpr std::size_t counted_years = 9;
constexpr std::size_t years_ahead = 5;
constexpr std::size_t all_years = counted_years + years_ahead;
constexpr double counting_sd = 0.1;
constexpr double process_sd = 0.15;

/// A model whose parameters are known, but for the first sizes and a wandering capacity's first value.
struct KnownModel {
  std::string name{};
  bool has_capacity = false;
  double sigma_capacity = 0, sigma_trend = 0, phi = 0, rho = 0;
  std::size_t populations = 1;

  static constexpr double pull = 0.4, drift = 0.03, phi_trend = 0.8;
};

double log_count(std::size_t population, std::size_t t) {
  const auto time = static_cast<double>(t);
  return 4.6 + 0.04 * time + 0.2 * std::sin(1.3 * time) +
         0.1 * std::cos(2 * time + static_cast<double>(population));
}

/// A harvest too small to matter makes the model non-linear, so that no Kalman filter is used.
Project project_for(const KnownModel& known, bool is_filtered) {
  std::string csv = "site,year,count,harvest\n";
  for (std::size_t p = 0; p < known.populations; ++p) {
    for (std::size_t t = 0; t < counted_years; ++t)
      csv += fmt::format("s{},{},{},{}\n", p, 2001 + t, t == 3 ? "" : fmt::format("{}", exp(log_count(p, t))),
                         is_filtered || t > 0 ? 0 : 1e-9);
  }
  std::string process = R"("error": "lognormal_median")";
  std::string parameters = fmt::format(
      R"("sigma_obs": {{"prior": "lognormal", "meanlog": {}, "sdlog": 1e-4}}, "sigma_proc": {{"fixed": {}}}, "r": {{"fixed": {}}},
         "N0": {{"by": "population", "prior": "lognormal", "meanlog": 4.5, "sdlog": 0.5}})",
      log(counting_sd), process_sd, known.has_capacity ? KnownModel::pull : KnownModel::drift);
  const auto add = [&](std::string_view option, std::string_view parameter, double value) {
    if (value == 0) return;
    if (!option.empty()) process += fmt::format(", {}", option);
    parameters += fmt::format(R"(, "{}": {{"fixed": {}}})", parameter, value);
  };
  add(R"("wandering_capacity": true)", "sigma_K", known.sigma_capacity);
  add(R"("changing_trend": true)", "sigma_trend", known.sigma_trend);
  add("", "phi_trend", known.sigma_trend > 0 ? KnownModel::phi_trend : 0);
  add(R"("autocorrelated": true)", "phi", known.phi);
  add(R"("correlation": "all")", "rho", known.rho);
  if (known.has_capacity)
    parameters += R"(, "K": {"by": "population", "prior": "lognormal", "meanlog": 4.8, "sdlog": 0.3})";
  Project project = project_of(
      csv,
      fmt::format(
          R"("growth": "{}", "observation": {{"error": "lognormal_median"}}, "process": {{{}}}, "parameters": {{{}}})",
          known.has_capacity ? "gompertz" : "exponential", process, parameters));
  project.sampler.target_ess = 3000;
  project.checks.hindcast_years = 0;
  project.projection = {.years = years_ahead};
  return project;
}

/// Each log size as a constant plus multiples of independent standard normals, straight from the equations.
JointNormal log_sizes_of(const KnownModel& known) {
  using Linear = std::valarray<double>;
  const std::size_t terms = 1 + all_years * (2 + 4 * known.populations);
  std::size_t used = 0;
  const auto term = [&](std::size_t index) {
    Linear unit(0.0, terms);
    unit[index] = 1;
    return unit;
  };
  const auto score = [&] { return term(++used); };
  std::vector<Linear> shared(all_years);
  for (Linear& year : shared) year = score();
  std::vector<Linear> sizes;
  for (std::size_t p = 0; p < known.populations; ++p) {
    Linear size = 4.5 * term(0) + 0.5 * score();
    Linear capacity = 4.8 * term(0) + 0.3 * score();
    Linear trend = known.sigma_trend * score();
    Linear error = process_sd * score();
    for (const Linear& year : shared) {
      sizes.push_back(size);
      error = known.phi * error + process_sd * sqrt(1 - square(known.phi)) *
                                      (sqrt(known.rho) * year + sqrt(1 - known.rho) * score());
      size += error + (known.has_capacity ? Linear(KnownModel::pull * (capacity - size))
                                          : Linear(KnownModel::drift * term(0) + trend));
      capacity += trend + known.sigma_capacity * score();
      trend = KnownModel::phi_trend * trend +
              known.sigma_trend * sqrt(1 - square(KnownModel::phi_trend)) * score();
    }
  }
  JointNormal joint{{}, Matrix(sizes.size(), sizes.size())};
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    joint.means.push_back(sizes[i][0]);
    for (std::size_t j = 0; j < sizes.size(); ++j)
      joint.covariance(i, j) = Linear(sizes[i] * sizes[j]).sum() - sizes[i][0] * sizes[j][0];
  }
  return joint;
}

void check_band(const Band& found, const JointNormal& joint, std::size_t k) {
  const double sd = sqrt(joint.covariance(k, k));
  CHECK(log(found.q50) == near(joint.means[k], 0.09 * sd));
  CHECK(log(found.q97_5 / found.q2_5) / (2 * 1.96) == about(sd, 0.06));
}

}  // namespace

TEST_CASE("dependent errors give the evidence, states and forecasts of the whole normal distribution",
          "[analysis][dependence]") {
  const KnownModel known =
      GENERATE(KnownModel{.name = "plain"}, KnownModel{.name = "autocorrelated", .phi = 0.6},
               KnownModel{.name = "changing trend", .sigma_trend = 0.1},
               KnownModel{.name = "wandering capacity", .has_capacity = true, .sigma_capacity = 0.2},
               KnownModel{.name = "shared years", .rho = 0.7, .populations = 3},
               KnownModel{"all of them", true, 0.1, 0.05, -0.4, 0.5, 2});
  const bool is_filtered = GENERATE(true, false);
  CAPTURE(known.name, is_filtered);
  JointNormal joint = log_sizes_of(known);
  double evidence = 0;
  for (std::size_t p = 0; p < known.populations; ++p) {
    for (std::size_t t = 0; t < counted_years; ++t) {
      if (t != 3)
        evidence += joint.observe(p * all_years + t, log_count(p, t), square(counting_sd)) - log_count(p, t);
    }
  }

  const Results results = results_of(project_for(known, is_filtered));
  const Fit& fit = *results.fits[0].fit;
  REQUIRE(fit.verdict.trusted);
  CHECK(dynamic_cast<const abundance::AbundanceModel&>(*fit.model).layout().kalman.has_value() ==
        is_filtered);
  CHECK(fit.criteria.evidence.value == near(evidence, is_filtered ? 0.01 : 0.15));
  const Assessment& own = known.populations > 1 ? results.assessments[0].part("s0") : results.assessments[0];
  for (const std::size_t t : {std::size_t{0}, std::size_t{3}, counted_years - 1})
    check_band(own.states[t], joint, t);
  const std::vector<Band>& future = own.scenarios[0].projection.bands;
  check_band(future[1], joint, counted_years);
  check_band(future.back(), joint, all_years - 1);
}

TEST_CASE("years that are shared widen the forecast of the total as the correlation says",
          "[analysis][dependence]") {
  const double rho = GENERATE(0.1, 0.9);
  const KnownModel known{.rho = rho, .populations = 3};
  JointNormal joint = log_sizes_of(known);
  for (std::size_t k = 0; k < joint.means.size(); ++k) {
    const std::size_t t = k % all_years;
    if (t < counted_years && t != 3) joint.observe(k, log_count(k / all_years, t), square(counting_sd));
  }
  // The mean and variance of a sum of lognormals, and the lognormal that has them (Fenton 1960).
  const auto mean_of = [&](std::size_t k) { return exp(joint.means[k] + joint.covariance(k, k) / 2); };
  double mean = 0;
  double variance = 0;
  for (std::size_t i = all_years - 1; i < joint.means.size(); i += all_years) {
    mean += mean_of(i);
    for (std::size_t j = all_years - 1; j < joint.means.size(); j += all_years)
      variance += mean_of(i) * mean_of(j) * std::expm1(joint.covariance(i, j));
  }
  const Band total = results_of(project_for(known, true)).assessments[0].scenarios[0].projection.bands.back();
  CHECK(total.mean == about(mean, 0.02));
  CHECK(log(total.q97_5 / total.q2_5) / (2 * 1.96) == about(sqrt(std::log1p(variance / square(mean))), 0.06));
}

TEST_CASE("so many populations share years that the factors are sampled, with the same evidence",
          "[analysis][dependence]") {
  const KnownModel known{.rho = 0.6, .populations = 22};
  JointNormal joint = log_sizes_of(known);
  double evidence = 0;
  for (std::size_t k = 0; k < joint.means.size(); ++k) {
    const std::size_t t = k % all_years;
    const double count = log_count(k / all_years, t);
    if (t < counted_years && t != 3) evidence += joint.observe(k, count, square(counting_sd)) - count;
  }
  Project project = project_for(known, true);
  project.sampler.target_ess = 1000;
  const NamedFit named = fit_of(project);
  CHECK(dynamic_cast<const abundance::AbundanceModel&>(*named.fit->model)
            .layout()
            .kalman.value()
            .has_latent_factors);
  CHECK(named.fit->criteria.evidence.value == near(evidence, 0.1));
}

TEST_CASE("options of dependence are saved, and refused where they cannot apply", "[analysis][dependence]") {
  const auto with = [](std::string_view process, std::string_view observation = R"({"error": "lognormal"})") {
    return project_of(
        three_sites_csv,
        fmt::format(R"("growth": "gompertz", "observation": {}, "process": {{{}}})", observation, process));
  };
  for (const std::string_view correlation : {R"("all")", R"({"within": "coast"})", R"({"factors": 1})"}) {
    const Project project = with(fmt::format(
        R"("error": "lognormal", "autocorrelated": true, "wandering_capacity": true, "changing_trend": true, "correlation": {})",
        correlation));
    CHECK(model_of(project) != nullptr);
    CHECK(parse_work(project_text(project), "", {}).project.models == project.models);
  }
  CHECK_THAT(messages_of(with(R"("error": "gamma", "autocorrelated": true)")),
             says("process.error") && says("lognormal"));
  CHECK_THAT(messages_of(with(R"("error": "lognormal", "changing_trend": true, "catastrophes": true)")),
             says("process.catastrophes"));
  CHECK_THAT(messages_of(with(R"("error": "lognormal", "changing_trend": true)", "null")),
             says("needs an observation error"));
  CHECK_THAT(messages_of(with(R"("error": "lognormal", "correlation": {"factors": 2})")),
             says("from 1 to 1"));
  CHECK_THAT(messages_of(with(R"("error": "lognormal", "correlation": {"within": "shore"})")),
             says("correlation.within"));
}

}  // namespace rookery::testing
