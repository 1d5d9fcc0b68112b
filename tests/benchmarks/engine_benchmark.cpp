#include <benchmark/benchmark.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "inference/saved_work.hpp"
#include "math/lanes.hpp"
#include "support/fixtures.hpp"
#include "support/reading.hpp"
#include "table/import.hpp"

namespace rookery::testing {
namespace {

/// A Gompertz population about 100, counted with error.
Project long_series(std::int64_t years) {
  Random random(1);
  std::vector<double> counts;
  for (double log_size = 0; std::ssize(counts) < years; log_size = 0.7 * log_size + 0.15 * random.normal()) {
    counts.push_back(std::round(100 * exp(log_size + 0.1 * random.normal())));
  }
  return project_of(
      counts_csv(counts),
      R"("growth": "gompertz", "observation": {"error": "lognormal"}, "process": {"error": "lognormal"})");
}

enum class Task { density, gradient, densities_side_by_side, gradients_side_by_side };

/// `point` is the time for each, which is what a sampler pays.
void time_evaluation(benchmark::State& state, const Project& project, Task work) {
  const auto model = model_of(project);
  const auto evaluator = model->evaluator();
  const std::size_t count =
      work == Task::densities_side_by_side ? Lanes::width : (work == Task::gradients_side_by_side ? 4 : 1);
  Matrix points(0, model->coordinates().dimension());
  while (points.rows() < count) points.add_row(model->starting_points().row(0));
  Matrix derivatives = points;
  std::vector<Density> results(count);
  while (state.KeepRunning()) {
    if (work == Task::density) results[0] = evaluator->density(points.row(0));
    if (work == Task::gradient) results[0] = evaluator->gradient(points.row(0), derivatives.row(0));
    if (work == Task::densities_side_by_side) evaluator->densities(points, results);
    if (work == Task::gradients_side_by_side) evaluator->gradients(points, derivatives, results);
    benchmark::DoNotOptimize(results);
  }
  state.counters["point"] = {static_cast<double>(count),
                             benchmark::Counter::kIsIterationInvariantRate | benchmark::Counter::kInvert};
}

/// Thirty years of that many populations, with random growth rates.
Project many_populations(std::int64_t populations, std::string_view competition) {
  Random random(1);
  std::string csv = "site,year,count\n";
  for (std::int64_t row = 0; row < 30 * populations; ++row)
    csv +=
        fmt::format("s{},{},{}\n", row / 30, 1991 + row % 30, std::round(100 * exp(0.2 * random.normal())));
  return project_of(csv, fmt::format(R"("growth": "ricker", "observation": {{"error": "lognormal"}},
    "process": {{"error": "lognormal"}}, "competition": {}, "parameters": {{"r": {{"by": "population",
    "prior": "lognormal", "meanlog": {{}}, "sdlog": {{}}}}}})",
                                     competition));
}

Project many_sites(std::int64_t sites) {
  Random random(1);
  std::string csv = "site,year,count\n";
  for (std::int64_t row = 0; row < 90 * sites; ++row)
    csv += fmt::format("s{},{},{}\n", row / 90, 1991 + row % 30, random.poisson(20));
  return project_of(csv, R"("covariates": [])", "site_trend");
}

/// Fifty years of totals, and of the first class.
Project many_classes(std::string_view family, std::string_view options, bool recruitment_varies) {
  Random random(1);
  std::string csv = "year,count,first\n";
  for (int t = 0; t < 50; ++t)
    csv += fmt::format("{},{},{}\n", 1971 + t, std::round(5000 * exp(0.01 * t + 0.08 * random.normal())),
                       std::round(400 * exp(0.01 * t + 0.3 * random.normal())));
  return project_of(
      csv,
      fmt::format(R"({}, "observation": {{"error": "lognormal"}},
    "influences": [{}],
    "sources": [{{"name": "first", "kind": "counts", "columns": {{"count": "first"}}, "classes": ["1"]}}])",
                  options, recruitment_varies ? R"({"on": "recruitment", "kind": "random"})" : ""),
      family);
}

Project many_stages(std::int64_t count) {
  Cells stages;
  for (std::int64_t i = 1; i <= count; ++i)
    stages.push_back(fmt::format(R"({{"name": "{}", "adult": {}}})", i, i > 4));
  return many_classes("stage", fmt::format(R"("stages": [{}])", fmt::join(stages, ",")), true);
}

Project many_ages(std::int64_t ages) {
  return many_classes("age", fmt::format(R"("ages": {}, "maturity": 5)", ages), true);
}

Project many_pairs(std::int64_t pairs, std::string_view curve) {
  Random random(1);
  std::string csv = "spawners,recruits\n";
  for (std::int64_t i = 0; i < pairs; ++i) {
    const double spawners = 20 + 980 * random.uniform();
    csv += fmt::format("{},{}\n", spawners, spawners * exp(1.2 - spawners / 600 + 0.5 * random.normal()));
  }
  return project_of(csv, fmt::format(R"("curve": "{}")", curve), "stock_recruit");
}

/// Each family at sizes ten times apart.
bool register_evaluations() {
  struct Case {
    std::string name;
    Project (*make)(std::int64_t size);
    std::vector<std::int64_t> sizes;
  };
  const std::vector<Case> cases{
      {"years", long_series, {30, 300, 3000}},
      {"populations", [](std::int64_t size) { return many_populations(size, "null"); }, {10, 100}},
      {"competitors", [](std::int64_t size) { return many_populations(size, R"("all")"); }, {10, 100}},
      {"sites", many_sites, {10, 100}},
      {"stages", many_stages, {10, 100}},
      {"ages", many_ages, {10, 100}},
      {"ricker_pairs", [](std::int64_t size) { return many_pairs(size, "ricker"); }, {30, 300}},
      {"gp_pairs", [](std::int64_t size) { return many_pairs(size, "gp"); }, {30, 300}}};
  for (const Case& one : cases) {
    for (const auto& named : {std::pair(Task::density, "/density"), std::pair(Task::gradient, "/gradient"),
                              std::pair(Task::densities_side_by_side, "/densities"),
                              std::pair(Task::gradients_side_by_side, "/gradients")}) {
      benchmark::RegisterBenchmark((one.name + named.second).c_str(),
                                   [make = one.make, work = named.first](benchmark::State& state) {
                                     time_evaluation(state, make(state.range()), work);
                                   })
          ->ArgsProduct({one.sizes})
          ->MinTime(0.1)
          ->Unit(benchmark::kMicrosecond);
    }
  }
  return true;
}

void filter(benchmark::State& state) {
  Project project = long_series(30);
  std::get<AbundanceSpec>(project.models.front().options).observation.value().error = "gamma";
  const auto model = model_of(project);
  const auto marginal = model->pseudo_marginal(static_cast<std::size_t>(state.range()));
  const auto evaluator = marginal->evaluator();
  Matrix points(0, marginal->coordinates().dimension());
  while (points.rows() < Lanes::width) points.add_row(marginal->starting_points().row(0));
  std::vector<Density> results(points.rows());
  while (state.KeepRunningBatch(Lanes::width)) evaluator->densities(points, results);
}

void time_fit(benchmark::State& state, const Project& project) {
  while (state.KeepRunning()) {
    if (!fit_of(project).fit->verdict.trusted) state.SkipWithError("not converged");
  }
}

void hundred_ages_fit(benchmark::State& state, bool recruitment_varies) {
  time_fit(state, many_classes("age", R"("ages": 100, "maturity": 8)", recruitment_varies));
}

void curve_fit(benchmark::State& state) { time_fit(state, many_pairs(state.range(), "gp")); }

/// The run of Ward's thesis: twenty million random-walk iterations of a theta-logistic on 13 counts.
void thesis_run(benchmark::State& state) {
  Project project = project_of(counts_csv({1, 4, 6, 12, 25, 33, 45, 52, 49, 66, 58, 63, 60}),
                               R"("growth": "theta_logistic", "observation": {"error": "lognormal"})");
  project.sampler.method = Method::random_walk;
  project.sampler.chains = static_cast<int>(state.range());
  project.sampler.draws = 20'000 / state.range();
  project.sampler.thin = 1000;
  time_fit(state, project);
}

void whole_fit(benchmark::State& state) {
  const Project project = long_series(state.range());
  while (state.KeepRunning()) benchmark::DoNotOptimize(fit_of(project));
}

/// A fitted logistic over 50 years, under that many harvest rules in closed loop.
Project with_rules(std::int64_t count) {
  Project project = project_of(
      sample_csv,
      R"("growth": "logistic", "observation": {"error": "lognormal"}, "process": {"error": "lognormal"})");
  project.projection = {.years = 50, .quasi_extinction = 20};
  for (std::int64_t i = 1; i <= count; ++i) {
    const HarvestRule rule{0.01 * static_cast<double>(i), 50, 150, 0.2, 1, 2, 0.1, 0.3};
    project.projection->scenarios.push_back({.name = fmt::format("rule {}", i), .measures = {{rule}}});
  }
  return project;
}

void closed_loop_scenarios(benchmark::State& state) {
  const Project project = with_rules(state.range());
  const std::vector<NamedFit> fits{fit_of(project)};
  while (state.KeepRunning()) benchmark::DoNotOptimize(analyse(fits, management_settings(project), {2}));
}

void import_rows(benchmark::State& state) {
  std::string text = "site;year;count;se\n";
  for (std::int64_t row = 0; row < state.range(); ++row)
    text += fmt::format("site {};{};{};{},5\n", row / 50, 1970 + row % 50, row % 977, row % 31);
  while (state.KeepRunning()) {
    Import import = import_bytes(text, "rows");
    benchmark::DoNotOptimize(Dataset({.table = import.table, .columns = import.roles}, import.notes));
  }
}

void save_and_open(benchmark::State& state) {
  const Project project = long_series(state.range());
  const std::vector<NamedFit> fits{fit_of(project)};
  while (state.KeepRunning()) benchmark::DoNotOptimize(parse_work(work_text(project, fits), "saved", {}));
}

const bool evaluations_are_registered = register_evaluations();
BENCHMARK(filter)->Arg(8)->Arg(64)->Unit(benchmark::kMicrosecond);
BENCHMARK(thesis_run)->Arg(4)->Arg(1)->UseRealTime()->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(hundred_ages_fit, steady, false)->UseRealTime()->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(hundred_ages_fit, varying, true)->UseRealTime()->Unit(benchmark::kSecond);
BENCHMARK(curve_fit)->Arg(30)->Arg(300)->UseRealTime()->Unit(benchmark::kMillisecond);
BENCHMARK(whole_fit)->Arg(30)->Arg(300)->Arg(3000)->UseRealTime()->Unit(benchmark::kMillisecond);
BENCHMARK(closed_loop_scenarios)->Arg(20)->UseRealTime()->Unit(benchmark::kSecond);
BENCHMARK(import_rows)->Arg(10'000)->Arg(100'000)->Arg(1'000'000)->Unit(benchmark::kMillisecond);
BENCHMARK(save_and_open)->Arg(30)->Arg(300)->UseRealTime()->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace rookery::testing
