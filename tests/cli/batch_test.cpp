#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <thread>

#include "project/project_file.hpp"
#include "studies/batch/batch_run.hpp"
#include "support/command_line.hpp"
#include "support/testing.hpp"

namespace rookery::testing {
namespace {

/// Five sound series of very different sizes, and three that are not.
Project many_series() {
  Random random(2);
  std::string csv = "name,year,count\n";
  for (int series = 0; series < 5; ++series) {
    for (int t = 0; t < 9; ++t)
      csv += fmt::format("s{},{},{}\n", series, 2001 + t,
                         std::round(std::pow(10, series + 1) * exp(0.05 * t + 0.1 * random.normal())));
  }
  csv +=
      "negative,2001,5\nnegative,2002,-3\nnegative,2003,4\nwords,2001,7\nwords,2002,lots\nwords,2003,9\nlone,"
      "2001,3\n";
  Project project = project_of(csv, R"("growth": "exponential", "observation": {"error": "lognormal"})");
  project.data.columns = {{Role::time, "year"}, {Role::count, "count"}};
  project.models.push_back(
      project_of(csv, R"("growth": "random_drift", "observation": {"error": "lognormal"})").models.front());
  project.models.back().name = "level";
  project.sampler.target_ess = 200;
  project.checks.hindcast_years = 0;
  return project;
}

std::map<std::string, std::string> visible_files(const Path& folder) {
  std::map<std::string, std::string> files;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    const std::string name = to_utf8(entry.path().filename());
    if (entry.is_regular_file() && !name.starts_with('.')) files[name] = contents_of(entry.path());
  }
  return files;
}

struct BatchBench {
  [[nodiscard]] std::string at(std::string_view name) const { return to_utf8(scratch / name); }
  [[nodiscard]] CommandResult batch(std::string_view out, const Cells& more = {}) const {
    Cells arguments{"batch", file, "--by", "name", "--out", at(out)};
    arguments.insert(arguments.end(), more.begin(), more.end());
    return run_command(arguments);
  }

  ScratchFolder scratch;
  std::string file = scratch.write("many.rookery", project_text(many_series()));
};

}  // namespace

TEST_CASE("a batch accounts for every series, and gives each the numbers of its own fit", "[cli]") {
  const BatchBench bench;
  const CommandResult result = bench.batch("all");
  CHECK(result.status == 0);
  CHECK_THAT(result.out,
             Catch::Matchers::ContainsSubstring("10 fits converged, 0 did not, and 6 were skipped"));
  const auto files = visible_files(bench.scratch / "all");
  CHECK(split(files.at("batch.csv"), '\n').front() == "series,model,status,reason");
  CHECK_THAT(files.at("batch.csv"), Catch::Matchers::ContainsSubstring("s4,level,ok") &&
                                        Catch::Matchers::ContainsSubstring("words,m,skipped") &&
                                        Catch::Matchers::ContainsSubstring("is not a number"));
  CHECK_THAT(files.at("summary.csv"), Catch::Matchers::ContainsSubstring("s0,model average,N0"));

  REQUIRE(run_command({"fit", bench.file, "--where", "name=s3", "--out", bench.at("one")}).status == 0);
  const Cells alone = split(std::string(trimmed(contents_of(bench.scratch / "one" / "summary.csv"))), '\n');
  for (const std::string& line : std::span(alone).subspan(1))
    CHECK_THAT(files.at("summary.csv"), Catch::Matchers::ContainsSubstring("\ns3," + line + "\n"));
}

TEST_CASE("shards, other threads and a killed run all give the bytes of one whole run", "[cli]") {
  const BatchBench bench;
  REQUIRE(bench.batch("whole", {"--threads", "1"}).status == 0);
  const auto whole = visible_files(bench.scratch / "whole");

  CHECK(bench.batch("here", {"--shard", "1/3"}).status == 0);
  const CommandResult early = run_command({"merge", bench.at("here")});
  CHECK(early.status == 2);
  CHECK_THAT(early.err, Catch::Matchers::ContainsSubstring("5 of 8 series") &&
                            Catch::Matchers::ContainsSubstring("2/3 and 3/3"));
  CHECK(bench.batch("here", {"--shard", "3/3"}).status == 0);
  CHECK(bench.batch("there", {"--shard", "2/3"}).status == 0);
  CHECK(run_command({"merge", bench.at("here"), bench.at("there"), "--out", bench.at("joined")}).status == 0);
  CHECK(visible_files(bench.scratch / "joined") == whole);

  const BatchFolder killed = batch_folder(bench.scratch / "killed", Batch(many_series(), "name", false));
  const pid_t child = fork();
  if (child == 0) _exit(bench.batch("killed", {"--threads", "1"}).status);
  for (int waited = 0; !killed.has(1) && waited < 60'000; ++waited)
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  kill(child, SIGKILL);
  waitpid(child, nullptr, 0);
  CHECK_THAT(bench.batch("killed").err, Catch::Matchers::ContainsSubstring("done already"));
  CHECK(visible_files(bench.scratch / "killed") == whole);
}

TEST_CASE("a batch refuses what it would spoil or misread", "[cli]") {
  const BatchBench bench;
  REQUIRE(bench.batch("out", {"--shard", "8/8"}).status == 3);
  const auto refusal = [](const CommandResult& result) {
    return result.status == 2 ? result.err : "not refused";
  };
  CHECK_THAT(refusal(bench.batch("out", {"--seed", "2"})),
             Catch::Matchers::ContainsSubstring("holds a batch of other data, settings or release"));
  CHECK_THAT(refusal(bench.batch("")), Catch::Matchers::ContainsSubstring("holds other files"));
  CHECK_THAT(refusal(bench.batch("new", {"--shard", "0/3"})),
             Catch::Matchers::ContainsSubstring("with I from 1 to N"));
  CHECK_THAT(refusal(bench.batch("new", {"--shard", "/"})),
             Catch::Matchers::ContainsSubstring("with I from 1 to N"));
  CHECK_THAT(refusal(run_command({"batch", bench.file, "--by", "name", "--out", ""})),
             Catch::Matchers::ContainsSubstring("--out"));
  CHECK_THAT(refusal(bench.batch("new", {"--count", "cont"})),
             Catch::Matchers::ContainsSubstring("has no column"));
  CHECK_THAT(refusal(run_command({"batch", bench.file, "--by", "year", "--out", bench.at("new")})),
             Catch::Matchers::ContainsSubstring("is the time"));
  CHECK_THAT(refusal(run_command({"merge", bench.at("new")})),
             Catch::Matchers::ContainsSubstring("holds no batch"));
  CHECK_FALSE(std::filesystem::exists(bench.scratch / "new"));
}

TEST_CASE("a scaled series has 1 as its largest count, and Slurm's project is the same batch", "[cli]") {
  const Batch batch(many_series(), "name", true);
  Problems problems;
  const Dataset scaled(batch.project_of(2).data, problems);
  const Dataset plain(Batch(many_series(), "name", false).project_of(2).data, problems);
  double largest = 0;
  for (std::size_t i = 0; i < plain.size(); ++i) largest = std::max(largest, plain.number(Role::count, i));
  for (std::size_t i = 0; i < plain.size(); ++i)
    CHECK(scaled.number(Role::count, i) == plain.number(Role::count, i) / largest);

  const BatchBench bench;
  CHECK(bench.batch("out", {"--scale", "--slurm", "4"}).status == 0);
  CHECK_THAT(contents_of(bench.scratch / "out/slurm/array.sh"),
             Catch::Matchers::ContainsSubstring("--array=1-4") &&
                 Catch::Matchers::ContainsSubstring("--by='name' --scale"));
  CHECK(run_command({"batch", bench.at("out/slurm/project.rookery"), "--by=name", "--scale", "--out",
                     bench.at("out"), "--shard", "4/4"})
            .status == 0);
  CHECK(bench.batch("usual", {"--slurm"}).status == 0);
  CHECK_THAT(contents_of(bench.scratch / "usual/slurm/array.sh"),
             Catch::Matchers::ContainsSubstring("--array=1-16"));
}

}  // namespace rookery::testing
