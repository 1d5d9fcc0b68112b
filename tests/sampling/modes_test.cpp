#include "calibration/multimodal.hpp"
#include "inference/corrections.hpp"
#include "inference/hindcast.hpp"
#include "sampling/mode_search.hpp"
#include "sampling/ridge.hpp"
#include "support/testing.hpp"

namespace rookery::testing {
namespace {

/// A density that is its own prior, with its gradient by central differences.
class PlainTarget final : public Target {
 public:
  PlainTarget(std::size_t size, std::function<double(Values)> log_density, double prior_sd = 3)
      : log_density_(std::move(log_density)), prior_sd_(prior_sd), start_(1, size) {}

  [[nodiscard]] Coordinates coordinates() const override { return {0, start_.columns()}; }
  [[nodiscard]] std::size_t parameter_count() const override { return start_.columns(); }
  [[nodiscard]] std::size_t state_count() const override { return 1; }
  [[nodiscard]] const Matrix& starting_points() const override { return start_; }
  [[nodiscard]] std::unique_ptr<Evaluator> evaluator() const override {
    return std::make_unique<Workspace>(*this);
  }
  void draw_from_base(Random& random, std::span<double> point) const override {
    for (double& x : point) x = prior_sd_ * random.normal();
  }

 private:
  class Workspace final : public PointEvaluator {
   public:
    explicit Workspace(const PlainTarget& target) : target_(target) {}
    Density density(Values x) override {
      double base = 0;
      for (const double one : x) base -= 0.5 * square(one / target_.prior_sd_);
      return {base, target_.log_density_(x)};
    }
    Density gradient_at(Values x, std::span<double> derivatives) override {
      return gradient_by_differences(x, derivatives);
    }
    void outputs(Values x, std::span<double> parameters, std::span<double> states) override {
      std::ranges::copy(x, parameters.begin());
      states[0] = x[0];
    }

   private:
    const PlainTarget& target_;
  };

  std::function<double(Values)> log_density_;
  double prior_sd_;
  Matrix start_;
};

double log_normal_at(double x, double centre, double sd) {
  return -0.5 * square((x - centre) / sd) - log(sd);
}

/// In every coordinate, a quarter of the mass lies about −2 and the rest, more narrowly, about 2.
double two_clouds(Values x) {
  std::array logs{log(0.25), log(0.75)};
  for (const double one : x)
    logs = {logs[0] + log_normal_at(one, -2, 0.3), logs[1] + log_normal_at(one, 2, 0.27)};
  return log_add(logs[0], logs[1]);
}

Matrix draws_of_two_clouds(std::size_t size, double share_below) {
  Random random(1);
  Matrix draws(400, size);
  for (std::size_t i = 0; i < draws.rows(); ++i) {
    const bool is_below = static_cast<double>(i) < 400 * share_below;
    for (double& x : draws.row(i)) x = is_below ? -2 + 0.3 * random.normal() : 2 + 0.27 * random.normal();
  }
  return draws;
}

double banana(Values x) {
  return log_normal_at(x[0], 0, 1) + log_normal_at(x[1], 0, 1) +
         log_normal_at(x[2], x[0] + x[1] + 0.3 * square(x[0]), 0.005);
}

const Deadline no_deadline({}, infinity);

}  // namespace

TEST_CASE("ascents reach the top of Rosenbrock's valley, whatever shares their lanes", "[sampling]") {
  const PlainTarget target(2, [](Values x) { return -square(1 - x[0]) - 100 * square(x[1] - square(x[0])); });
  Random random(1);
  std::vector<Ascent> ascents(7);
  for (Ascent& ascent : ascents) ascent.walker.position = {2 * random.normal(), 2 * random.normal()};
  ascents.back().held = {0};
  const double held = ascents.back().walker.position[0];
  std::vector<Ascent> alone{ascents[5]};
  ascend(target, ascents, {500, 1e-9}, 2, no_deadline);
  ascend(target, alone, {500, 1e-9}, 1, no_deadline);
  for (const Ascent& ascent : std::span(ascents).first(6)) CHECK(ascent.walker.position[0] == near(1, 0.01));
  CHECK(alone.front().walker.position == ascents[5].walker.position);
  CHECK(ascents.back().walker.position[0] == held);
  CHECK(ascents.back().walker.position[1] == near(square(held), 1e-3));
}

TEST_CASE("the blocks of a model of several sites are its sites", "[sampling]") {
  const auto model =
      model_of(project_of(three_sites_csv, R"("growth": "ricker", "observation": {"error": "lognormal"},
      "process": {"error": "lognormal"}, "parameters": {"K": {"by": "population"}, "r": {"by": "population"}})"));
  std::vector<double> point(model->coordinates().dimension());
  Random random(1);
  for (std::size_t i = 0; i < point.size(); ++i)
    point[i] = model->starting_points()(0, i) + 0.1 * random.normal();
  const std::vector<Block> blocks = independent_blocks(*model, point);
  REQUIRE(blocks.size() == 3);
  // Each has an r and a K, and most of its eight states. A last state's score depends on nothing.
  for (const Block& block : blocks) {
    CHECK(std::ranges::count_if(block, [&](std::size_t i) { return i < model->coordinates().parameters; }) ==
          2);
    CHECK(block.size() >= 9);
  }
  CHECK(independent_blocks(PlainTarget(6, [](Values x) { return -square(sum(x)); }), std::vector(6, 0.1))
            .empty());
}

TEST_CASE("modes among many parameters get their right shares", "[sampling]") {
  const PlainTarget target(14, two_clouds);
  const Sample sample = sample_posterior(target, {.target_ess = 800}, {});
  CHECK(sample.pilot == Pilot::nuts_warm_up);
  CHECK(sample.report.ending == Ending::converged);
  CHECK(sample.report.modes == 2U);
  CHECK(share(sample.trace.parameters.column(0), [](double x) { return x < 0; }) == near(0.25, 0.05));
}

TEST_CASE("the flow between modes shows the share that draws lack, and nothing if they lack none",
          "[sampling]") {
  const PlainTarget target(5, two_clouds);
  ModeSearch search(target, 1, 1, no_deadline);
  search.search();
  const Modes modes = search.modes();
  REQUIRE(modes.count() == 2);
  CHECK(modes.whole.modes[1].log_weight == near(log(1.0 / 3), 0.05));
  const auto missed = [&](double share_below) {
    return modes.missed_share(target, draws_of_two_clouds(5, share_below), no_deadline);
  };
  CHECK(missed(0.25) == 0);
  CHECK(missed(0) == near(0.25, 0.02));
  CHECK(missed(1) == near(0.5, 0.02));  // it is a lower bound, which cannot pass a half
}

TEST_CASE("the neck of a funnel is not taken for a mode, however high its density", "[sampling]") {
  // Beside the one mode, a millionth of the mass lies in a funnel whose density grows without bound.
  const PlainTarget target(8, [](Values x) {
    double bulk = 0;
    double funnel = log(1e-6) + log_normal_at(x[0], 0, 3);
    for (const double one : x) bulk += log_normal_at(one, 1, 1);
    for (const double one : x.subspan(1)) funnel += log_normal_at(one, -1, exp(x[0]));
    return log_add(bulk, funnel);
  });
  ModeSearch search(target, GENERATE(1U, 2U, 3U), 1, no_deadline);
  search.search();
  const Modes modes = search.modes();
  REQUIRE(modes.count() > 0);
  CHECK(modes.whole.modes.front().shape.centre()[0] == near(1, 0.1));
}

TEST_CASE("a fit whose draws lack a mode is not trusted, and says so", "[sampling]") {
  Fit fit =
      *fit_of(project_of(sample_csv, R"("growth": "logistic", "observation": {"error": "lognormal"})")).fit;
  REQUIRE(fit.verdict.trusted);
  fit.draws.report.missed_share = 0.2;
  derive_results(fit, Depth::draws_only, {});
  CHECK_FALSE(fit.verdict.trusted);
  CHECK_THAT(fit.verdict.reason, says("another explanation") && says("20%"));
}

TEST_CASE("multimodal problems of many sites agree with quadrature", "[sampling]") {
  const auto kind = GENERATE(from_range(names_of(Multimodality{})));
  CAPTURE(kind.name);
  const MultimodalProblem problem =
      multimodal_problem(kind.value, kind.value == Multimodality::change_points ? 3 : 11, 100);
  const auto model = model_of(problem.project);
  const Fit fit = fit_model(inputs_for(problem.project, *model), model, Depth::weighed, {});
  CHECK(std::ranges::any_of(problem.marginals, &ExactMarginal::has_several_modes));
  CHECK(fit.verdict.trusted);
  CHECK(problem.greatest_gap(fit) < 0.08);
  CHECK(fit.criteria.evidence.value == near(problem.log_evidence, 0.5));
}

TEST_CASE("the far end of a curved ridge is not lost", "[sampling]") {
  MultimodalProblem problem = multimodal_problem(Multimodality::allee, 2, 5);
  for (std::uint64_t seed = 1; seed <= 8; ++seed) {
    CAPTURE(problem.project.sampler.seed = seed);
    CHECK(problem.greatest_gap(*fit_of(problem.project).fit) < 0.08);
  }
}

TEST_CASE("the search for modes gives the same draws on any number of threads", "[sampling]") {
  Project project = multimodal_problem(Multimodality::late_starts, 11, 100).project;
  project.sampler.draws = 20;
  const auto model = model_of(project);
  CHECK(sample_posterior(*model, project.sampler, {1}).trace.parameters ==
        sample_posterior(*model, project.sampler, {3}).trace.parameters);
}

TEST_CASE("a saved fit that was made without a search is not trusted if the model has several modes",
          "[sampling]") {
  const bool is_multimodal = GENERATE(false, true);
  Fit fit =
      *fit_of(is_multimodal ? multimodal_problem(Multimodality::late_starts, 2, 100).project
                            : project_of(sample_csv,
                                         R"("growth": "exponential", "observation": {"error": "lognormal"})"))
           .fit;
  apply_corrections(fit);
  REQUIRE(fit.verdict.trusted);
  fit.made_by = "1.0.0";
  fit.draws.report.modes.reset();
  apply_corrections(fit);
  CHECK(fit.superseded == is_multimodal);
  CHECK(fit.verdict.trusted == !is_multimodal);
}

TEST_CASE("coordinates along a ridge keep the density, and can be undone", "[sampling]") {
  const PlainTarget target(3, banana);
  Random random(1);
  Matrix draws(0, 3);
  while (draws.rows() < 300) {
    const std::array x{random.normal(), random.normal(), 0.005 * random.normal()};
    draws.add_row(std::array{x[0], x[1], x[2] + x[0] + x[1] + 0.3 * square(x[0])});
  }
  const RidgeFollower ridge(target, draws);
  CHECK(ridge.is_curved());
  for (std::size_t i = 0; i < 20; ++i) {
    std::vector<double> point(draws.row(i).begin(), draws.row(i).end());
    ridge.from_inner(point);
    CHECK(std::ranges::max(mapped(point, [](double x) { return abs(x); })) < 6);
    const double outer = ridge.evaluator()->density(point).total;
    const double log_jacobian = ridge.to_inner(point);
    CHECK(outer == near(banana(point) + log_jacobian, 1e-6));
    for (std::size_t j = 0; j < 3; ++j) CHECK(point[j] == near(draws(i, j), 1e-6));
  }
}

TEST_CASE("a thin, curved ridge has its exact moments and evidence", "[sampling]") {
  const PlainTarget target(3, banana);
  const Sample sample = sample_posterior(target, {.target_ess = 3000}, {});
  REQUIRE_THAT(sample.report.reason, says("ridge"));
  CHECK(variance(sample.trace.parameters.column(0)) == near(1, 0.1));
  CHECK(mean(sample.trace.parameters.column(2)) == near(0.3, 0.1));
  CHECK(bridge_evidence(*sample.sampled, sample, 1, {}).value == near(3 * log_sqrt_two_pi, 0.05));
}

TEST_CASE("split steps reach the neck of Neal's funnel", "[sampling]") {
  const PlainTarget target(3, [](Values x) {
    return log_normal_at(x[0], 0, 1.2) + log_normal_at(x[1], 0, exp(x[0])) +
           log_normal_at(x[2], 0, exp(x[0]));
  });
  const Sample sample = sample_posterior(target, {.method = Method::hamiltonian, .draws = 8000}, {});
  CHECK(sample.report.divergent_share() < 0.002);
  const std::vector<double> log_spreads = sample.trace.parameters.column(0);
  CHECK(mean(log_spreads) == near(0, 0.12));
  CHECK(share(log_spreads, [](double x) { return x < -2.4; }) == near(normal_cdf(-2), 0.01));
}

TEST_CASE("a time limit also ends the evidence, the checks and the hindcasts", "[sampling]") {
  Project project = project_of(sample_csv, R"("growth": "logistic", "observation": {"error": "lognormal"})");
  Fit spent = *fit_of(project).fit;
  spent.inputs.sampler.time_limit = spent.seconds;
  const Hindcast none = hindcast(spent, {3, true}, {}).value();
  CHECK(std::ranges::none_of(none.peels, &Peel::converged));
  CHECK(std::isnan(none.score.value().log_density));

  project.sampler.time_limit = 1e-9;
  const NamedFit cut = fit_of(project);
  CHECK(std::isnan(cut.fit->criteria.evidence.value));
  CHECK_FALSE(cut.fit->checks);
}

TEST_CASE("years of catch before the first count leave the states easy to redraw", "[sampling]") {
  std::string csv = "year,catch,index\n";
  Random random(1);
  double size = 1000;
  for (int t = 0; t < 30; ++t) {
    const double take = t < 14 ? 10.0 * (t + 1) : 60;
    csv += fmt::format("{},{},{}\n", 1991 + t, take,
                       t < 14 ? "" : fmt::format("{}", size / 500 * exp(0.08 * random.normal())));
    size += 0.35 * size * (1 - size / 1000) - take;
  }
  const NamedFit named =
      fit_of(project_of(csv, R"("growth": "logistic", "observation": {"error": "lognormal"},
      "process": {"error": "lognormal"}, "parameters": {"q": {}, "depletion": {"prior": "lognormal", "meanlog": 0, "sdlog": 0.2}})"));
  CHECK(named.fit->verdict.trusted);
  CHECK(named.fit->draws.report.proposals == "mixture independence");
  CHECK(
      Interval{summary_of(*named.fit, "K").band.q2_5, summary_of(*named.fit, "K").band.q97_5}.contains(1000));
}

}  // namespace rookery::testing
