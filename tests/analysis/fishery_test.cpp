#include "inference/profile.hpp"
#include "model/starter.hpp"
#include "output/basis.hpp"
#include "output/draw_files.hpp"
#include "support/command_line.hpp"
#include "support/gradients.hpp"
#include "support/weighted_mean.hpp"

namespace rookery::testing {
namespace {

constexpr std::string_view two_errors =
    R"("observation": {"error": "lognormal_median"}, "process": {"error": "lognormal_median"})";

Project typed(const std::string& formula, std::string_view more = "") {
  return project_of(sample_csv,
                    fmt::format(R"("growth": "formula", "formula": "{}", {}{})", formula, two_errors, more));
}

Project from_table(const std::string& csv) {
  Problems notes;
  Project project = starter_project(project_of(csv, R"("growth": "exponential")").data, notes);
  project.checks.hindcast_years = 0;
  return project;
}

}  // namespace

TEST_CASE("a typed law has the density and the yield of the built-in law that it spells",
          "[analysis][fishery]") {
  const auto [formula, options] = GENERATE(table<std::string, std::string>(
      {{"N * exp(r * (1 - D / K))", R"("growth": "ricker")"},
       {"N + r * N * (1 - (D / K)^theta)", R"("growth": "theta_logistic")"},
       {"N + r * N * ln(K / D)", R"("growth": "fox")"},
       {"N + r / (m - 1) * N * (1 - (D / K)^(m - 1))", R"("growth": "pella_tomlinson")"}}));
  const auto own = model_of(typed(formula));
  const auto built_in = model_of(project_of(sample_csv, fmt::format("{}, {}", options, two_errors)));
  check_gradient(*own);
  std::vector<double> point(built_in->starting_points().row(0).begin(),
                            built_in->starting_points().row(0).end());
  std::vector<double> parameters(built_in->parameter_count());
  std::vector<double> states(built_in->state_count());
  outputs_at(*built_in, point, parameters, states);
  CHECK(own->evaluator()->density(own->starting_points().row(0)).total ==
        about(built_in->evaluator()->density(point).total, 1e-9));
  const double msy = built_in->productions({parameters, states}).front().msy;
  outputs_at(*own, own->starting_points().row(0), parameters, states);
  CHECK(own->productions({parameters, states}).front().msy == about(msy, 1e-6));
}

TEST_CASE("a typed law uses columns, the time and parameters of its own, and names its faults",
          "[analysis][fishery]") {
  const auto model =
      model_of(project_of("year,count,rain\n2001,10,2\n2002,10,3\n2003,10,0\n", R"json("growth": "formula",
    "formula": "N + gain * rain + (time - 2000)", "observation": {"error": "lognormal"}, "parameters": {"gain": {"fixed": 5}, "N0": {"fixed": 10}})json"));
  Random random(1);
  std::vector<double> states(3);
  model->simulate_states(std::array{0.1}, random, states);
  CHECK(states == std::vector<double>{10, 21, 38});
  CHECK_THAT(messages_of(typed("N * (1 + r")), says("models[0].formula") && says("character 11"));
  CHECK_THAT(messages_of(typed("n * r")), says("capital N"));
  CHECK_THAT(messages_of(typed("N * q")), says("another name"));
  CHECK_THAT(messages_of(typed("N * exp(c)")), says("parameters.c") && says("normal(0, 1)"));
}

TEST_CASE("Pella-Tomlinson's MSY lies at the share of K that was given", "[analysis][fishery]") {
  const double share = GENERATE(0.3, 0.3679, 0.5, 0.7);
  const auto with = [](const std::string& entry) {
    return model_of(project_of(
        sample_csv, fmt::format(R"("growth": "pella_tomlinson", {}, "parameters": {{"r": {{"fixed": 0.4}},
      "K": {{"fixed": 500}}, "msy_share": {}}})",
                                two_errors, entry)));
  };
  const auto model = with(fmt::format(R"({{"fixed": {}}})", share));
  const std::vector<double> ones(30, 1);
  CHECK(model->productions({ones, ones}).front().size_at_msy == about(500 * share, 1e-5));
  check_gradient(*with(fmt::format(R"({{"prior": "normal", "mean": {}, "sd": 0.01}})", share)));
}

TEST_CASE("uncertain catches, a depletion prior and counts between the steps match plain simulation",
          "[analysis][fishery]") {
  const bool uses_counts = GENERATE(true, false);
  constexpr std::array catches{100.0, 150.0, 200.0, 150.0, 120.0};
  constexpr std::array counts{950.0, 800.0, 700.0, 600.0, 610.0};
  std::string csv = "year,count,catch\n2006,,90\n";
  for (std::size_t t = 0; t < catches.size(); ++t)
    csv += fmt::format("{0},,{1}\n{0}.37,{2},\n", 2001 + t, catches.at(t), counts.at(t));
  Project project = project_of(
      csv, fmt::format(R"("growth": "fox", {}, "harvest_cv": 0.4, "use_counts": {},
    "depletion_priors": [{{"time": 2005, "lower": 0.3, "upper": 0.7}}], "parameters": {{"r": {{"fixed": 0.2}}, "sigma_proc": {{"fixed": 0.05}},
    "K": {{"prior": "lognormal", "meanlog": 7, "sdlog": 0.2}}, "N0": {{"same_as": "K"}}{}}})",
                       two_errors, uses_counts, uses_counts ? R"(, "sigma_obs": {"fixed": 0.15})" : ""));
  project.sampler.target_ess = 4000;
  project.projection.emplace();
  Random random(1);
  WeightedMean last;
  const double catch_sd = sqrt(log(1.16));
  for (int i = 0; i < 200'000; ++i) {
    const double capacity = exp(7 + 0.2 * random.normal());
    double size = capacity;
    double likelihood = 1;
    for (std::size_t t = 0; t < catches.size() && size > 0; ++t) {
      if (t == 4) likelihood *= normal_density(log(0.21) / 2, log(size / capacity), log(7.0 / 3) / 3.92);
      const double taken = catches.at(t) * exp(catch_sd * random.normal() - square(catch_sd) / 2);
      const double next = (size + 0.2 * size * log(capacity / size) - taken) * exp(0.05 * random.normal());
      if (uses_counts)
        likelihood *=
            normal_density(log(counts.at(t)), 0.63 * log(size) + 0.37 * log(next), 0.15) / counts.at(t);
      size = next;
    }
    last.add(size > 0 ? likelihood : 0, size);
  }
  check_gradient(*model_of(project));
  const Results results = results_of(project);
  const Fit& fit = *results.fits[0].fit;
  CHECK(fit.states.back().mean == near(last.mean(), 0.07 * last.sd()));
  CHECK(fit.criteria.evidence.value == near(last.log_evidence(), 0.05));
  const std::string basis = join(mapped(basis_of(results, results.assessments[0]), &BasisNote::text), " ");
  CHECK((basis.find("Nothing was counted") == std::string::npos) == uses_counts);
}

TEST_CASE("yearly catches beside an index at mid-year are spread over the year, under priors for half a year",
          "[analysis][fishery]") {
  std::string csv = "year,cpue,catch\n";
  for (int t = 0; t < 8; ++t)
    csv += fmt::format("{0},,{1}\n{0}.5,{2},\n", 2001 + t, 100 + 20 * t, 2 - 0.1 * t);
  Project project = from_table(csv);
  const auto model = model_of(project);
  CHECK(Values(model->timeline().harvest).subspan(2, 3)[1] == 60);
  CHECK(sum(model->timeline().harvest) == 1360);
  CHECK(model->parameters().reported().front().prior.quantile(0.5) == about(0.125, 0.02));
  CHECK(project.projection.value().scenarios.at(1).harvest == 110);
  std::get<AbundanceSpec>(project.models[0].options).harvest_interval = 0.5;
  CHECK(model_of(project)->timeline().harvest[2] == 120);
}

TEST_CASE("a table of catches alone is asked about, and then gets a catch-only model",
          "[analysis][fishery]") {
  const ScratchFolder scratch;
  const std::string table =
      scratch.write("t.csv", "year,catch\n2001,10\n2002,30\n2003,40\n2004,35\n2005,8\n");
  Cells command{"fit", table, "--out", to_utf8(scratch / "out")};
  CHECK_THAT(run_command(command).err, says("If it is a harvest and nothing was counted"));
  command.insert(command.end(), {"--harvest", "catch"});
  const CommandResult result = run_command(command);
  CHECK(result.status == 0);
  CHECK_THAT(result.out, says("The status is what was assumed of the depletion"));
}

TEST_CASE("options of a fishery are refused where they cannot apply", "[analysis][fishery]") {
  const auto complaints = [](std::string_view options) {
    return messages_of(project_of(sample_csv, options));
  };
  CHECK_THAT(complaints(R"("growth": "fox", "observation": {"error": "lognormal"}, "harvest_cv": 0.1)"),
             says("harvest_cv") && says("both"));
  CHECK_THAT(complaints(R"("growth": "fox", "use_counts": false)"),
             says("depletion_priors") && says("harvests alone"));
  CHECK_THAT(complaints(R"("growth": "exponential", "observation": {"error": "lognormal"},
    "depletion_priors": [{"time": 2003, "lower": 0.2, "upper": 0.5}])"),
             says("capacity K"));
  CHECK_THAT(complaints(R"("growth": "fox", "observation": {"error": "lognormal"}, "harvest_interval": 1.5)"),
             says("whole number of time steps"));
  CHECK_THAT(messages_of(project_of("year,count,catch\n2001,5,1\n2002.3,6,\n2003,7,1\n",
                                    R"("growth": "fox", "process": {"error": "lognormal"})")),
             says("not a whole number of steps"));
}

TEST_CASE("a likelihood profile, AIC and the draws of past sizes match a normal mean's closed forms",
          "[analysis][fishery]") {
  const std::vector<double> counts{90, 110, 120, 85, 100, 130, 95, 105};
  const NamedFit named = fit_of(project_of(
      counts_csv(counts), R"("growth": "random_drift", "observation": {"error": "lognormal_median"})"));
  const std::vector<double> logs = mapped(counts, [](double count) { return log(count); });
  const double scatter = variance(logs) * 7 / 8;
  const Profile size = profiles_of(*named.fit, {}).back();
  REQUIRE(size.parameter == "N0");
  REQUIRE(size.log_likelihoods.front() < -profile_drop);
  for (std::size_t k = 0; k < size.values.size(); ++k)
    CHECK(size.log_likelihoods[k] ==
          near(-4 * std::log1p(square(log(size.values[k]) - mean(logs)) / scatter), 1e-4));
  CHECK(named.fit->criteria.aic(2) == near(4 + 8 * (log(2 * pi * scatter) + 1) + 2 * sum(logs), 1e-4));
  const Cells lines = split(sizes_csv(*named.fit), '\n');
  CHECK_THAT(lines[0], says(".draw,N[2001],N[2002]"));
  CHECK(parse_number(split(lines[1], ',').back()) == named.fit->draws.parameters(0, 1));
}

}  // namespace rookery::testing
