#include <regex>

#include "inference/saved_work.hpp"
#include "model/validator.hpp"
#include "support/command_line.hpp"
#include "support/testing.hpp"

// Everything in tests/fixtures/0.1.0 and 1.0.0 was written by that release, from invented data.
namespace rookery::testing {
namespace {

Work work_of_first_release(const std::string& name) {
  return load_work(source_path("tests/fixtures/0.1.0/" + name + ".rookery"));
}

/// A later release may add columns, but only after those that were released.
void check_keeps_columns(const Path& now, const Path& released) {
  const Cells lines = split(contents_of(now), '\n');
  const Cells former = split(contents_of(released), '\n');
  REQUIRE(lines.size() == former.size());
  for (std::size_t i = 0; i < lines.size(); ++i)
    CHECK_THAT(lines[i] + ",", Catch::Matchers::StartsWith(former[i] + ","));
}

}  // namespace

TEST_CASE("a batch or a study that an earlier release finished is read, but not continued", "[cli]") {
  const std::string job = GENERATE("batch", "study");
  const std::string made_by = GENERATE("0.1.0", "1.0.0");
  const ScratchFolder scratch;
  const Path original = source_path("tests/fixtures/" + made_by);
  const std::string input = made_by == "0.1.0" ? "batch.rookery" : "batch.csv";
  std::filesystem::copy(original, scratch.path(), std::filesystem::copy_options::recursive);
  const std::string folder = to_utf8(scratch / job);
  const std::string table = job == "batch" ? "summary.csv" : "estimates.csv";
  const Cells again = job == "batch"
                          ? Cells{"batch", to_utf8(scratch / input), "--by", "name", "--out", folder}
                          : Cells{"study", to_utf8(scratch / "study/design.study"), "--out", folder};
  for (const Cells& command : {again, Cells{"merge", folder}}) {
    std::filesystem::remove(scratch / job / table);
    const CommandResult result = run_command(command);
    CHECK(result.status == 0);
    CHECK_THAT(result.err, says("Rookery " + made_by + " made these fits"));
    check_keeps_columns(scratch / job / table, original / job / table);
  }
  REQUIRE(run_command({"merge", folder, "--out", to_utf8(scratch / "copy")}).status == 0);
  check_keeps_columns(scratch / "copy" / table, original / job / table);
  CHECK(contents_of(scratch / "copy/batch.json") == contents_of(original / job / "batch.json"));

  std::filesystem::remove_all(scratch / job / ".parts");
  CHECK_THAT(run_command(again).err, says("other data, settings or release"));
}

TEST_CASE("fits that an earlier release saved are kept where no correction touches them", "[cli]") {
  const Work work = work_of_first_release(GENERATE("unvisited", "two_harvests"));
  REQUIRE(work.fits.size() == 1);
  CHECK(work.fits[0].fit->is_final());
  CHECK(work.fits[0].fit->inputs == inputs_for(work.project, *model_of(work.project)));
  CHECK(parse_work(work_text(work.project, work.fits), "", {}).fits.at(0).fit->made_by == "0.1.0");
}

TEST_CASE("a project of each family that release 1.0.0 saved opens with its fit current", "[cli]") {
  const std::string name =
      GENERATE("abundance", "site_trend", "stock_recruit", "stage", "age", "species", "winters", "coded");
  CAPTURE(name);
  const Work work = load_work(source_path("tests/fixtures/1.0.0/" + name + ".rookery"));
  REQUIRE(work.fits.size() == 1);
  CHECK(work.fits[0].fit->is_final());
  CHECK(work.fits[0].hindcast);
  CHECK(work.fits[0].fit->inputs == inputs_for(work.project, *model_of(work.project)));
}

TEST_CASE("a saved project keeps its reading of a table, with a warning where a new import would differ",
          "[cli]") {
  const auto messages = [](const std::string& name) {
    return messages_of(load_work(source_path("tests/fixtures/1.0.0/" + name)).project);
  };
  CHECK_THAT(messages("winters.rookery"), says("splits each winter in two"));
  CHECK_THAT(messages("coded.rookery"), says("-9 looks like a code"));
  CHECK_THAT(messages("species.rookery"), says("Dunlin and Avocet") && says("added up"));
  CHECK(run_command({"import", to_utf8(source_path("tests/fixtures/1.0.0/wide.rookery"))}).out ==
        contents_of(source_path("tests/fixtures/1.0.0/wide_tidy.csv")));
}

TEST_CASE("a bare table still answers to the names of models that are no longer its defaults", "[cli]") {
  const ScratchFolder scratch;
  const std::string file = scratch.write(
      "t.csv",
      "year,escapement,harvest\n2001,500,300\n2002,450,600\n2003,620,350\n2004,540,280\n2005,580,400\n");
  CHECK(run_command({"fit", file, "--model", "logistic", "--draws-only", "--out", to_utf8(scratch / "out")})
            .status != 2);
  CHECK_THAT(contents_of(scratch / "out/summary.csv"), says("logistic,K"));
}

TEST_CASE("a saved fit that a correction may change opens, and is not trusted until it is made again",
          "[cli]") {
  const auto [name, fault] = GENERATE(table<std::string, std::string>(
      {{"noisy", "could miss small values of K"}, {"percent", "read or scored these data differently"}}));
  const Work opened = work_of_first_release(name);
  const Work work = parse_work(work_text(opened.project, opened.fits), "", {});
  REQUIRE(work.fits.size() == 1);
  const Fit& fit = *work.fits[0].fit;
  CHECK_FALSE((fit.verdict.trusted || fit.is_final()));
  CHECK_THAT(fit.verdict.reason, says(fault));
  const Work anew = parse_work(work_text(work.project, {fit_of(work.project)}), "", {});
  CHECK(anew.fits.at(0).fit->is_final());
}

TEST_CASE("a saved fit to data that are now refused still opens, and can be saved again", "[cli]") {
  // The code moves to a visit that has a count.
  const std::string text =
      std::regex_replace(contents_of(source_path("tests/fixtures/0.1.0/unvisited.rookery")),
                         std::regex("0.4, -999"), "-999, 0.4");
  const Work opened = parse_work(text, "", {});
  const Work work = parse_work(work_text(opened.project, opened.fits), "", {});
  REQUIRE(work.fits.size() == 1);
  CHECK_FALSE(work.fits[0].fit->verdict.trusted);
  CHECK_THAT(work.fits[0].fit->verdict.reason, says("took a code for a missing value"));
  CHECK(has_error(Validation(work.project).all_problems()));
}

}  // namespace rookery::testing
