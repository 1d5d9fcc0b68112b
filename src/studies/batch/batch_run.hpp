#pragma once

#include "studies/batch/parts.hpp"
#include "studies/batch/series_result.hpp"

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

/// Joins the series of `folders` into CSV files in `out`, one series at a time. Throws InputError, naming the
/// shards that are missing or unfinished.
BatchTally merge_batch(const std::vector<BatchFolder>& folders, const Path& out);

}  // namespace rookery
