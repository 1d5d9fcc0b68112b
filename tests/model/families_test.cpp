#include "model/starter.hpp"
#include "support/gradients.hpp"

namespace rookery::testing {
namespace {

std::shared_ptr<const Model> first_candidate(const Family& family) {
  Project project =
      project_of(counts_csv({100, 112, 118, 131, 150, 149, 171, 160, 182, 175}), R"("growth": "ricker")");
  Problems notes;
  project.models = {family.candidates({project.data, notes}).front()};
  return model_of(project);
}

/// A model's parameters and states at its first starting point.
struct StartingDraw {
  explicit StartingDraw(const Model& model)
      : parameters(model.parameter_count()), states(model.state_count()) {
    outputs_at(model, model.starting_points().row(0), parameters, states);
  }
  [[nodiscard]] Draw draw() const { return {parameters, states}; }

  std::vector<double> parameters;
  std::vector<double> states;
};

}  // namespace

TEST_CASE("every family of the registry is recorded, and its replay agrees with its plain formula",
          "[model]") {
  CHECK(families().size() == std::variant_size_v<FamilySpec>);
  for (const Family* family : families()) {
    CAPTURE(family->name);
    const std::shared_ptr<const Model> model = first_candidate(*family);
    CHECK(&family_of(model->options()) == family);
    CHECK_FALSE(family->in_words(model->options()).empty());
    check_gradient(*model);
    const RecordedDensity& recorded =
        model->recorded([]() -> RecordedDensity { throw std::logic_error("it was not recorded"); });
    CHECK(recorded.for_gradients.section(0).instructions.size() > model->coordinates().parameters);
  }
}

TEST_CASE("a recording holds wherever change points lie, for whole states, and under any hyperprior",
          "[model]") {
  const auto [family, options] = GENERATE(table<std::string, std::string>({
      {"abundance",
       R"("growth": "ricker", "process": {"error": "lognormal"}, "change_points": [["K", "q"], ["r", "sigma_proc"]])"},
      {"abundance", R"("growth": "gompertz", "process": {"error": "poisson"})"},
      {"abundance",
       R"("growth": "ricker", "parameters": {"r": {"by": "population", "prior": "gamma", "shape": {}, "rate": {}}})"},
      {"stage",
       R"("stages": [{"name": "a"}, {"name": "b", "adult": true}], "process": {"error": "lognormal"}, "change_points": [["survival[b]", "sigma_obs"]])"},
  }));
  CAPTURE(options);
  const std::string_view csv = options.find("population") == std::string::npos ? sample_csv : three_sites_csv;
  const auto model =
      model_of(project_of(csv, options + R"(, "observation": {"error": "lognormal"})", family));
  const auto evaluator = model->evaluator();
  Random random(3);
  Matrix points(200, model->coordinates().dimension());
  for (std::size_t i = 0; i < points.rows(); ++i) model->draw_from_base(random, points.row(i));
  std::vector<Density> replayed(points.rows());
  evaluator->densities(points, replayed);
  std::size_t possible = 0;
  for (std::size_t i = 0; i < points.rows(); ++i) {
    CHECK(replayed[i].total == about(evaluator->density(points.row(i)).total, 1e-9));
    possible += replayed[i].total == impossible ? 0U : 1U;
  }
  CHECK(possible > 50);
}

TEST_CASE("a caller can act between a simulator's steps, in every family", "[model]") {
  for (const Family* family : families()) {
    CAPTURE(family->name);
    const std::shared_ptr<const Model> model = first_candidate(*family);
    const StartingDraw start(*model);
    // The same rule, once as a scenario and once by hand.
    const PathRecord path = path_of(*model, start.draw(), {.name = "", .harvest_rate = 0.1}, {6}, {5, 0});
    PathRandom random(5, 0);
    const std::unique_ptr<Simulator> simulator = model->dynamics()->simulator(start.draw(), {});
    CHECK(simulator->size(0) == about(model->size_of(start.states, {}), 1e-12));
    std::array<double, 1> taken{};
    for (std::size_t step = 1; step <= 6; ++step) {
      random.go_to(step);
      const double asked = 0.1 * simulator->harvestable(0);
      simulator->step({std::array{asked}}, random, taken);
      CHECK(taken[0] == about(asked, 1e-12));
      CHECK(simulator->size(0) == path.sizes(0, step));
    }
    const double present = simulator->size(0);
    simulator->step({std::array{1e9}}, random, taken);
    CHECK(taken[0] < 100 * present);
    CHECK(simulator->size(0) == 0);
  }
}

TEST_CASE("the likelihood, simulated states and the simulator take the same step", "[model]") {
  const auto [family, options] = GENERATE(table<std::string, std::string>({
      {"abundance",
       R"("growth": "ricker", "lag": 3, "parameters": {"r": {"fixed": 0.4}, "K": {"fixed": 300}, "N0": {"fixed": 90}})"},
      {"stage",
       R"("stages": [{"name": "a"}, {"name": "b", "adult": true}], "lag": 2, "influences": [{"on": "fecundity", "kind": "ricker"}],
        "parameters": {"survival[a]": {"fixed": 0.5}, "survival[b]": {"fixed": 0.8}, "fecundity[b]": {"fixed": 1.5}, "K": {"fixed": 300}, "N0": {"fixed": 90}})"},
  }));
  const auto model_for_counts = [&, &family = family, &options = options](const std::vector<double>& counts) {
    return model_of(
        project_of(counts_csv(counts), options + R"(, "observation": {"error": "lognormal"})", family));
  };
  const auto shorter = model_for_counts({100, 112, 118, 131, 150});
  const auto longer = model_for_counts({100, 112, 118, 131, 150, 149, 171, 160, 182});
  const StartingDraw scored(*longer);
  std::vector<double> simulated(longer->state_count());
  Random random(1);
  longer->simulate_states(scored.parameters, random, simulated);
  const PathRecord path = path_of(*shorter, StartingDraw(*shorter).draw(), {}, {4}, {1, 0});
  for (std::size_t step = 0; step < 4; ++step) {
    CHECK(simulated[5 + step] == about(scored.states[5 + step], 1e-12));
    CHECK(path.sizes(0, step + 1) == about(scored.states[5 + step], 1e-12));
  }
}

}  // namespace rookery::testing
