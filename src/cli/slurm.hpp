#pragma once

#include "analysis/batch/batch_folder.hpp"

namespace rookery::cli {

/// Writes the batch's project, a job array of that many shards and the merge that waits for it into the
/// folder's `slurm`. Returns the script that submits them. Throws InputError.
Path write_slurm_jobs(const Batch& batch, const BatchFolder& folder, std::size_t tasks);

}  // namespace rookery::cli
