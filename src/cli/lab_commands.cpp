#include "cli/lab_commands.hpp"

#include <ostream>

#include "base/text.hpp"
#include "cli/slurm.hpp"
#include "cli/terminal.hpp"
#include "studies/lab/more_years.hpp"
#include "studies/lab/study_run.hpp"
#include "studies/lab/survey_design.hpp"

namespace rookery::cli {
namespace {

/// The first, unless one is named.
std::size_t one_model_of(const Project& project, const std::vector<std::string>& named) {
  if (project.models.empty()) {
    Problems faults;
    const Dataset data(project.data, faults);
    throw_on_error(faults);
    throw InputError("models", "the project has no model yet; add one.");
  }
  if (named.size() > 1) throw InputError("--model", "may be given only once here.");
  const ModelSpec* model = named.empty() ? project.models.data() : find_named(project.models, named.front());
  if (model == nullptr) throw InputError({no_such_model(project, named.front())});
  return static_cast<std::size_t>(model - project.models.data());
}

ChosenValues values_from(const std::vector<std::string>& settings) {
  ChosenValues values;
  for (const std::string& setting : settings) {
    const std::size_t equals = setting.rfind('=');
    const std::optional<double> value =
        equals == std::string::npos ? std::nullopt : parse_number(setting.substr(equals + 1));
    if (!value) throw InputError("--set", "{} must have the form NAME=NUMBER.", in_quotes(setting));
    if (!values.emplace(setting.substr(0, equals), *value).second)
      throw InputError("--set", "{} is set twice.", in_quotes(setting.substr(0, equals)));
  }
  return values;
}

Study read_study(const FitRequest& request, const StudyRequest& options, std::ostream& err) {
  if (options.more_years) {
    const Work work = read_input(request.input, SavedResults::skip, request.models);
    report_problems(work.notes, err);
    return more_years_study(work.project, work.project.models[one_model_of(work.project, request.models)]);
  }
  const InputRequest& input = request.input;
  if (!request.models.empty() || input.has_flags())
    throw InputError(input.file, "is a study, which says for itself what its models and columns are.");
  return load_study(path_from_utf8(input.file));
}

}  // namespace

Exit simulate_command(const FitRequest& request, const SimulateRequest& options, Console console) {
  const Work work = read_input(request.input, SavedResults::skip, request.models);
  report_problems(work.notes, console.err);
  const Project& project = work.project;
  const std::size_t index = one_model_of(project, request.models);
  Recipe recipe{
      project.models[index], values_from(options.values), {}, false, fmt::format("models[{}]", index)};
  const DataSpec design = design_from(project.data, options.length);
  const OutputFolder folder(path_from_utf8(request.out));
  if (options.posterior) {
    const ProgressLine line(console, recipe.model.name);
    recipe.posterior =
        posterior_to_draw_on(project, recipe.model, recipe.place, line.control(request.threads));
  }
  Random random(request.seed.value_or(project.sampler.seed));
  const Simulation simulation = simulate(design, recipe, random);
  folder.write(simulation_files(project, simulation));
  print_problems(simulation.notes, console.err);
  console.out << fmt::format(
      "Data from {} are in {}. Hand out exercise.rookery or data.csv, and keep truth.json until the end.\n",
      in_quotes(recipe.model.name), request.out);
  return Exit::done;
}

Exit study_command(const FitRequest& request, const StudyRequest& options, const Sharing& sharing,
                   Console console) {
  const Shard shard = sharing.own_shard();
  Study study = read_study(request, options, console.err);
  study.sampler.seed = request.seed.value_or(study.sampler.seed);
  if (options.replicates) study.set_replicates(*options.replicates);
  StudyPlan plan(std::move(study));
  FolderLock::check_free(path_from_utf8(request.out), shard.access());
  plan.prepare({request.threads});
  const BatchFolder folder = study_folder(path_from_utf8(request.out), plan);
  if (sharing.slurm > 0) {
    return announce_jobs(write_slurm_jobs(folder, fmt::format("study ../{}", study_copy_name), sharing.slurm),
                         console);
  }
  BatchTally tally;
  {
    PartProgress progress(folder, shard, request.threads, console);
    run_study(plan, folder, shard, progress.control(), [&](const Trial& trial) {
      for (const TrialFit& fit : trial.fits) ++tally.fits[fit.status];
      progress.count_one();
    });
  }
  if (sharing.shard.empty()) return merge_study_command({folder}, request.out, console);
  console.out << fmt::format("{} When every shard is done, run: rookery merge {}\n", tally.in_words(),
                             request.out);
  return tally.of(SeriesStatus::not_converged) > 0 ? Exit::untrusted : Exit::done;
}

Exit merge_study_command(const std::vector<BatchFolder>& folders, const std::string& out, Console console) {
  note_other_release(folders.front(), console);
  const StudySummary summary = merge_study(folders, path_from_utf8(out));
  const std::string answer = more_years_in_words(summary);
  const ResultTable detections = summary.detections().where("setting", "all");
  if (!answer.empty()) console.out << answer << '\n';
  if (answer.empty() && !detections.rows.empty()) console.out << to_aligned_text(detections) << '\n';
  console.out << summary.tally().in_words() << " Results are in " << out << '\n';
  const std::size_t unused = summary.fits_left_out();
  if (unused == 0) return Exit::done;
  console.err << fmt::format("warning: the figures leave out {}, which may bias them; see fits.csv.\n",
                             counted(unused, "fit"));
  return Exit::untrusted;
}

}  // namespace rookery::cli
