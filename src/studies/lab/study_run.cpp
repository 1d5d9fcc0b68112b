#include "studies/lab/study_run.hpp"

#include "base/replacement.hpp"

namespace rookery {
namespace {

BatchFolder folder_with_study(const Path& path, const StudyPlan& plan, const std::string& made_by) {
  BatchFolder folder(path, {made_by, Job::study, plan.size(), plan.fingerprint(made_by)});
  // A run that has the folder to itself would clear this file's draft away.
  const FolderLock lock(path, FolderLock::Access::shared);
  write_file_atomically(path / study_copy_name, study_text(plan.study()));
  return folder;
}

}  // namespace

BatchFolder study_folder(const Path& path, const StudyPlan& plan) {
  return folder_with_study(path, plan, BatchFolder::release_for(path));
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
  const BatchRecord& record = folders.front().record();
  if (plan->fingerprint(record.release) != record.fingerprint)
    throw InputError(to_utf8(copy), "has changed since its data sets were fitted.");
  const BatchClaim claim(folder_with_study(out, *plan, record.release));
  StudySummary summary(plan);
  for (std::size_t number = 0; number < plan->size(); ++number) {
    const BatchFolder& holder = *holder_of(folders, number);
    summary.add(number, parse_trial(holder.read(number), holder.place_of(number)));
  }
  Replacement tables(claim.lock());
  for (const ResultTable& table : summary.tables()) tables.append(table.name + ".csv", to_csv(table));
  tables.commit();
  return summary;
}

}  // namespace rookery
