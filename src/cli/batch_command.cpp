#include "cli/batch_command.hpp"

#include <fmt/format.h>

#include <ostream>

#include "analysis/batch/batch_run.hpp"
#include "base/text.hpp"
#include "cli/lab_commands.hpp"
#include "cli/slurm.hpp"
#include "project/project_file.hpp"

namespace rookery::cli {
namespace {

Batch read_batch(const FitRequest& request, const BatchRequest& options, std::ostream& err) {
  Work work = read_input(request.input, SavedResults::skip);
  report_problems(work.notes, err);
  Project& project = work.project;
  // What suits the table as a whole need suit none of its series.
  if (!is_project_file(path_from_utf8(request.input.file))) project = {.data = project.data};
  if (request.seed) project.sampler.seed = *request.seed;
  for (const std::string& name : request.models) {
    if (find_named(project.models, name) == nullptr)
      throw InputError("--model", fmt::format("the project has no model {}.{}", in_quotes(name),
                                              suggestion(name, names_in(project.models))));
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

Shard Sharing::own_shard() const {
  if (shard.empty()) return {};
  const Cells parts = split(shard, '/');
  const double number = parse_number(parts.front()).value_or(0);
  const double count = parse_number(parts.back()).value_or(0);
  if (parts.size() != 2 || number < 1 || number > count || count > 1e6 || number != std::floor(number) ||
      count != std::floor(count))
    throw InputError("--shard",
                     fmt::format("{} must have the form I/N, with I from 1 to N.", in_quotes(shard)));
  return {static_cast<std::size_t>(number), static_cast<std::size_t>(count)};
}

PartProgress::PartProgress(const BatchFolder& folder, Shard shard, unsigned threads, Console console)
    : noun_(entry_of(folder.record().job).label),
      line_(console, "Fitting"),
      control_(line_.control(threads)) {
  for (std::size_t part = shard.number - 1; part < folder.record().parts; part += shard.count, ++total_)
    resumed_ += folder.has(part) ? 1U : 0U;
  if (resumed_ > 0)
    console.err << fmt::format("note: {} of {} {} are done already.\n", resumed_, total_, noun_);
}

void PartProgress::count_one() {
  const double share = static_cast<double>(++done_) / static_cast<double>(total_);
  const double left = done_ > resumed_ ? clock_.elapsed() * static_cast<double>(total_ - done_) /
                                             static_cast<double>(done_ - resumed_)
                                       : no_value;
  control_.tell({fmt::format("{} of {} {},", done_, total_, noun_), share, left});
}

Exit batch_command(const FitRequest& request, const BatchRequest& options, const Sharing& sharing,
                   Console console) {
  const Shard shard = sharing.own_shard();
  const Batch batch = read_batch(request, options, console.err);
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
  return conclude(merge_batch({folder}, folder.path()), "Results are in " + request.out, console);
}

Exit merge_command(const std::vector<std::string>& folders, const std::string& out, Console console) {
  std::vector<BatchFolder> opened;
  opened.reserve(folders.size());
  for (const std::string& folder : folders) opened.emplace_back(path_from_utf8(folder));
  const std::string& target = out.empty() ? folders.front() : out;
  if (opened.front().record().job == Job::study) return merge_study_command(opened, target, console);
  return conclude(merge_batch(opened, path_from_utf8(target)), "Results are in " + target, console);
}

}  // namespace rookery::cli
