#include "cli/fit_command.hpp"

#include <ostream>

#include "base/replacement.hpp"
#include "base/text.hpp"
#include "cli/terminal.hpp"
#include "inference/profile.hpp"
#include "model/validator.hpp"
#include "output/draw_files.hpp"
#include "output/run_files.hpp"
#include "studies/lab/truth.hpp"

namespace rookery::cli {
namespace {

/// A validated project, and the models of it that were asked for.
class Run {
 public:
  Run(const FitRequest& request, SavedResults saved, Console console)
      : request_(request), console_(console), work_(read_input(request.input, saved, request.models)) {
    Project& project = work_.project;
    if (request.seed) project.sampler.seed = *request.seed;
    const Validation validation(project);
    // A table that cannot be read has no default models either, which is not worth a second message.
    Problems found = validation.problems;
    if (validation.data.size() == 0)
      std::erase_if(found, [](const Problem& problem) { return problem.place == "models"; });
    merge(work_.notes, found);
    // The average needs every model.
    const std::vector<std::string> wanted =
        contains(request.models, averaged_model_name) ? names_in(project.models) : request.models;
    for (const std::string& name : wanted) {
      if (find_named(project.models, name) != nullptr || project.models.empty()) continue;
      work_.notes.push_back(no_such_model(project, name));
    }
    for (std::size_t i = 0; i < project.models.size(); ++i) {
      if (!wanted.empty() && !contains(wanted, project.models[i].name)) continue;
      merge(work_.notes, validation.models[i].problems);
      chosen_.push_back({project.models[i].name, i, validation.models[i].model});
    }
    report_problems(work_.notes, console.err);
  }

  [[nodiscard]] const Project& project() const { return work_.project; }
  [[nodiscard]] const Problems& problems() const { return work_.notes; }
  [[nodiscard]] std::vector<std::string> model_names() const { return names_in(chosen_); }

  [[nodiscard]] std::vector<NamedFit> fit(Depth depth) const {
    std::vector<NamedFit> fits;
    for (const Chosen& chosen : chosen_) {
      const ProgressLine progress(console_,
                                  fmt::format("[{}/{}] {}", fits.size() + 1, chosen_.size(), chosen.name));
      const Control control = progress.control(request_.threads);
      const ModelSpec& spec = project().models[chosen.index];
      const FitInputs inputs = inputs_for(project(), *chosen.model);
      const NamedFit* saved = find_named(work_.fits, spec.name);
      const bool reusable = saved != nullptr && saved->fit->inputs == inputs && saved->fit->is_final();
      NamedFit named =
          reusable ? *saved
                   : NamedFit{spec.name,
                              std::make_shared<const Fit>(fit_model(inputs, chosen.model, depth, control)),
                              spec.prior_weight};
      const HindcastRequest wanted = hindcast_request(project());
      if (named.hindcast && !named.hindcast->answers(wanted)) named.hindcast.reset();
      if (depth == Depth::full && !wanted.is_empty() && !named.hindcast && named.fit->verdict.trusted)
        named.hindcast = hindcast(*named.fit, wanted, control);
      fits.push_back(std::move(named));
    }
    return fits;
  }

  [[nodiscard]] Results fit_and_analyse() const {
    std::vector<NamedFit> fits = fit(Depth::full);
    const ProgressLine progress(console_, "All models");
    return analyse(std::move(fits), management_settings(project()), progress.control(request_.threads));
  }

 private:
  struct Chosen {
    std::string name;
    std::size_t index;
    std::shared_ptr<const Model> model;
  };

  const FitRequest& request_;
  Console console_;
  Work work_;
  std::vector<Chosen> chosen_;
};

ResultTable profiles_with_notes(const std::vector<NamedFit>& fits, Console console) {
  for (const NamedFit& named : fits) {
    if (const std::string why = why_no_profiles(*named.fit); !why.empty())
      console.err << "note: " << in_quotes(named.name) << " has no profiles. " << why << '\n';
  }
  return profile_table(fits, {.threads = 1});
}

Exit status_of(const std::vector<NamedFit>& fits) {
  return std::ranges::all_of(fits, [](const NamedFit& named) { return named.fit->verdict.trusted; })
             ? Exit::done
             : Exit::untrusted;
}

}  // namespace

Exit fit_command(const FitRequest& request, Console console) {
  const Deadline clock({}, infinity);
  const Run run(request, SavedResults::skip, console);
  Cells names = possible_file_names(run.model_names(), request.draws_only ? Depth::draws_only : Depth::full);
  if (request.paths) {
    if (!run.project().projection) throw InputError("--paths", "needs a project that has a projection.");
    std::ranges::move(path_file_names(run.model_names()), std::back_inserter(names));
  }
  if (request.sizes)
    std::ranges::move(draw_file_names(run.model_names(), "sizes"), std::back_inserter(names));
  if (request.profiles) names.emplace_back("profiles.csv");
  std::optional<Truth> truth;
  if (!request.truth.empty()) {
    truth = read_truth(path_from_utf8(request.truth), run.project().data);
    names.emplace_back("recovery.csv");
  }
  if (request.xlsx) names.emplace_back(workbook_name);
  const OutputFolder folder(path_from_utf8(request.out));
  folder.check(names);
  Results results;
  if (request.draws_only) {
    results.fits = run.fit(Depth::draws_only);
    folder.write(draws_only_files(results.fits));
  } else {
    results = run.fit_and_analyse();
    std::vector<OutputFile> files = request.paths ? path_files(results) : std::vector<OutputFile>{};
    if (request.sizes) std::ranges::move(size_files(results.fits), std::back_inserter(files));
    std::vector<ResultTable> further;
    if (truth) further.push_back(recovery_table(*truth, results.fits));
    if (request.profiles) further.push_back(profiles_with_notes(results.fits, console));
    for (const ResultTable& table : further) files.push_back({table.name + ".csv", to_csv(table)});
    if (request.xlsx)
      files.push_back(
          {std::string(workbook_name), results_workbook(run.project(), results, run.problems(), further)});
    // The last of these marks the folder as complete.
    std::ranges::move(run_files(run.project(), results, run.problems(), clock.elapsed()),
                      std::back_inserter(files));
    folder.write(files);
  }
  print_summary(run.project(), results, console.out);
  for (const NamedFit& named : results.fits) {
    if (truth) console.out << recovery_in_words(*truth, named) << '\n';
  }
  console.out << "Results are in " << request.out << '\n';
  print_warnings(results, console.err);
  return status_of(results.fits);
}

Exit report_command(const FitRequest& request, Console console, const FrontEnd& front_end) {
  const Path path = path_from_utf8(request.out);
  if (!contains(std::array{".html", ".htm", ".pdf"}, ascii_lower(to_utf8(path.extension()))))
    throw InputError("--out", "must end in .html or .pdf.");
  std::error_code ignored;
  if (path.has_parent_path() && !std::filesystem::is_directory(path.parent_path(), ignored))
    throw InputError(to_utf8(path.parent_path()), "is not a folder.");
  check_replaceable(path);
  const Run run(request, SavedResults::load, console);
  const Results results = run.fit_and_analyse();
  front_end.write_report(path, run.project(), results, run.problems());
  console.out << "The report is in " << request.out << '\n';
  print_warnings(results, console.err);
  return status_of(results.fits);
}

}  // namespace rookery::cli
