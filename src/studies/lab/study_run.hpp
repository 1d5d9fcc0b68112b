#pragma once

#include "studies/lab/study_summary.hpp"

namespace rookery {

constexpr std::string_view study_copy_name = "design.study";

/// Makes the folder, unless it is this study's already, with a copy of the study in it. Throws InputError.
BatchFolder study_folder(const Path& path, const StudyPlan& plan);

/// Runs the shard's trials that the folder lacks, and tells `listener`, on any thread, of each that is done.
void run_study(const StudyPlan& plan, const BatchFolder& folder, Shard shard, const Control& control,
               const std::function<void(const Trial&)>& listener);

/// Sums up the trials of `folders`, and writes the tables to `out`. Throws InputError, naming the shards that
/// are missing or unfinished.
StudySummary merge_study(const std::vector<BatchFolder>& folders, const Path& out);

}  // namespace rookery
