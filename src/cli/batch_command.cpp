#include "cli/batch_command.hpp"

#include <fmt/format.h>

#include <ostream>

#include "analysis/batch/batch_run.hpp"
#include "base/text.hpp"
#include "cli/slurm.hpp"
#include "cli/terminal.hpp"
#include "project/project_file.hpp"

namespace rookery::cli {
namespace {

Shard shard_from(const std::string& text) {
  if (text.empty()) return {};
  const Cells parts = split(text, '/');
  const double number = parse_number(parts.front()).value_or(0);
  const double count = parse_number(parts.back()).value_or(0);
  if (parts.size() != 2 || number < 1 || number > count || count > 1e6 || number != std::floor(number) ||
      count != std::floor(count))
    throw InputError("--shard",
                     fmt::format("{} must have the form I/N, with I from 1 to N.", in_quotes(text)));
  return {static_cast<std::size_t>(number), static_cast<std::size_t>(count)};
}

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

Exit batch_command(const FitRequest& request, const BatchRequest& options, Console console) {
  const Shard shard = shard_from(options.shard);
  const Batch batch = read_batch(request, options, console.err);
  const BatchFolder folder(path_from_utf8(request.out), batch);
  if (options.slurm > 0) {
    console.out << "Submit the jobs with: sh " << to_utf8(write_slurm_jobs(batch, folder, options.slurm))
                << '\n';
    return Exit::done;
  }
  BatchTally tally;
  {
    const ProgressLine line(console, "Batch");
    const Control control = line.control(request.threads);
    const Deadline clock({}, infinity);
    std::size_t total = 0;
    std::size_t resumed = 0;
    for (std::size_t series = shard.number - 1; series < batch.size(); series += shard.count, ++total)
      resumed += folder.has(series) ? 1U : 0U;
    if (resumed > 0) console.err << fmt::format("note: {} of {} series are done already.\n", resumed, total);
    std::size_t done = 0;
    run_batch(batch, folder, shard, control, [&](std::size_t /*series*/, const SeriesOverview& overview) {
      tally.add(overview);
      const double share = static_cast<double>(++done) / static_cast<double>(total);
      const double left = done > resumed ? clock.elapsed() * static_cast<double>(total - done) /
                                               static_cast<double>(done - resumed)
                                         : no_value;
      control.tell({fmt::format("{} of {} series,", done, total), share, left});
    });
  }
  if (!options.shard.empty())
    return conclude(tally, fmt::format("When every shard is done, run: rookery merge {}", request.out),
                    console);
  return conclude(merge_batch({folder}, folder.path()), "Results are in " + request.out, console);
}

Exit merge_command(const std::vector<std::string>& folders, const std::string& out, Console console) {
  std::vector<BatchFolder> opened;
  opened.reserve(folders.size());
  for (const std::string& folder : folders) opened.emplace_back(path_from_utf8(folder));
  const std::string& target = out.empty() ? folders.front() : out;
  return conclude(merge_batch(opened, path_from_utf8(target)), "Results are in " + target, console);
}

}  // namespace rookery::cli
