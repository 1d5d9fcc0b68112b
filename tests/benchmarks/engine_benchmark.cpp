#include <benchmark/benchmark.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "analysis/saved_work.hpp"
#include "support/fixtures.hpp"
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

void density(benchmark::State& state) {
  const auto model = model_of(long_series(state.range()));
  const auto evaluator = model->evaluator();
  while (state.KeepRunning()) benchmark::DoNotOptimize(evaluator->density(model->starting_points().row(0)));
}

void time_gradient(benchmark::State& state, const Project& project) {
  const auto model = model_of(project);
  const auto evaluator = model->evaluator();
  std::vector<double> derivatives(model->coordinates().dimension());
  while (state.KeepRunning())
    benchmark::DoNotOptimize(evaluator->gradient(model->starting_points().row(0), derivatives));
}

void gradient(benchmark::State& state) { time_gradient(state, long_series(state.range())); }

/// Thirty years of that many populations, with random growth rates.
void populations_gradient(benchmark::State& state, std::string_view competition) {
  Random random(1);
  std::string csv = "site,year,count\n";
  for (std::int64_t row = 0; row < 30 * state.range(); ++row)
    csv +=
        fmt::format("s{},{},{}\n", row / 30, 1991 + row % 30, std::round(100 * exp(0.2 * random.normal())));
  time_gradient(state,
                project_of(csv, fmt::format(R"("growth": "ricker", "observation": {{"error": "lognormal"}},
    "process": {{"error": "lognormal"}}, "competition": {}, "parameters": {{"r": {{"by": "population",
    "prior": "lognormal", "meanlog": {{}}, "sdlog": {{}}}}}})",
                                            competition)));
}

void sites_gradient(benchmark::State& state) {
  Random random(1);
  std::string csv = "site,year,count\n";
  for (std::int64_t row = 0; row < 90 * state.range(); ++row)
    csv += fmt::format("s{},{},{}\n", row / 90, 1991 + row % 30, random.poisson(20));
  time_gradient(state, project_of(csv, R"("covariates": [])", "site_trend"));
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

void stages_gradient(benchmark::State& state) {
  Cells stages;
  for (std::int64_t i = 1; i <= state.range(); ++i)
    stages.push_back(fmt::format(R"({{"name": "{}", "adult": {}}})", i, i > 4));
  time_gradient(state, many_classes("stage", fmt::format(R"("stages": [{}])", fmt::join(stages, ",")), true));
}

void time_fit(benchmark::State& state, const Project& project) {
  while (state.KeepRunning()) {
    if (!fit_of(project).fit->verdict.trusted) state.SkipWithError("not converged");
  }
}

void hundred_ages_fit(benchmark::State& state, bool recruitment_varies) {
  time_fit(state, many_classes("age", R"("ages": 100, "maturity": 8)", recruitment_varies));
}

void curve_fit(benchmark::State& state) {
  Random random(1);
  std::string csv = "spawners,recruits\n";
  for (std::int64_t i = 0; i < state.range(); ++i) {
    const double spawners = 20 + 980 * random.uniform();
    csv += fmt::format("{},{}\n", spawners, spawners * exp(1.2 - spawners / 600 + 0.5 * random.normal()));
  }
  time_fit(state, project_of(csv, R"("curve": "gp")", "stock_recruit"));
}

void whole_fit(benchmark::State& state) {
  const Project project = long_series(state.range());
  while (state.KeepRunning()) benchmark::DoNotOptimize(fit_of(project));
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

BENCHMARK(density)->Arg(30)->Arg(300)->Arg(3000)->Unit(benchmark::kMicrosecond);
BENCHMARK(gradient)->Arg(30)->Arg(300)->Arg(3000)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(populations_gradient, apart, "null")->Arg(10)->Arg(100)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(populations_gradient, competing, R"("all")")
    ->Arg(10)
    ->Arg(100)
    ->Unit(benchmark::kMicrosecond);
BENCHMARK(sites_gradient)->Arg(10)->Arg(100)->Unit(benchmark::kMicrosecond);
BENCHMARK(stages_gradient)->Arg(10)->Arg(100)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(hundred_ages_fit, steady, false)->UseRealTime()->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(hundred_ages_fit, varying, true)->UseRealTime()->Unit(benchmark::kSecond);
BENCHMARK(curve_fit)->Arg(30)->Arg(300)->UseRealTime()->Unit(benchmark::kMillisecond);
BENCHMARK(whole_fit)->Arg(30)->Arg(300)->Arg(3000)->UseRealTime()->Unit(benchmark::kMillisecond);
BENCHMARK(import_rows)->Arg(10'000)->Arg(100'000)->Arg(1'000'000)->Unit(benchmark::kMillisecond);
BENCHMARK(save_and_open)->Arg(30)->Arg(300)->UseRealTime()->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace rookery::testing
