#include "analysis/lab/study_run.hpp"

#include "base/release.hpp"

namespace rookery {

BatchFolder study_folder(const Path& path, const StudyPlan& plan) {
  BatchFolder folder(path, {std::string(release), Job::study, plan.size(), plan.fingerprint()});
  write_file_atomically(path / study_copy_name, study_text(plan.study()));
  return folder;
}

void run_study(const StudyPlan& plan, const BatchFolder& folder, Shard shard, const Control& control,
               const std::function<void(const Trial&)>& listener) {
  run_parts(
      folder, shard, control,
      [&](std::size_t number, const std::stop_token& stop) {
        const std::optional<Trial> trial = run_trial(plan, number, stop);
        return trial ? std::optional(trial_text(*trial)) : std::nullopt;
      },
      [&](std::size_t number, const std::string& text) {
        listener(parse_trial(text, folder.place_of(number)));
      });
}

StudySummary merge_study(const std::vector<BatchFolder>& folders, const Path& out) {
  check_complete(folders);
  const Path copy = folders.front().path() / study_copy_name;
  const auto plan = std::make_shared<const StudyPlan>(load_study(copy));
  if (plan->fingerprint() != folders.front().record().fingerprint)
    throw InputError(to_utf8(copy),
                     "has changed since its data sets were fitted, or is from another release.");
  study_folder(out, *plan);
  StudySummary summary(plan);
  for (std::size_t number = 0; number < plan->size(); ++number) {
    const BatchFolder& holder = *holder_of(folders, number);
    summary.add(number, parse_trial(holder.read(number), holder.place_of(number)));
  }
  for (const ResultTable& table : summary.tables())
    write_file_atomically(out / (table.name + ".csv"), to_csv(table));
  return summary;
}

}  // namespace rookery
