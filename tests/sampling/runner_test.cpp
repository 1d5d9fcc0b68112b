#include "support/testing.hpp"

namespace rookery::testing {
namespace {

/// Two parameters with a normal(0, 10) prior, and any log likelihood.
class ToyTarget final : public Target {
 public:
  explicit ToyTarget(double (*log_likelihood)(Values)) : log_likelihood_(log_likelihood) {}

  [[nodiscard]] Coordinates coordinates() const override { return {0, 2}; }
  [[nodiscard]] std::size_t parameter_count() const override { return 2; }
  [[nodiscard]] std::size_t state_count() const override { return 1; }
  [[nodiscard]] const Matrix& starting_points() const override { return start_; }
  [[nodiscard]] std::unique_ptr<Evaluator> evaluator() const override {
    return std::make_unique<Workspace>(log_likelihood_);
  }
  void draw_from_base(Random& random, std::span<double> point) const override {
    for (double& x : point) x = 10 * random.normal();
  }

 private:
  class Workspace final : public PointEvaluator {
   public:
    explicit Workspace(double (*log_likelihood)(Values)) : log_likelihood_(log_likelihood) {}
    Density density(Values x) override {
      const double prior = -(square(x[0]) + square(x[1])) / 200 - 2 * (log(10) + log_sqrt_two_pi);
      return {prior, prior + log_likelihood_(x)};
    }
    Density gradient_at(Values x, std::span<double> derivatives) override {
      return gradient_by_differences(x, derivatives);
    }
    void outputs(Values x, std::span<double> parameters, std::span<double> states) override {
      std::ranges::copy(x, parameters.begin());
      states[0] = x[0];
    }

   private:
    double (*log_likelihood_)(Values);
  };

  double (*log_likelihood_)(Values);
  Matrix start_{1, 2, 5};
};

double log_bump(Values x, double centre, double sd) {
  return -(square(x[0] - centre) + square(x[1] - centre)) / (2 * square(sd)) - 2 * log(sd);
}

const std::string state_space =
    R"("growth": "ricker", "observation": {"error": "lognormal"}, "process": {"error": "lognormal"})";

}  // namespace

TEST_CASE("separate modes get their right shares", "[sampling]") {
  const ToyTarget target(
      [](Values x) { return log_add(log_bump(x, -8, 0.3), log(3) + log_bump(x, 8, 0.3)); });
  const Sample sample = sample_posterior(target, {.target_ess = 4000}, {});
  CHECK(sample.report.ending == Ending::converged);
  CHECK(share(sample.trace.parameters.column(0), [](double x) { return x > 0; }) == near(0.75, 0.03));
}

TEST_CASE("a narrow mode that tempering would pass by is found by optimising from the data", "[sampling]") {
  const ToyTarget target(
      [](Values x) { return log_add(log_bump(x, -5, 1), log(9) + log_bump(x, 5.01, 0.002)); });
  const Sample sample = sample_posterior(target, {.target_ess = 4000}, {});
  CHECK(share(sample.trace.parameters.column(0), [](double x) { return x > 4; }) == near(0.9, 0.03));
}

TEST_CASE("every method reaches the closed-form posterior and evidence of a conjugate model", "[sampling]") {
  // Log growth is normal with a known SD of 0.2; a gap of two years has twice the variance.
  Project project = project_of(counts_csv({100, 112, 118, no_value, 150, 149, 171}),
                               R"("growth": "exponential", "process": {"error": "lognormal_median"},
      "parameters": {"r": {"prior": "normal", "mean": 0, "sd": 0.1}, "sigma_proc": {"fixed": 0.2}})");
  project.sampler.method = GENERATE(Method::automatic, Method::random_walk, Method::hamiltonian);
  project.sampler.target_ess = 4000;
  const double precision = 100 + 6 / 0.04;
  const double centre = log(1.71) / 0.04 / precision;
  double evidence = 0.5 * log(100 / precision) + 0.5 * precision * square(centre);
  for (const auto& [from, to, years] :
       {std::array{100.0, 112.0, 1.0}, {112, 118, 1}, {118, 150, 2}, {150, 149, 1}, {149, 171, 1}}) {
    evidence +=
        -0.5 * square(log(to / from)) / (0.04 * years) - 0.5 * log(0.04 * years) - log_sqrt_two_pi - log(to);
  }
  const NamedFit named = fit_of(project);
  const ParameterSummary& r = summary_of(*named.fit, "r");
  CHECK(named.fit->verdict.trusted);
  CHECK(r.band.mean == near(centre, 4 * r.mcse));
  CHECK(r.sd == about(1 / sqrt(precision), 0.045));
  CHECK(named.fit->criteria.evidence.value == near(evidence, 0.02));
  CHECK(named.fit->criteria.gelfand_dey.value == near(evidence, 0.15));
}

TEST_CASE(
    "Hamiltonian proposals agree with the automatic ones on a nonlinear state-space model with a change "
    "point",
    "[sampling]") {
  Project project = project_of(sample_csv, state_space + R"(, "change_points": [["K"]])");
  project.sampler.target_ess = 400;
  const NamedFit automatic = fit_of(project);
  project.sampler.method = Method::hamiltonian;
  const NamedFit hamiltonian = fit_of(project);
  CHECK_THAT(hamiltonian.fit->draws.report.proposals, says("Hamiltonian"));
  for (const ParameterSummary& one : automatic.fit->summary) {
    const ParameterSummary& other = summary_of(*hamiltonian.fit, one.name);
    CAPTURE(one.name);
    CHECK(one.band.mean == near(other.band.mean, 4 * std::hypot(one.mcse, other.mcse)));
  }
}

TEST_CASE("results depend on the seed, and not on threads or on being watched", "[sampling]") {
  const std::string filtered =
      R"("growth": "ricker", "observation": {"error": "gamma"}, "process": {"error": "gamma"})";
  const std::string plain = R"("growth": "ricker", "observation": {"error": "lognormal"})";
  const auto choice =
      GENERATE_COPY(std::pair(state_space, Method::automatic), std::pair(state_space, Method::hamiltonian),
                    std::pair(filtered, Method::automatic), std::pair(plain, Method::automatic),
                    std::pair(plain, Method::random_walk));
  Project project = project_of(sample_csv, choice.first);
  project.sampler.method = choice.second;
  project.sampler.target_ess = 200;
  const NamedFit alone = fit_of(project, 0, {1});
  int reports = 0;
  const NamedFit crowded = fit_of(project, 0, {5, {}, [&](const Progress& /*progress*/) { ++reports; }});
  CHECK(reports > 3);
  CHECK(alone.fit->draws.parameters == crowded.fit->draws.parameters);
  CHECK(alone.fit->draws.states == crowded.fit->draws.states);
  CHECK(alone.fit->criteria.evidence.value == crowded.fit->criteria.evidence.value);
  project.sampler.seed = 2;
  CHECK_FALSE(fit_of(project).fit->draws.parameters == alone.fit->draws.parameters);
}

TEST_CASE("the scale of the counts leaves r as it was under the default priors", "[sampling]") {
  const std::string errors =
      GENERATE(R"("observation": {"error": "lognormal"}, "process": {"error": "lognormal"})",
               R"("observation": {"error": "normal"})");
  const auto growth_rate = [&](double factor) {
    std::vector<double> counts{21, 30, 33, 47, 52, 58, 77, 81, 96, 84, 91, 103};
    for (double& count : counts) count *= factor;
    Project project = project_of(counts_csv(counts), R"("growth": "logistic", )" + errors);
    project.sampler.target_ess = 2000;
    const NamedFit named = fit_of(project);
    CHECK(named.fit->verdict.trusted);
    return summary_of(*named.fit, "r");
  };
  const ParameterSummary plain = growth_rate(1);
  for (const double factor : {1000.0, 1e7, 1e-5})
    CHECK(growth_rate(factor).band.mean == near(plain.band.mean, 5 * plain.mcse));
}

TEST_CASE("the manual mode runs exactly as asked, and is judged by the same rule", "[sampling]") {
  Project project = project_of(sample_csv, R"("growth": "logistic", "observation": {"error": "lognormal"})");
  project.sampler = {.method = Method::random_walk, .chains = 2, .burn_in = 300, .thin = 7, .draws = 50};
  const NamedFit named = fit_of(project);
  CHECK(named.fit->draws.size() == 100);
  const SamplerReport& report = named.fit->draws.report;
  CHECK_THAT(report.reason, says("The project chose the proposals."));
  CHECK(report ==
        SamplerReport{"random-walk", Ending::as_asked, 2, 300, 7, 700, 0, report.reason, {}, {}, 1});
  CHECK_FALSE(named.fit->verdict.trusted);
  CHECK_THAT(named.fit->verdict.remedy, says("more draws"));
}

TEST_CASE("a fit that is stopped, at any point, ends and is not trusted", "[sampling]") {
  const int reports_allowed = GENERATE(1, 2, 6);
  std::stop_source source;
  int reports = 0;
  Project project = project_of(sample_csv, state_space);
  project.sampler.target_ess = 1e6;
  const NamedFit named = fit_of(project, 0, {0, source.get_token(), [&](const Progress& /*progress*/) {
                                               if (++reports == reports_allowed) source.request_stop();
                                             }});
  CHECK(named.fit->draws.report.ending == Ending::stopped);
  CHECK_FALSE(named.fit->verdict.trusted);
  CHECK(analyse({named}, {ProjectionSettings{}, {}}, {}).assessments.size() == 1);
}

TEST_CASE("a fit that runs out of time says so", "[sampling]") {
  Project project = project_of(sample_csv, state_space);
  project.sampler.time_limit = 1e-9;
  CHECK_THAT(fit_of(project).fit->verdict.reason, says("time limit"));
}

}  // namespace rookery::testing
