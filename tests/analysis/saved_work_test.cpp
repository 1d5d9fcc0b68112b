#include "inference/saved_work.hpp"

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <thread>

#include "output/folder.hpp"
#include "output/tables.hpp"
#include "support/testing.hpp"

namespace rookery::testing {
namespace {

Project titled(char letter) {
  Project project = project_of(sample_csv, R"("growth": "exponential", "process": {"error": "lognormal"})");
  project.title = std::string(400'000, letter);
  return project;
}

/// Runs `work` in a child process whose files cannot grow past `bytes`, as on a disk that fills up.
int with_disk_space(rlim_t bytes, bool dies_when_full, const std::function<void()>& work) {
  const pid_t child = fork();
  if (child == 0) {
    const rlimit limit{bytes, bytes};
    const rlimit no_core{0, 0};
    if (setrlimit(RLIMIT_FSIZE, &limit) != 0 || setrlimit(RLIMIT_CORE, &no_core) != 0 ||
        std::signal(SIGXFSZ, dies_when_full ? SIG_DFL : SIG_IGN) == SIG_ERR)
      _exit(1);
    try {
      work();
    } catch (const InputError& error) {
      _exit(std::string_view(error.what()).find("cannot be written") != std::string_view::npos ? 2 : 1);
    }
    _exit(0);
  }
  int status = 0;
  waitpid(child, &status, 0);
  return status;
}

}  // namespace

TEST_CASE("the project saved by the first release opens whole, with its results", "[analysis]") {
  const Work work = load_work(source_path("tests/fixtures/format1.rookery"));
  CHECK(work.notes.empty());
  CHECK(work.project.data.exclude == std::vector<std::size_t>{3});
  CHECK(work.project.projection->scenarios.at(1).threshold == 30);
  REQUIRE(work.fits.size() == 3);
  const Validation validation(work.project);
  for (std::size_t i = 0; i < work.fits.size(); ++i) {
    CHECK(work.fits[i].fit->inputs == inputs_for(work.project, *validation.models[i].model));
    CHECK(work.fits[i].hindcast->peels.size() == 1);
  }
  const Results results = analyse(work.fits, management_settings(work.project), {});
  const auto saved = split(contents_of(source_path("tests/fixtures/format1_medians.csv")), '\n');
  CHECK(split(to_csv(summary_table(results).with_columns({"model", "parameter", "q50"})), '\n') == saved);
}

TEST_CASE("a damaged result is reported, and the rest of the project opens", "[analysis]") {
  const Project project = titled('a');
  std::string text = work_text(project, {fit_of(project)});
  text.erase(text.find(R"("base64": ")") + 20, 8);
  const Work work = parse_work(text, "saved", {});
  CHECK(work.project == project);
  CHECK(work.fits.empty());
  CHECK_THAT(work.notes.at(0).text(), says("could not be restored"));
}

TEST_CASE("killing the process during a save loses nothing", "[analysis]") {
  const ScratchFolder scratch;
  const Path path = scratch / "work.rookery";
  const std::array versions{titled('a'), titled('b')};
  save_work(path, versions[0], {});

  // The limit kills it at a known byte of the write.
  CHECK(WIFSIGNALED(with_disk_space(200'000, true, [&] { save_work(path, versions[1], {}); })));
  CHECK(load_work(path).project == versions[0]);

  Random random(10);
  for (int round = 0; round < 20; ++round) {
    const pid_t child = fork();
    if (child == 0) {
      for (std::size_t i = 0; i < 1000; ++i) save_work(path, versions.at(i % 2), {});
      _exit(0);
    }
    std::this_thread::sleep_for(std::chrono::microseconds(2000 + random.index(20'000)));
    kill(child, SIGKILL);
    waitpid(child, nullptr, 0);
    CHECK(contains(versions, load_work(path).project));
  }
}

TEST_CASE("a full disk gives a message and leaves the old work whole", "[analysis]") {
  const ScratchFolder scratch;
  save_work(scratch / "work.rookery", titled('a'), {});
  write_output_folder(scratch / "out", {{"summary.csv", "old"}, {"states.csv", "old"}});
  CHECK(WEXITSTATUS(with_disk_space(1000, false,
                                    [&] { save_work(scratch / "work.rookery", titled('b'), {}); })) == 2);
  CHECK(WEXITSTATUS(with_disk_space(1000, false, [&] {
          write_output_folder(scratch / "out",
                              {{"summary.csv", "new"}, {"states.csv", std::string(5000, 'x')}});
        })) == 2);
  CHECK(load_work(scratch / "work.rookery").project == titled('a'));
  CHECK(contents_of(scratch / "out/summary.csv") == "old");
  CHECK(std::distance(std::filesystem::recursive_directory_iterator(scratch.path()), {}) == 5);
}

TEST_CASE("a read-only file, or a folder that cannot be written, gives a message", "[analysis]") {
  const ScratchFolder scratch;
  const std::string path = scratch.write("kept.rookery", "old");
  std::filesystem::permissions(path, std::filesystem::perms::owner_read);
  CHECK_THROWS_WITH(save_work(path, titled('a'), {}), says("read-only"));
  CHECK(contents_of(path) == "old");
  CHECK_THROWS_WITH(save_work(scratch / "absent/work.rookery", titled('a'), {}), says("cannot be written"));
}

}  // namespace rookery::testing
