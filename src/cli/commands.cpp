#include "cli/commands.hpp"

#include <CLI/CLI.hpp>
#include <ostream>

#include "base/release.hpp"
#include "cli/batch_command.hpp"
#include "cli/input_options.hpp"
#include "cli/lab_commands.hpp"
#include "cli/watched_output.hpp"
#include "project/data_review.hpp"

namespace rookery::cli {
namespace {

/// An empty `out` is the first of the folders.
Exit merge_command(const std::vector<std::string>& folders, const std::string& out,
                   const SummaryOptions& summary, Console console) {
  auto opened =
      mapped(folders, [](const std::string& folder) { return BatchFolder(path_from_utf8(folder)); });
  const std::string& target = out.empty() ? folders.front() : out;
  if (opened.front().record().job == Job::batch) return merge_batch_command(opened, target, summary, console);
  if (summary.base || !summary.group_by.empty())
    throw InputError(summary.base ? "--base" : "--group-by",
                     "is for a batch, but this folder holds a study.");
  return merge_study_command(opened, target, console);
}

void add_summary_options(CLI::App& command, SummaryOptions& summary) {
  command
      .add_option("--group-by", summary.group_by,
                  "Also sum up the series by this column, such as their taxon")
      ->type_name("COLUMN");
  command
      .add_option("--base", summary.base,
                  "The year in which the multi-species index is 1. Default: its first")
      ->type_name("YEAR");
}

void add_fit_options(CLI::App& command, FitRequest& request, const std::string& out_help) {
  add_input_options(command, request.input);
  command.add_option("--out", request.out, out_help)->required();
  command.add_option("--model", request.models, "Only the model of this name; may be repeated")
      ->allow_extra_args(false);
  command.add_option("--seed", request.seed, "In place of the project's seed")->check(CLI::NonNegativeNumber);
  command
      .add_option("--threads", request.threads, "Default: one for each core. The numbers do not depend on it")
      ->check(CLI::Range(1, 1024));
}

void add_sharing_options(CLI::App& command, Sharing& sharing) {
  CLI::Option* shard =
      command.add_option("--shard", sharing.shard, "Only every Nth series or data set, from the Ith")
          ->type_name("I/N");
  command
      .add_option("--slurm", sharing.slurm, "Fit nothing; write a Slurm job array of N shards, and its merge")
      ->type_name("[N]")
      ->expected(0, 1)
      ->default_str("16")
      ->check(CLI::Range(1, 1'000'000))
      ->excludes(shard);
}

Exit import_command(const InputRequest& request, Console console) {
  Work work = read_input(request, SavedResults::skip);
  const Dataset data(work.project.data, work.notes);
  throw_on_error(work.notes);
  merge(work.notes, review(work.project.data, data));
  if (const Cells empty = empty_series(data); !empty.empty())
    work.notes.push_back(empty_series_warning(empty));
  // Only a fit needs this question answered.
  if (const std::optional<Problem> question = species_question(data))
    work.notes.warn(question->place, question->message);
  print_problems(work.notes, console.err);
  console.out << to_csv(has_only_histories(data)
                            ? as_result_table("histories", data.further_tables().front().table)
                            : data.tidy());
  return Exit::done;
}

int dispatch(std::vector<std::string> arguments, Console console, const FrontEnd& front_end) {
  CLI::App app("Rookery: Bayesian population modelling. With no command it opens the window.", "rookery");
  app.set_version_flag("--version", "Rookery " + std::string(release));
  app.footer("Exit status: 0 done; 2 bad input or a failed write; 3 results written, but not to be trusted.");
  app.require_subcommand(0, 1);
  std::optional<std::string> file;
  app.add_option("FILE", file, "A project or a table to open in the window");
  FitRequest request;
  CLI::App& fit =
      *app.add_subcommand("fit", "Fit, check, compare, project and decide; write the results as CSV");
  add_fit_options(fit, request, "The folder for the results");
  fit.add_flag("--draws-only", request.draws_only, "Write draws/ and summary.csv, and stop");
  fit.add_flag("--paths", request.paths, "Also write every projected path, in paths/")
      ->excludes("--draws-only");
  fit.add_flag("--sizes", request.sizes, "Also write the draws of every past size, in sizes/")
      ->excludes("--draws-only");
  fit.add_flag("--profiles", request.profiles, "Also write likelihood profiles, in profiles.csv")
      ->excludes("--draws-only");
  fit.add_flag("--xlsx", request.xlsx, "Also write the tables as one workbook, results.xlsx")
      ->excludes("--draws-only");
  fit.add_option("--truth", request.truth, "The truth.json of simulated data, to set beside the estimates")
      ->type_name("FILE")
      ->excludes("--draws-only");
  CLI::App& import = *app.add_subcommand("import", "Print the table as it is understood, as tidy CSV");
  add_input_options(import, request.input);
  CLI::App& report = *app.add_subcommand("report", "Write the whole analysis as one document");
  add_fit_options(report, request, "NAME.html or NAME.pdf");
  BatchRequest batching;
  CLI::App& batch =
      *app.add_subcommand("batch", "Fit the models to each of many series. Run it again to resume");
  add_fit_options(batch, request, "The folder for the results");
  batch.add_option("--by", batching.by, "The column that names the series")->type_name("COLUMN")->required();
  batch.add_flag("--scale", batching.scale, "Divide each series by its largest count");
  add_summary_options(batch, batching.summary);
  Sharing sharing;
  add_sharing_options(batch, sharing);
  SimulateRequest simulating;
  CLI::App& simulate =
      *app.add_subcommand("simulate", "Make data from a model, with the truth in a file apart");
  add_fit_options(simulate, request, "The folder for the data, an exercise and the truth");
  simulate.add_option("--set", simulating.values, "A parameter's value; may be repeated. Others are drawn")
      ->type_name("NAME=NUMBER")
      ->allow_extra_args(false);
  simulate.add_flag("--posterior", simulating.posterior,
                    "Draw them from the model's fit, not from its priors");
  simulate.add_option("--length", simulating.length, "Time steps. Default: those of the data")
      ->check(CLI::PositiveNumber);
  StudyRequest studying;
  CLI::App& study = *app.add_subcommand("study", "Simulate and fit many data sets. Run it again to resume");
  add_fit_options(study, request, "The folder for the results");
  study.get_option("FILE")->description("A study or, with --more-years, a project or a table");
  study.add_flag("--more-years", studying.more_years, "How many more years of surveys would show a decline?");
  study.add_option("--replicates", studying.replicates, "Data sets for each cell, in place of the study's")
      ->check(CLI::PositiveNumber);
  add_sharing_options(study, sharing);
  std::vector<std::string> folders;
  CLI::App& merge = *app.add_subcommand("merge", "Join the shards of a batch or a study into its tables");
  merge.add_option("FOLDER", folders, "Each folder that shards were written to")->required();
  merge.add_option("--out", request.out, "The folder for the tables. Default: the first");
  add_summary_options(merge, batching.summary);

  try {
    std::ranges::reverse(arguments);
    app.parse(arguments);
  } catch (const CLI::ParseError& error) {
    return app.exit(error, console.out, console.err) == 0 ? 0 : static_cast<int>(Exit::bad_input);
  }
  if (file && !app.get_subcommands().empty())
    throw InputError(*file, "is one file too many; a command takes one.");
  if (fit.parsed()) return static_cast<int>(fit_command(request, console));
  if (batch.parsed()) return static_cast<int>(batch_command(request, batching, sharing, console));
  if (simulate.parsed()) return static_cast<int>(simulate_command(request, simulating, console));
  if (study.parsed()) return static_cast<int>(study_command(request, studying, sharing, console));
  if (merge.parsed()) return static_cast<int>(merge_command(folders, request.out, batching.summary, console));
  if (import.parsed()) return static_cast<int>(import_command(request.input, console));
  if (front_end.hand_over) return front_end.hand_over();
  if (report.parsed()) return static_cast<int>(report_command(request, console, front_end));
  std::error_code ignored;
  if (file && !std::filesystem::exists(path_from_utf8(*file), ignored)) {
    throw InputError(*file,
                     "is neither a file nor a command. The commands are fit, import, report, batch, "
                     "simulate, study and merge.");
  }
  return front_end.open_window(file ? std::optional(path_from_utf8(*file)) : std::nullopt);
}

}  // namespace

int run(std::vector<std::string> arguments, Console console, const FrontEnd& front_end) {
  try {
    WatchedOutput watched(console.out);
    std::ostream out(&watched);
    const int status = dispatch(std::move(arguments), {out, console.err, console.is_terminal}, front_end);
    if (watched.failure())
      throw InputError("standard output", "cannot be written: " + watched.failure().message() + ".");
    return status;
  } catch (const InputError& error) {
    print_problems(error.problems(), console.err);
    return static_cast<int>(Exit::bad_input);
  } catch (const std::exception& error) {
    console.err << "error: Rookery could not finish: " << error.what() << '\n';
    return static_cast<int>(Exit::failure);
  }
}

}  // namespace rookery::cli
