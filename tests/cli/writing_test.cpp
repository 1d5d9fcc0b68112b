#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <fstream>

#include "base/replacement.hpp"
#include "output/draw_files.hpp"
#include "project/project_file.hpp"
#include "studies/batch/batch_folder.hpp"
#include "support/command_line.hpp"
#include "support/testing.hpp"
#include "table/file_grid.hpp"
#include "table/xlsx_writer.hpp"

namespace {

/// What fsync fails with; 0 lets it work.
int fsync_error = 0;

}  // namespace

// In place of the C library's, so that a test can have a file system without it.
extern "C" int fsync(int fd) {
  if (fsync_error == 0) return fdatasync(fd);
  errno = fsync_error;
  return -1;
}

namespace rookery::testing {
namespace {

FileGrid sheet_in(std::string_view bytes, const std::string& name) {
  ReadOptions options{.sheet = name};
  Problems notes;
  return read_grid(bytes, "t.xlsx", options, notes);
}

using FolderContents = std::map<std::string, std::string>;

/// Hidden files too.
FolderContents everything_in(const Path& folder) {
  FolderContents files;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
    if (entry.is_regular_file())
      files[to_utf8(entry.path().lexically_relative(folder))] = contents_of(entry.path());
  }
  return files;
}

Project quick_project(std::string_view csv) {
  Project project = project_of(csv, R"("growth": "exponential", "observation": {"error": "lognormal"})");
  project.models.front().name = "Möwe";
  project.data.columns = {{Role::time, "year"}, {Role::count, "count"}};
  project.sampler.target_ess = 200;
  project.checks.hindcast_years = 0;
  return project;
}

struct WritingBench {
  [[nodiscard]] CommandResult run(const std::string& command, const Cells& more = {}) const {
    Cells arguments{command, command == "batch" ? several : (command == "study" ? study : one), "--out",
                    to_utf8(out)};
    if (command == "batch") arguments.insert(arguments.end(), {"--by", "name"});
    arguments.insert(arguments.end(), more.begin(), more.end());
    return run_command(arguments);
  }

  ScratchFolder scratch;
  Path out = scratch / "out";
  std::string one =
      scratch.write("one.rookery", project_text(quick_project(counts_csv({10, 12, 15, 14, 18, 21, 20, 26}))));
  std::string several =
      scratch.write("several.rookery",
                    project_text(quick_project(
                        "name,year,count\na,2001,10\na,2002,12\na,2003,15\na,2004,14\na,2005,19\na,2006,20\n"
                        "b,2001,30\nb,2002,27\nb,2003,28\nb,2004,22\nb,2005,23\nb,2006,18\n")));
  std::string study = scratch.write(
      "small.study", R"({"study": 1, "replicates": 2, "lengths": [10], "sampler": {"target_ess": 100},
    "generators": [{"model": {"name": "m", "family": "abundance", "growth": "exponential", "observation": {"error": "lognormal"}},
                    "values": {"r": [0.1], "N0": [50], "sigma_obs": [0.05]}}],
    "models": [{"name": "m", "family": "abundance", "growth": "exponential", "observation": {"error": "lognormal"}}]})");
};

std::string refusal_in(const CommandResult& result) {
  return result.status == 2 ? result.err : "not refused";
}

}  // namespace

TEST_CASE("output that cannot be printed is an error", "[cli][writing]") {
  const WritingBench bench;
  const std::string first = GENERATE("import", "--version", "--help");
  const Cells arguments = first == "import" ? Cells{first, bench.one} : Cells{first};
  std::ofstream full("/dev/full");
  std::ostringstream err;
  CHECK(cli::run(arguments, {full, err}, {}) == 2);
  CHECK_THAT(err.str(), says("standard output: cannot be written: No space left"));
}

TEST_CASE("a result that cannot be replaced is named, and the earlier run stays whole", "[cli][writing]") {
  const auto [command, file] = GENERATE(table<std::string, std::string>(
      {{"fit", "summary.csv"}, {"batch", "batch.csv"}, {"study", "estimates.csv"}}));
  const WritingBench bench;
  REQUIRE(bench.run(command).status != 2);
  std::filesystem::permissions(bench.out / file, std::filesystem::perms::owner_read);
  const FolderContents before = everything_in(bench.out);
  CHECK_THAT(refusal_in(bench.run(command)), says(file + ": cannot be replaced"));
  CHECK(everything_in(bench.out) == before);
}

TEST_CASE("a replacement that fails half-way puts every old file back", "[cli][writing]") {
  const ScratchFolder scratch;
  write_files_together(scratch.path(), {{"a", "old"}, {"folder/b", "old"}, {"plain", "old"}, {"z", "old"}});
  const FolderContents before = everything_in(scratch.path());
  // The one fails as the old files leave, and the other as the new ones come.
  const std::string blocked = GENERATE("folder", "plain/b");
  CHECK_THROWS_WITH(
      write_files_together(scratch.path(), {{"a", "new"}, {"c", "new"}, {blocked, "new"}, {"z", "new"}}),
      says(blocked + ": cannot be replaced") && says("The earlier files are unchanged"));
  CHECK(everything_in(scratch.path()) == before);
}

TEST_CASE("a run killed while writing leaves one whole run once the folder is next used", "[cli][writing]") {
  const ScratchFolder scratch;
  const auto run_of = [](const std::string& text) {
    std::vector<OutputFile> files{{text + ".csv", text}};
    for (int i = 0; i < 20; ++i) files.push_back({fmt::format("draws/{}.csv", i), text});
    return files;
  };
  std::vector<FolderContents> wholes;
  for (const std::string text : {"a", "b"}) {
    write_output_folder(scratch.path(), run_of(text));
    wholes.push_back(everything_in(scratch.path()));
  }
  for (unsigned round = 0; round < 40; ++round) {
    const pid_t child = fork();
    if (child == 0) {
      for (int i = 0; i < 1000; ++i) write_output_folder(scratch.path(), run_of(i % 2 == 0 ? "a" : "b"));
      _exit(0);
    }
    usleep(1000 + 400 * round);  // any moment must do
    kill(child, SIGKILL);
    waitpid(child, nullptr, 0);
    { const OutputFolder next(scratch.path()); }
    CHECK(contains(wholes, everything_in(scratch.path())));
  }
}

TEST_CASE("a folder in use is refused, and what a killed run left is cleared", "[cli][writing]") {
  const std::string command = GENERATE("fit", "simulate", "batch", "study");
  const WritingBench bench;
  {
    const FolderLock other(bench.out);
    CHECK_THAT(refusal_in(bench.run(command)), says("is in use by another run"));
    CHECK(everything_in(bench.out).size() == 1);
  }
  std::filesystem::create_directories(bench.out / ".rookery-0123abcd.part/draws");
  const Cells left{".rookery-lock", ".rookery-lock-1-of-2", ".rookery-0123abcd.part/draws/m.csv",
                   ".rookery-00000000.part"};
  for (const std::string& name : left) write_file_atomically(bench.out / name, "");
  write_file_atomically(bench.out / ".rookery-notes.part", "mine");
  CHECK(bench.run(command).status != 2);
  for (const std::string& name : left) CHECK_FALSE(exists(bench.out / name));
  CHECK(exists(bench.out / ".rookery-notes.part"));
}

TEST_CASE("different shards share a folder, but not with their twin, a whole run or a merge",
          "[cli][writing]") {
  const std::string command = GENERATE("batch", "study");
  const WritingBench bench;
  REQUIRE(bench.run(command, {"--shard", "1/2"}).status != 2);
  {
    const BatchClaim first(BatchFolder(bench.out), {1, 2});
    CHECK(bench.run(command, {"--shard", "2/2"}).status != 2);
    CHECK_THAT(refusal_in(bench.run(command, {"--shard", "1/2"})), says("in use"));
    CHECK_THAT(refusal_in(bench.run(command)), says("in use"));
    CHECK_THAT(refusal_in(run_command({"merge", to_utf8(bench.out)})), says("in use"));
  }
  CHECK(run_command({"merge", to_utf8(bench.out)}).status != 2);
}

TEST_CASE("a run that writes nothing leaves no folders behind", "[cli][writing]") {
  const ScratchFolder scratch;
  { const OutputFolder folder(scratch / "deep/er/"); }
  CHECK(std::filesystem::is_empty(scratch.path()));
}

TEST_CASE("a file system without fsync is written to, but a failing disk is an error", "[cli][writing]") {
  const auto [error, kept] =
      GENERATE(table<int, std::string>({{EINVAL, "new"}, {ENOSYS, "new"}, {ENOTSUP, "new"}, {EIO, "old"}}));
  const ScratchFolder scratch;
  const std::string file = scratch.write("work", "old");
  fsync_error = error;
  if (kept == "old") {
    CHECK_THROWS_WITH(write_file_atomically(file, "new"), says("cannot be written"));
  } else {
    CHECK_NOTHROW(write_file_atomically(file, "new"));
  }
  fsync_error = 0;
  CHECK(contents_of(file) == kept);
}

TEST_CASE("cells are quoted wherever a spreadsheet might split them", "[cli][writing]") {
  const ResultTable table{"t", {{"name", ""}}, {{"a;=1+1"}, {"a\t=1+1"}, {"a,=1+1"}, {" =1+1"}}};
  const std::string expected = "name\n\"a;=1+1\"\n\"a\t=1+1\"\n\"a,=1+1\"\n' =1+1\n";
  CHECK(to_csv(table) == expected);
  CHECK(to_csv(table, '\t') == expected);
}

TEST_CASE("CODA names stay distinct", "[cli][writing]") {
  CHECK(coda_names({"K[a b]", "K[a#b]", "K[a_b]", "r[x\ny]", "K[a_b]_2"}) ==
        Cells{"K[a_b]_3", "K[a_b]_4", "K[a_b]", "r[x_y]", "K[a_b]_2"});
}

TEST_CASE("a workbook keeps text as it is, and goes on in another sheet when one is full", "[cli][writing]") {
  const ResultTable table{"t",
                          {{"name", ""}, {"value", ""}},
                          {{"<Île> & \"=1\"", 0.1 + 0.2}, {"=1+1", -infinity}, {"鹤", no_value}}};
  const std::string bytes = to_xlsx({table}, 2);
  REQUIRE(sheet_in(bytes, "t").sheets == Cells{"t", "t 2"});
  const Grid first = sheet_in(bytes, "t").grid;
  REQUIRE(first.rows.size() == 3);
  CHECK(first.rows[1].cells.at(0) == "<Île> & \"=1\"");
  CHECK(parse_number(first.rows[1].cells.at(1)).value() == near(0.3, 1e-15));
  CHECK(first.rows[2].cells == Cells{"=1+1", "-Inf"});
  CHECK(sheet_in(bytes, "t 2").grid.rows.at(0).cells == Cells{"name", "value"});
  CHECK(sheet_in(bytes, "t 2").grid.rows.at(1).cells.at(0) == "鹤");
}

TEST_CASE("--xlsx adds a workbook with a sheet for each table, which the next run does not leave stale",
          "[cli][writing]") {
  const WritingBench bench;
  REQUIRE(bench.run("fit", {"--xlsx"}).status != 2);
  const FolderContents files = everything_in(bench.out);
  const auto [summary, sheets] = sheet_in(files.at("results.xlsx"), "summary");
  for (const auto& [name, contents] : files) {
    if (name.ends_with(".csv") && !name.starts_with("draws/"))
      CHECK(contains(sheets, name.substr(0, name.size() - 4)));
  }
  CHECK(sheets.back() == "run");
  CHECK(summary.rows.at(1).cells.at(0) == "Möwe");
  REQUIRE(bench.run("fit").status != 2);
  CHECK_FALSE(exists(bench.out / "results.xlsx"));
}

}  // namespace rookery::testing
