#include <nlohmann/json.hpp>

#include "project/project_file.hpp"
#include "support/command_line.hpp"
#include "support/testing.hpp"

namespace rookery::testing {
namespace {

std::string header_of(const Path& file) { return split(contents_of(file), '\n').front(); }

}  // namespace

TEST_CASE("a bare table gives every file of the contract, and run.json can be run again", "[cli]") {
  const ScratchFolder scratch;
  const CommandResult result = run_command({"fit", scratch.write("counts.csv", sample_csv), "--out",
                                            to_utf8(scratch / "a"), "--seed", "7", "--threads", "1"});
  REQUIRE(result.status == 0);
  CHECK_THAT(result.out, says("The best option is"));
  CHECK_THAT(result.err, says("harvest = \"catch\"") && says("not used: rain"));
  for (const auto& [file, columns] : std::map<std::string, std::string>{
           {"summary.csv", "model,parameter,mean,sd,mode,q2.5,q50,q97.5,rhat,ess_bulk,ess_tail"},
           {"draws/ricker.csv", ".chain,.iteration,.draw,r,K"},
           {"states.csv", "model,population,time,mean,q2.5,q50,q97.5"},
           {"comparison.csv",
            "model,observations,mean_deviance,p_d,dic,aicc,bic,log_evidence,log_evidence_se,log_evidence_"
            "gelfand_dey,probability"},
           {"projection.csv", "model,scenario,population,time,mean,q2.5,q50,q97.5,p_decline,p_quasi_extinct"},
           {"size_table.csv", "model,scenario,population,current_bin,future_bin,probability"},
           {"decision.csv", "model,scenario,population,action,expected_cost,best"}}) {
    CHECK_THAT(header_of(scratch / "a" / file), Catch::Matchers::StartsWith(columns));
  }
  const auto record = nlohmann::ordered_json::parse(contents_of(scratch / "a/run.json"));
  CHECK(record["seed"] == 7);
  CHECK(record["project"]["models"][1]["parameters"]["K"]["prior"] == "lognormal");
  REQUIRE(run_command({"fit", scratch.write("again.rookery", record["project"].dump()), "--out",
                       to_utf8(scratch / "b"), "--threads", "3"})
              .status == 0);
  for (const auto& entry : std::filesystem::directory_iterator(scratch / "a")) {
    if (entry.path().extension() == ".csv")
      CHECK(contents_of(entry) == contents_of(scratch / "b" / entry.path().filename()));
  }
}

TEST_CASE("only a model without latent states has maximum likelihood estimates", "[cli]") {
  const bool latent = GENERATE(false, true);
  const ScratchFolder scratch;
  Project project = project_of(
      sample_csv,
      std::string(R"("growth": "exponential", "observation": {"error": "lognormal"}, "process": )") +
          (latent ? R"({"error": "lognormal"})" : "null"));
  project.checks.hindcast_years = 0;
  REQUIRE(run_command(
              {"fit", scratch.write("p.rookery", project_text(project)), "--out", to_utf8(scratch / "out")})
              .status == 0);
  const Path table = scratch / "out/maximum_likelihood.csv";
  REQUIRE(std::filesystem::exists(table) != latent);
  if (!latent) CHECK_THAT(contents_of(table), says("model,parameter,mle,any_on_bound,trusted\nm,r,"));
}

TEST_CASE("--draws-only writes one model's draws and summary, with progress on a terminal", "[cli]") {
  const ScratchFolder scratch;
  const CommandResult result = run_command({"fit", scratch.write("c.csv", sample_csv), "--out",
                                            to_utf8(scratch / "out"), "--model", "ricker", "--draws-only"},
                                           {}, true);
  CHECK(result.status == 0);
  CHECK_THAT(result.err, says("[1/1] ricker: Sampling"));
  CHECK(contents_of(scratch / "out/.rookery-files").find("draws/ricker.csv\nsummary.csv\n") !=
        std::string::npos);
  CHECK(std::distance(std::filesystem::recursive_directory_iterator(scratch / "out"), {}) == 4);
}

TEST_CASE("--paths writes the paths that the projection sums up, and a later run removes them", "[cli]") {
  const ScratchFolder scratch;
  Project project =
      project_of(three_sites_csv, R"("growth": "exponential", "observation": {"error": "lognormal"})");
  project.checks.hindcast_years = 0;
  const auto fit = [&](const std::string& flag) {
    return run_command(
        {"fit", scratch.write("p.rookery", project_text(project)), "--out", to_utf8(scratch / "out"), flag});
  };
  CHECK_THAT(fit("--paths").err,
             Catch::Matchers::ContainsSubstring("--paths: needs a project that has a projection"));
  project.projection = {.years = 2, .scenarios = {{"none"}, {"take", 3}}};
  REQUIRE(fit("--paths").status == 0);

  const Cells lines = split(trimmed(contents_of(scratch / "out/paths/m.csv")), '\n');
  CHECK(lines.front() ==
        "population,scenario,path,trusted,N[2008],N[2009],N[2010],count[2008],count[2009],count[2010]");
  std::vector<double> last_sizes;
  for (const std::string& line : lines) {
    if (line.starts_with("total,take,")) last_sizes.push_back(parse_number(split(line, ',').at(6)).value());
  }
  CHECK(lines.size() == 1 + last_sizes.size() * 4 * 2);
  const Cells summed = split(trimmed(contents_of(scratch / "out/projection.csv")), '\n');
  const Cells last = split(summed.back(), ',');
  REQUIRE(join({last.begin(), last.begin() + 4}, ",") == "m,take,total,2010");
  CHECK(mean(last_sizes) == near(parse_number(last[4]).value(), 1e-6));

  REQUIRE(fit("--draws-only").status == 0);
  CHECK_FALSE(std::filesystem::exists(scratch / "out/paths/m.csv"));
}

TEST_CASE("bad input gets status 2 and a message, and nothing is written", "[cli]") {
  const ScratchFolder scratch;
  const std::string good = scratch.write("good.csv", sample_csv);
  const auto [arguments, cause] = GENERATE_REF(table<std::vector<std::string>, std::string>({
      {{"absent.csv"}, "absent.csv: cannot be read"},
      {{"bad.csv"}, "line 3, column \"count\""},
      {{"bad.rookery"}, "not valid JSON"},
      {{"good.csv", "--model", "riker"}, "Did you mean \"ricker\"?"},
      {{"good.csv", "--count", "cuont"}, "no column \"cuont\""},
      {{"good.csv", "--seed", "x"}, "--seed"},
      {{"good.csv", "--colour"}, "--colour"},
  }));
  CHECK_FALSE(scratch.write("bad.csv", "year,count\n2001,5\n2002,many\n2003,6\n").empty());
  CHECK_FALSE(scratch.write("bad.rookery", "{").empty());
  std::vector<std::string> line{"fit", to_utf8(scratch / arguments[0]), "--out", to_utf8(scratch / "out")};
  line.insert(line.end(), arguments.begin() + 1, arguments.end());
  const CommandResult result = run_command(line);
  CHECK(result.status == 2);
  CHECK_THAT(result.err, says(cause));
  CHECK_FALSE(exists(scratch / "out"));
}

TEST_CASE("a fit that does not converge gets status 3, names a parameter and suggests a remedy", "[cli]") {
  const ScratchFolder scratch;
  Project project =
      project_of(sample_csv, R"("growth": "theta_logistic", "observation": {"error": "lognormal"})");
  project.sampler = {.method = Method::random_walk, .draws = 100};
  const CommandResult result = run_command(
      {"fit", scratch.write("p.rookery", project_text(project)), "--out", to_utf8(scratch / "out")});
  CHECK(result.status == 3);
  CHECK_THAT(result.err, Catch::Matchers::Matches(
                             R"([^]*not to be trusted[^]*\((r|K|theta|N0|sigma_obs)\)[^]*more draws[^]*)"));
  CHECK_THAT(split(contents_of(scratch / "out/summary.csv"), '\n').at(1), Catch::Matchers::EndsWith(",0"));
}

TEST_CASE("import prints tidy CSV and obeys its flags", "[cli]") {
  const ScratchFolder scratch;
  const CommandResult result = run_command(
      {"import",
       scratch.write("t.txt", "site;an;a;b;catch\nX;2002;1,250;7;1\nY;2001;2,500;8;1\nX;2001;3,750;9;1\n"),
       "--count", "a", "--decimal", "comma", "--where", "site=X", "--harvest", "none"});
  CHECK(result.status == 0);
  CHECK(result.out == "time,count,population\n2001,3.75,X\n2002,1.25,X\n");
}

TEST_CASE("a file alone opens the window, and a mistyped command does not", "[cli]") {
  const ScratchFolder scratch;
  std::optional<Path> opened;
  const cli::FrontEnd front_end{[&](const std::optional<Path>& file) { return (opened = file) ? 0 : 1; }, {}};
  CHECK(run_command({scratch.write("c.csv", sample_csv)}, front_end).status == 0);
  CHECK(opened == scratch / "c.csv");
  CHECK(run_command({"fitt"}, front_end).status == 2);
}

}  // namespace rookery::testing
