#include "model/starter.hpp"
#include "support/testing.hpp"

namespace rookery::testing {
namespace {

const std::string plain_model = R"("growth": "logistic", "observation": {"error": "lognormal"})";

std::string complaints(std::string_view csv, std::string_view more = "") {
  return messages_of(project_of(csv, plain_model + std::string(more)));
}

Project starter_for(std::string_view csv) {
  Problems notes;
  return starter_project(project_of(csv, plain_model).data, notes);
}

}  // namespace

TEST_CASE("a sound project has no problems", "[model]") { CHECK(complaints(sample_csv).empty()); }

TEST_CASE("a zero under a lognormal error is named, and a count error offered", "[model]") {
  const std::string csv = counts_csv({5, 3, 0, 2, 4});
  CHECK_THAT(complaints(csv), says("line 4, column \"count\"") && says("negative_binomial"));
  CHECK_THAT(messages_of(project_of(csv, R"("growth": "ricker", "process": {"error": "poisson"})")),
             says("Add observation error"));
  const Project starter = starter_for(csv);
  CHECK(std::get<AbundanceSpec>(starter.models[0].options).observation->error == "negative_binomial");
  CHECK(fit_of(starter).fit->model->observations()[2].value == 0);
}

TEST_CASE("a negative index is refused by a lognormal error and fitted by a normal one", "[model]") {
  const std::string csv = counts_csv({1.2, 0.4, -0.3, 0.9, 1.5, 1.1});
  CHECK_THAT(complaints(csv), says("-0.3") && says("normal"));
  CHECK(fit_of(starter_for(csv)).fit->verdict.trusted);
}

TEST_CASE("data that say nothing are refused", "[model]") {
  CHECK_THAT(complaints("year,count\n2001,5\n"), says("two times or more"));
  CHECK_THAT(messages_of(starter_for(counts_csv({0, 0, 0}))), says("no count is above 0"));
}

TEST_CASE("a constant series is fitted, with a warning and no NaN", "[model]") {
  const Project project = starter_for(counts_csv(std::vector<double>(10, 40)));
  CHECK_THAT(messages_of(project), says("every count is the same"));
  const Results results = results_of(project);
  for (const Assessment& assessment : results.assessments) {
    for (const ParameterSummary& parameter : assessment.summary)
      CHECK(std::isfinite(parameter.band.mean + parameter.sd + parameter.mode));
    CHECK(assessment.scenarios[0].projection.bands.back().q50 == near(40, 0.5));
  }
}

TEST_CASE("a standard error of 0 is refused unless an extra error is added", "[model]") {
  const std::string_view csv = "year,count,se\n2001,10,1\n2002,12,0\n2003,13,2\n2004,15,1\n2005,14,2\n";
  CHECK_THAT(messages_of(
                 project_of(csv, R"("growth": "ricker", "observation": {"error": "normal", "se": "known"})")),
             says("line 3, column \"se\"") && says("exact count"));
  CHECK(fit_of(starter_for(csv)).fit->verdict.trusted);
}

TEST_CASE("a harvest that no allowed population survives is named with its year", "[model]") {
  CHECK_THAT(
      complaints(
          "year,count,catch\n2001,50,1\n2002,52,5000\n2003,49,1\n2004,50,1\n2005,50,1\n",
          R"(, "parameters": {"N0": {"prior": "uniform", "min": 10, "max": 100}, "K": {"prior": "uniform", "min": 10, "max": 200}})"),
      says("survives the harvest of 5000 in 2002"));
}

TEST_CASE("absent years, empty counts and unsorted rows all go by time", "[model]") {
  const auto absent = model_of(project_of("year,count\n2005,9\n2001,5\n2002,6\n2004,8\n", plain_model));
  const auto empty = model_of(project_of(counts_csv({5, 6, no_value, 8, 9}), plain_model));
  CHECK(absent->timeline().times == std::vector<double>{2001, 2002, 2003, 2004, 2005});
  CHECK(absent->observations() == empty->observations());
}

TEST_CASE("faults in a model are named by their path", "[model]") {
  const auto [more, place, cause] = GENERATE(table<std::string, std::string, std::string>({
      {R"(, "parameters": {"sigma_ob": {"fixed": 1}})", "models[0].parameters.sigma_ob",
       "Did you mean \"sigma_obs\"?"},
      {R"(, "parameters": {"K": {"fixed": -1}})", "models[0].parameters.K", "above 0"},
      {R"(, "parameters": {"K": {"same_as": "N0"}, "N0": {"same_as": "K"}})", "parameters.K", "circle"},
      {R"(, "parameters": {"K": {"same_as": "r"}, "r": {"prior": "normal", "mean": 0, "sd": 1}})",
       "parameters.K", "r need not be"},
      {R"(, "parameters": {"N0": {}, "depletion": {}})", "parameters.N0", "not by both"},
      {R"(, "parameters": {"r": {"fixed": 0.3}, "K": {"fixed": 100}, "N0": {"fixed": 20}, "sigma_obs": {"fixed": 1}})",
       "parameters", "nothing to estimate"},
      {R"(, "lag": 0)", "models[0].lag", "1 or more"},
      {R"(, "covariates": ["rian"])", "models[0].covariates", "\"rain\""},
      {R"(, "covariates": ["se"])", "models[0].covariates", "no value for 2006"},
      {R"(, "change_points": [["N0"]])", "change_points[0]", "can change"},
      {R"(, "change_points": [["r"]], "parameters": {"change_1": {"prior": "uniform", "min": 2002, "max": 2009}})",
       "change_1", "discrete"},
      {R"(, "change_points": [["r"], ["r"]], "parameters": {"change_1": {"fixed": 2009}, "change_2": {"fixed": 2004}})",
       "change_2", "after the one before"},
      {R"(, "process": {"error": "gamma", "robust": 0.1})", "process.robust", "normal or lognormal"},
      {R"(, "process": {"error": "lognormall"})", "process.error", "\"lognormal\""},
  }));
  CHECK_THAT(complaints(sample_csv, more), says(place) && says(cause));
}

TEST_CASE("several populations are never pooled in silence", "[model]") {
  Project project =
      project_of("site,year,count\nA,2001,5\nB,2002,50\nA,2002,6\nB,2003,55\nA,2003,7\n", plain_model);
  CHECK_THAT(messages_of(project), says(R"(for "B", with counts at only 2 times)"));
  CHECK(model_of(project)->populations().size() == 2);
  project.data.where["site"] = {"B"};
  CHECK(model_of(project)->timeline().times == std::vector<double>{2002, 2003});
}

TEST_CASE("an index beside a catch gets an estimated q", "[model]") {
  const Project project =
      starter_for("year,catch,cpue\n2001,30,1.0\n2002,35,0.9\n2003,40,0.7\n2004,20,0.7\n2005,20,0.8\n");
  CHECK(contains(model_of(project)->parameters().reported_names(), "q"));
  CHECK_FALSE(contains(model_of(starter_for(sample_csv))->parameters().reported_names(), "q"));
}

TEST_CASE("a code for a missing value is no covariate", "[model]") {
  const std::string_view csv = "year,count,rain\n2001,10,-0.4\n2002,12,-999\n2003,13,0.3\n2004,15,0.1\n";
  CHECK_THAT(complaints(csv, R"(, "covariates": ["rain"])"),
             says("line 3") && says("code for a missing value"));
}

TEST_CASE("a CV in percent is divided by 100 once, and doubt about it is said", "[model]") {
  const auto [cells, first, severity] =
      GENERATE(table<Cells, double, Severity>({{{"12", "0.8", "30"}, 0.12, Severity::note},
                                               {{"2", "3", "1.5"}, 0.02, Severity::warning},
                                               {{"12%", "130%", "30%"}, 0.12, Severity::warning}}));
  const Project project = project_of(
      fmt::format("year,count,cv (%)\n2001,10,{}\n2002,12,{}\n2003,13,{}\n", cells[0], cells[1], cells[2]),
      plain_model);
  Problems problems;
  CHECK(Dataset(project.data, problems).number(Role::cv, 0) == first);
  CHECK(problems.at(0).severity == severity);
}

}  // namespace rookery::testing
