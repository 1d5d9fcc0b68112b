#include "project/project_file.hpp"
#include "support/command_line.hpp"
#include "support/testing.hpp"

namespace rookery::testing {
namespace {

constexpr std::string_view small_study =
    R"({"study": 1, "replicates": 3, "lengths": [8, 14], "sampler": {"target_ess": 100},
  "generators": [{"model": {"name": "trend", "family": "abundance", "growth": "exponential", "observation": {"error": "lognormal"}},
                  "values": {"r": [0.3], "N0": [50], "sigma_obs": [0.05]}}],
  "models": [{"name": "trend", "family": "abundance", "growth": "exponential", "observation": {"error": "lognormal"}},
             {"name": "level", "family": "abundance", "growth": "random_drift", "observation": {"error": "lognormal"}}],
  "questions": [{"name": "a trend", "models": ["trend"]}]})";

std::string with_text_replaced(std::string_view old_text, std::string_view new_text) {
  std::string text(small_study);
  return text.replace(text.find(old_text), old_text.size(), new_text);
}

}  // namespace

TEST_CASE("simulated data are handed out without their truth, which a fit can then be set beside", "[cli]") {
  const ScratchFolder scratch;
  Project project =
      project_of(sample_csv, R"("growth": "exponential", "observation": {"error": "lognormal"})");
  project.checks.hindcast_years = 0;
  const std::string file = scratch.write("p.rookery", project_text(project));
  const auto at = [&](std::string_view name) { return to_utf8(scratch / name); };
  const auto make = [&](std::string_view out, const std::string& setting, const std::string& seed = "1") {
    return run_command({"simulate", file, "--set", setting, "--length", "20", "--posterior", "--seed", seed,
                        "--out", at(out)});
  };
  REQUIRE(make("one", "r=0.0731").status == 0);
  make("same", "r=0.0731");
  make("other", "r=0.0731", "2");
  CHECK(split(contents_of(scratch / "one/data.csv"), '\n').size() == 21);
  CHECK(contents_of(scratch / "one/data.csv") == contents_of(scratch / "same/data.csv"));
  CHECK(contents_of(scratch / "one/data.csv") != contents_of(scratch / "other/data.csv"));
  CHECK_THAT(contents_of(scratch / "one/exercise.rookery"), !Catch::Matchers::ContainsSubstring("0.0731"));

  const auto reveal = [&](std::string_view truth) {
    return run_command({"fit", at("one/exercise.rookery"), "--truth", at(truth), "--out", at("fit")});
  };
  CHECK_THAT(reveal("other/truth.json").err,
             Catch::Matchers::ContainsSubstring("is the truth of other counts"));
  CHECK_THAT(reveal("one/truth.json").out, Catch::Matchers::ContainsSubstring("of 3 true values"));
  CHECK_THAT(contents_of(scratch / "fit/recovery.csv"), Catch::Matchers::ContainsSubstring("m,r,0.0731,"));

  const std::string handed_out = contents_of(scratch / "one/data.csv");
  CHECK(make("one", "r=0.02").status == 2);
  CHECK(run_command({"fit", at("one/exercise.rookery"), "--draws-only", "--out", at("one")}).status == 0);
  CHECK(contents_of(scratch / "one/data.csv") == handed_out);

  CHECK_THAT(make("bad", "K=5").err, Catch::Matchers::ContainsSubstring("K: ") &&
                                         Catch::Matchers::ContainsSubstring("has no such parameter"));
  CHECK_THAT(make("bad", "sigma_obs=-1").err, Catch::Matchers::ContainsSubstring("cannot be -1"));
  CHECK_THAT(make("bad", "r").err, Catch::Matchers::ContainsSubstring("NAME=NUMBER"));
  CHECK_THAT(make("bad", "r=-3").err, Catch::Matchers::ContainsSubstring("died out"));
  CHECK_FALSE(std::filesystem::exists(scratch / "bad"));
}

TEST_CASE("a study's shards merge into the bytes of one run", "[cli]") {
  const ScratchFolder scratch;
  const std::string file = scratch.write("small.study", small_study);
  const auto at = [&](std::string_view name) { return to_utf8(scratch / name); };
  REQUIRE(run_command({"study", file, "--out", at("whole")}).status == 0);
  CHECK_THAT(contents_of(scratch / "whole/choices.csv"),
             Catch::Matchers::ContainsSubstring("trend,length = 14,aicc,the true model,3,1,"));
  CHECK_THAT(contents_of(scratch / "whole/detections.csv"),
             Catch::Matchers::ContainsSubstring("trend,all,a trend,bayes_factor,power,6,1,"));
  run_command({"study", file, "--out", at("a"), "--shard", "1/2", "--threads", "1"});
  CHECK_THAT(run_command({"merge", at("a")}).err, Catch::Matchers::ContainsSubstring("3 of 6 data sets") &&
                                                      Catch::Matchers::ContainsSubstring("2/2"));
  run_command({"study", file, "--out", at("b"), "--shard", "2/2"});
  REQUIRE(run_command({"merge", at("a"), at("b"), "--out", at("merged")}).status == 0);
  for (const char* table : {"estimates.csv", "detections.csv", "choices.csv", "fits.csv"})
    CHECK(contents_of(scratch / "merged" / table) == contents_of(scratch / "whole" / table));
  CHECK_THAT(run_command({"study", file, "--out", at("whole"), "--seed", "2"}).err,
             Catch::Matchers::ContainsSubstring("holds a study of other"));

  REQUIRE(run_command({"study", file, "--out", at("cluster"), "--slurm", "3"}).status == 0);
  CHECK_THAT(contents_of(scratch / "cluster/slurm/array.sh"),
             Catch::Matchers::ContainsSubstring("study ../design.study --out .."));
  CHECK(run_command({"study", at("cluster/design.study"), "--out", at("cluster"), "--shard", "1/3"}).status ==
        0);
}

TEST_CASE("a faulty study is refused with its place, and nothing is written", "[cli]") {
  const auto [old_text, new_text, message] = GENERATE(table<std::string, std::string, std::string>(
      {{R"("study": 1)", R"("study": 2)", "is format 2"},
       {R"("lengths": [8, 14],)", "", "lengths: are needed"},
       {R"("replicates": 3)", R"("replicates": 0)", "replicates: must be at least 1"},
       {R"("r": [0.3])", R"("rate": [0.3])", "rate: "},
       {R"("r": [0.3])", R"("r": [])", "needs at least one value"},
       {R"(["trend"])", R"(["tend"])", "questions[0].models"},
       {R"("models": ["trend"])", R"("model": "level", "parameter": "r", "below": 0)",
        "questions[0].parameter"},
       {"random_drift", "drift", "models[1].growth"}}));
  const ScratchFolder scratch;
  const CommandResult result =
      run_command({"study", scratch.write("bad.study", with_text_replaced(old_text, new_text)), "--out",
                   to_utf8(scratch / "out")});
  CHECK(result.status == 2);
  CHECK_THAT(result.err, Catch::Matchers::ContainsSubstring(message));
  CHECK_FALSE(std::filesystem::exists(scratch / "out"));
}

TEST_CASE("the preset says how many more years would show a decline, or that there is none", "[cli]") {
  const ScratchFolder scratch;
  const auto answer = [&](const std::string& name, const std::vector<double>& counts) {
    const Project project =
        project_of(counts_csv(counts), R"("growth": "exponential", "observation": {"error": "lognormal"})");
    return run_command({"study", scratch.write(name + ".rookery", project_text(project)), "--more-years",
                        "--replicates", "6", "--out", to_utf8(scratch / name)})
        .out;
  };
  CHECK_THAT(answer("unsure", {100, 112, 88, 104, 85, 92}),
             Catch::Matchers::ContainsSubstring("more years of surveys would show it"));
  CHECK_THAT(answer("plain", {100, 91, 80, 74, 65, 59}),
             Catch::Matchers::ContainsSubstring("already show it"));
  CHECK_THAT(answer("rising", {59, 65, 74, 80, 91, 100}),
             Catch::Matchers::ContainsSubstring("none to detect"));
}

}  // namespace rookery::testing
