#include "studies/batch/batch_summary.hpp"

#include "project/project_file.hpp"
#include "support/command_line.hpp"
#include "support/testing.hpp"

namespace rookery::testing {
namespace {

/// Its yearly changes are independent, and normal with that SD.
SeriesHistory history_about(std::int64_t first_year, const std::vector<double>& changes, double sd,
                            Random& random) {
  SeriesHistory history{first_year};
  for (int i = 0; i < 2000; ++i) {
    history.changes.push_back(mapped(changes, [&](double change) {
      return static_cast<int>(std::lround((change + sd * random.normal()) / SeriesHistory::unit));
    }));
  }
  return history;
}

}  // namespace

TEST_CASE("a multi-species index is a chained geometric mean, with the interval of one", "[cli][summary]") {
  Random random(1);
  const SeriesHistory early = history_about(2000, {0.1, 0.3, -0.2}, 0.1, random);
  const SeriesHistory late = history_about(2001, {-0.1, 0.0, 0.5}, 0.2, random);
  const SeriesHistory apart = history_about(2010, {0.4}, 0, random);
  const MultiSpeciesIndex found = multi_species_index({&early, &late, &apart}, 2001);
  CHECK(found.years == std::vector<double>{2000, 2001, 2002, 2003, 2004});
  CHECK(found.series == std::vector<std::size_t>{1, 1, 2, 2, 1});
  CHECK(found.series_elsewhere == 1);
  for (std::size_t t = 0; const double expected : {-0.1, 0.0, 0.1, 0.0, 0.5})
    CHECK(log(found.index.yearly[t++].q50) == near(expected, 0.025));
  const Band& in_2003 = found.index.yearly[3];
  CHECK(log(in_2003.q97_5 / in_2003.q2_5) / (2 * 1.96) == about(sqrt(2 * (0.01 + 0.04) / 4), 0.08));
  CHECK(multi_species_index({&early, &late, &apart}, 2010).index.yearly.back().q50 == about(exp(0.4), 1e-9));
  CHECK(multi_species_index({&early, &late, &apart}, 1990).base == 2000);
}

TEST_CASE("two exact series, taken as a sample, have a uniform weight between them", "[cli][summary]") {
  Random random(1);
  const SeriesHistory rising = history_about(2000, {1}, 0, random);
  const SeriesHistory level = history_about(2000, {0}, 0, random);
  const MultiSpeciesIndex found = multi_species_index({&rising, &level}, {});
  CHECK(log(found.trend.multiplier.q2_5) == near(0.5, 1e-9));
  CHECK(log(found.multiplier_of_sample.q2_5) == near(0.025, 0.012));
  CHECK(log(found.index_of_sample[1].q97_5) == near(0.975, 0.012));
}

TEST_CASE("a batch is summed up by a column, and again by a merge without a refit", "[cli][summary]") {
  const ScratchFolder scratch;
  std::string csv = "name,taxon,year,count\nlone,fish,2001,3\n";
  for (const auto& [name, factor] : {std::pair("a,bird", 2.0), {"b,bird", 0.5}, {"c,fish", 0.125}}) {
    for (int t = 0; t < 5; ++t)
      csv += fmt::format("{},{},{}\n", name, 2001 + t, 4096 * std::pow(factor, t) * (t == 2 ? 1.1 : 1));
  }
  Project project = project_of(csv, R"("growth": "exponential", "process": {"error": "lognormal"})");
  project.data.columns = {{Role::time, "year"}, {Role::count, "count"}};
  project.sampler.target_ess = 200;
  const std::string file = scratch.write("p.rookery", project_text(project));
  const std::string out = to_utf8(scratch / "out");
  CHECK_THAT(run_command({"batch", file, "--by", "name", "--group-by", "year", "--out", out}).err,
             says("several values") && says("\"a\""));
  CHECK_THAT(
      run_command({"batch", file, "--by", "name", "--base", "2002", "--shard", "1/2", "--out", out}).err,
      says("rookery merge"));

  const CommandResult run = run_command({"batch", file, "--by", "name", "--group-by", "taxon", "--out", out});
  CHECK_THAT(run.out, says("multi-species index was -50.0% a year") && says("leaves out 1 of the 4"));
  CHECK_THAT(contents_of(scratch / "out/groups.csv"),
             says("\nbird,2,2,1,0,0,1,2001,2005,") && says("\nfish,2,1,0,0,0,1,2001,2005,0.12"));

  CHECK_THAT(run_command({"merge", out, "--group-by", "family"}).err, says("--group-by") && says("taxon"));
  CHECK(run_command({"merge", out, "--base", "2003"}).status == 0);
  CHECK_THAT(contents_of(scratch / "out/multi_species_index.csv"),
             says("\n,2003,2003,3,1,1,1,") && !says("bird"));
}

}  // namespace rookery::testing
