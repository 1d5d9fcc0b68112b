#include "inference/saved_work.hpp"
#include "studies/lab/more_years.hpp"
#include "studies/lab/survey_design.hpp"
#include "support/testing.hpp"

namespace rookery::testing {
namespace {

Project example_project(const std::string& name) {
  return load_work(source_path("examples/" + name + ".rookery"), SavedResults::skip).project;
}

double number_in(const Table& table, std::size_t row, std::string_view column) {
  return parse_number(table.cell(row, table.index_of(column).value())).value_or(no_value);
}

ModelSpec steady_model() {
  return project_of(sample_csv, R"("growth": "exponential", "observation": {"error": "lognormal_median"},
      "parameters": {"r": {"prior": "normal", "mean": 0, "sd": 10}, "sigma_obs": {"fixed": 0.2},
                     "N0": {"prior": "lognormal", "meanlog": 5, "sdlog": 10}})")
      .models.front();
}

StudySummary summary_of_study(const Study& study) {
  const auto plan = std::make_shared<StudyPlan>(study);
  plan->prepare({});
  StudySummary summary(plan);
  for (std::size_t number = 0; number < plan->size(); ++number)
    summary.add(number, run_trial(*plan, number, {}).value());
  return summary;
}

}  // namespace

TEST_CASE("simulated counts have the errors that were asked for", "[analysis]") {
  const ModelSpec model = project_of(sample_csv, R"("growth": "exponential",
      "observation": {"error": "lognormal_median"}, "process": {"error": "lognormal_median"})")
                              .models.front();
  Random random(1);
  const Simulation made =
      simulate(yearly_design(4000, 1),
               {model, {{"r", 0.004}, {"N0", 500}, {"sigma_proc", 0.05}, {"sigma_obs", 0.3}}}, random);
  const std::vector<double>& sizes = made.truth.populations.front().sizes;
  std::vector<double> steps;
  std::vector<double> errors;
  for (std::size_t t = 1; t < sizes.size(); ++t) {
    steps.push_back(log(sizes[t] / sizes[t - 1]));
    errors.push_back(log(number_in(made.data.table, t, "count") / sizes[t]));
  }
  CHECK(sizes.front() == 500);
  CHECK(mean(steps) == Approx(0.004).margin(4 * 0.05 / sqrt(4000)));
  CHECK(standard_deviation(steps) == Approx(0.05).epsilon(0.045));
  CHECK(mean(errors) == Approx(0).margin(4 * 0.3 / sqrt(4000)));
  CHECK(standard_deviation(errors) == Approx(0.3).epsilon(0.045));
}

TEST_CASE("every family makes data from which its own fit finds the truth", "[analysis]") {
  const std::string name = GENERATE("seals", "islands", "haulouts", "geese", "trout", "owls", "salmon");
  CAPTURE(name);
  Project project = example_project(name);
  project.sampler.target_ess = 100;
  project.models.resize(1);
  const ModelSpec& spec = project.models.front();
  const Recipe recipe{spec, {}, posterior_to_draw_on(project, spec, "model", {})};
  Random random(5);
  const DataSpec design = design_from(project.data, {});
  const Simulation made = simulate(design, recipe, random);
  CHECK(made.data.table != design.table);
  for (std::size_t i = 0; i < design.tables.size(); ++i)
    CHECK(made.data.tables[i].table != design.tables[i].table);
  const std::shared_ptr<const Fit> fit =
      posterior_to_draw_on(exercise_from(project, made), spec, "model", {});
  for (const ParameterSummary& estimate : fit->summary) {
    CAPTURE(estimate.name);
    CHECK(abs(estimate.band.mean - find_named(made.truth.parameters, estimate.name)->value) <
          4.5 * estimate.sd);
  }
}

TEST_CASE("a simulated m-array has the cell probabilities of Cormack, Jolly and Seber", "[analysis]") {
  Project project = project_of(counts_csv({50, 52, 51, 55}),
                               R"("stages": [{"name": "young"}, {"name": "old", "adult": true}],
      "observation": {"error": "lognormal"}, "rates": {"survival": {"by": "shared"}, "recapture": {"by": "shared"}},
      "sources": [{"name": "rings", "kind": "m_array", "table": "rings"}])",
                               "stage");
  add_table(project, "rings",
            "release,released,r2002,r2003,r2004\n2001,40000,1,1,1\n2002,10,0,1,1\n2003,10,0,0,1\n");
  Random random(6);
  const Table rings = simulate(design_from(project.data, {}),
                               {project.models.front(), {{"survival", 0.8}, {"recapture", 0.4}}}, random)
                          .data.tables.front()
                          .table;
  double chance = 0.8 * 0.4;
  for (const char* column : {"r2002", "r2003", "r2004"}) {
    CHECK(number_in(rings, 0, column) == Approx(40000 * chance).margin(4 * sqrt(40000 * chance)));
    chance *= 0.6 * 0.8;
  }
}

TEST_CASE("a design is cut, or drawn out by repeating the last survey", "[analysis]") {
  const DataSpec data = project_of("year,count,harvest\n2001,10,1\n2002,,2\n2003,12,3\n2005,14,4\n",
                                   R"("growth": "exponential")")
                            .data;
  CHECK(*design_from(data, 3).table.columns[0].cells == Cells{"2001", "2002", "2003"});
  CHECK(*design_from(data, 7).table.columns[0].cells ==
        Cells{"2001", "2002", "2003", "2005", "2006", "2007"});
  CHECK(design_from(data, 7).table.columns[2].cells->back() == "4");
  CHECK(design_from(data, 7, true).table.columns[2].cells->back() == "0");
  CHECK_THROWS_WITH(design_from(data, 2), Catch::Matchers::ContainsSubstring("length: must be from 3"));
}

TEST_CASE("a study's power, false detections, bias and coverage are those of a z test", "[analysis]") {
  const ModelSpec model = steady_model();
  const StudySummary summary = summary_of_study(
      {.generators = {{.model = model, .values = {{"r", {-0.04, 0}}, {"N0", {150}}}}},
       .lengths = {10},
       .models = {model},
       .questions = {{.name = "decline", .model = "m", .parameter = "r", .below = 0.0, .probability = 0.9}},
       .replicates = 150,
       .sampler = {.target_ess = 100}});
  const double slope_error = 0.2 / sqrt(82.5);
  const auto check_rate = [&](const char* kind, double expected) {
    const ResultTable row = summary.detections().where("setting", "all").where("kind", kind);
    const double error = sqrt(expected * (1 - expected) / 150);
    CHECK(row.number(0, "data_sets") == 150);
    CHECK(row.number(0, "rate") == Approx(expected).margin(3.5 * error));
    CHECK(row.number(0, "rate_se") == Approx(error).epsilon(0.4));
  };
  check_rate("power", normal_cdf(0.04 / slope_error - normal_quantile(0.9)));
  check_rate("false detection", 0.1);
  const ResultTable rate = summary.estimates().where("setting", "all").where("parameter", "r");
  CHECK(rate.number(0, "bias") == Approx(0).margin(3.5 * slope_error / sqrt(300)));
  CHECK(rate.number(0, "bias_se") == Approx(slope_error / sqrt(300)).epsilon(0.15));
  CHECK(rate.number(0, "variance") == Approx(square(slope_error)).epsilon(0.03));
  CHECK(rate.number(0, "coverage_95") == Approx(0.95).margin(0.045));
  CHECK(rate.number(0, "coverage_50") == Approx(0.5).margin(0.1));
}

TEST_CASE("continued counts keep the old ones, and go on from their posterior", "[analysis]") {
  Project project = project_of(counts_csv({100, 104, 91, 96, 85, 92}),
                               R"("growth": "logistic", "observation": {"error": "lognormal"})");
  StudyPlan plan(more_years_study(project, project.models.front()));
  plan.prepare({});
  const Simulation last = plan.data_set(plan.size() - 1);
  REQUIRE(last.data.table.rows() == 36);
  CHECK(last.data.table.with_rows({0, 1, 2, 3, 4, 5}) == project.data.table);
  const std::vector<double>& sizes = last.truth.populations.front().sizes;
  CHECK(log(sizes.back() / sizes.front()) / 35 == Approx(find_named(last.truth.parameters, "r")->value));
  CHECK(number_in(last.data.table, 35, "count") != 92);
}

TEST_CASE("the standard error of a rate allows for steps of one data set going together", "[analysis]") {
  Average together;
  for (int i = 0; i < 100; ++i) together.add(i % 2 == 0 ? 10 : 0, 10);
  CHECK(together.error_of_rate() == Approx(0.5 / sqrt(99)));
  Average always;
  for (int i = 0; i < 10; ++i) always.add(1);
  CHECK(always.error_of_rate() > 0.05);
}

TEST_CASE("a simulated composition has the shares of the classes", "[analysis]") {
  Project project = project_of(counts_csv({100, 100, 100}),
                               R"("stages": [{"name": "young"}, {"name": "old", "adult": true}],
      "observation": {"error": "lognormal"}, "sources": [{"name": "flocks", "kind": "composition", "table": "flocks"}],
      "parameters": {"survival[young]": {"fixed": 0.4}, "survival[old]": {"fixed": 0.8}, "fecundity[old]": {"fixed": 0.5}})",
                               "stage");
  add_table(project, "flocks", "year,young,old\n2002,45000,45000\n");
  Random random(3);
  const Table flocks = simulate(project.data, {project.models[0]}, random).data.tables.at(0).table;
  const double young = std::stod(flocks.cell(0, 1));
  CHECK(young + std::stod(flocks.cell(0, 2)) == 90'000);
  // Lambda is 1, and there is half a young for each adult.
  CHECK(young == near(30'000, 4 * sqrt(90'000 * 2.0 / 9)));
}

TEST_CASE("the papers' studies are sound, and are written back as they were read", "[analysis]") {
  const std::string name = GENERATE("ward_criteria", "ward_catastrophes", "sugeno_rates", "sugeno_allee");
  const Study study = load_study(source_path("examples/studies/" + name + ".study"));
  CHECK(parse_study(study_text(study), name, {}) == study);
  CHECK_NOTHROW(StudyPlan(study).prepare({}));
}

}  // namespace rookery::testing
