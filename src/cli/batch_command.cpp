#include "cli/batch_command.hpp"

#include <ostream>

#include "base/text.hpp"
#include "cli/slurm.hpp"
#include "project/project_file.hpp"
#include "studies/batch/batch_run.hpp"

namespace rookery::cli {
namespace {

Batch read_batch(const FitRequest& request, const BatchRequest& options, std::ostream& err) {
  InputRequest input = request.input;
  input.choices.batch_by = options.by;
  Work work = read_input(input, SavedResults::skip);
  report_problems(work.notes, err);
  Project& project = work.project;
  // What suits the table as a whole need suit none of its series.
  if (!is_project_file(path_from_utf8(request.input.file))) project = {.data = project.data};
  if (request.seed) project.sampler.seed = *request.seed;
  for (const std::string& name : request.models) {
    if (find_named(project.models, name) == nullptr) throw InputError({no_such_model(project, name)});
  }
  std::erase_if(project.models, [&](const ModelSpec& model) {
    return !request.models.empty() && !contains(request.models, model.name);
  });
  return {std::move(project), options.by, options.scale};
}

Exit conclude(const BatchTally& tally, const std::string& ending, Console console) {
  console.out << tally.in_words() << ' ' << ending << '\n';
  const std::size_t unconverged = tally.of(SeriesStatus::not_converged);
  if (unconverged > 0)
    console.err << fmt::format("warning: do not trust the {} marked not_converged in batch.csv.\n",
                               counted(unconverged, "fit"));
  const bool none = tally.of(SeriesStatus::ok) + unconverged == 0 && tally.of(SeriesStatus::skipped) > 0;
  if (none) console.err << "warning: no series could be fitted; batch.csv has the reasons.\n";
  return unconverged > 0 || none ? Exit::untrusted : Exit::done;
}

}  // namespace

Exit batch_command(const FitRequest& request, const BatchRequest& options, const Sharing& sharing,
                   Console console) {
  const Shard shard = sharing.own_shard();
  const Batch batch = read_batch(request, options, console.err);
  const SummaryOptions& summary = options.summary;
  if ((sharing.slurm > 0 || !sharing.shard.empty()) && (summary.base || !summary.group_by.empty()))
    throw InputError(summary.base ? "--base" : "--group-by",
                     "sums up the whole batch. Give it to rookery merge, once every shard is done.");
  if (!summary.group_by.empty()) batch.check_can_group_by(summary.group_by);
  const BatchFolder folder = batch_folder(path_from_utf8(request.out), batch);
  if (sharing.slurm > 0) {
    const Path script =
        write_slurm_jobs(folder,
                         fmt::format("batch project.rookery --by={}{}", shell_word(batch.by()),
                                     batch.scaled() ? " --scale" : ""),
                         sharing.slurm);
    write_file_atomically(script.parent_path() / "project.rookery", project_text(batch.project()));
    return announce_jobs(script, console);
  }
  BatchTally tally;
  {
    PartProgress progress(folder, shard, request.threads, console);
    run_batch(batch, folder, shard, progress.control(),
              [&](std::size_t /*series*/, const SeriesOverview& overview) {
                tally.add(overview);
                progress.count_one();
              });
  }
  if (!sharing.shard.empty())
    return conclude(tally, fmt::format("When every shard is done, run: rookery merge {}", request.out),
                    console);
  return merge_batch_command({folder}, request.out, summary, console);
}

Exit merge_batch_command(const std::vector<BatchFolder>& folders, const std::string& out,
                         const SummaryOptions& options, Console console) {
  note_other_release(folders.front(), console);
  const MergedBatch merged = merge_batch(folders, path_from_utf8(out), options);
  const Exit status = conclude(merged.tally, "Results are in " + out, console);
  if (const std::string words = merged.summary.in_words(); !words.empty()) console.out << words << '\n';
  return status;
}

}  // namespace rookery::cli
