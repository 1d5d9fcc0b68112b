#pragma once

#include "studies/batch/batch_summary.hpp"
#include "studies/batch/parts.hpp"

namespace rookery {

/// Makes the folder, unless it is this batch's already. Throws InputError.
BatchFolder batch_folder(const Path& path, const Batch& batch);

/// Called for one series at a time, on any thread.
using SeriesListener = std::function<void(std::size_t series, const SeriesOverview& overview)>;

/// Fits the shard's series that the folder lacks, and tells `listener` of every one of them that is done.
void run_batch(const Batch& batch, const BatchFolder& folder, Shard shard, const Control& control,
               const SeriesListener& listener);

/// How many fits ended each way.
struct BatchTally {
  std::map<SeriesStatus, std::size_t> fits;

  void add(const SeriesOverview& overview);
  [[nodiscard]] std::size_t of(SeriesStatus status) const {
    return fits.contains(status) ? fits.at(status) : 0;
  }
  [[nodiscard]] std::string in_words() const;
};

struct MergedBatch {
  BatchTally tally;
  BatchSummary summary;
};

/// Joins the series of `folders` into CSV files in `out`, one series at a time, and sums them up. Throws
/// InputError, naming the shards that are missing or unfinished.
MergedBatch merge_batch(const std::vector<BatchFolder>& folders, const Path& out,
                        const SummaryOptions& options);

}  // namespace rookery
