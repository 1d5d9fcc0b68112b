#pragma once

#include "sampling/control.hpp"
#include "studies/batch/batch_folder.hpp"

/// What batches and studies share: parts that are each worked out on one core, in any order.
namespace rookery {

/// Gives nothing if it was stopped.
using PartMaker = std::function<std::optional<std::string>(std::size_t part, const std::stop_token& stop)>;
/// Called for one part at a time, on any thread.
using PartListener = std::function<void(std::size_t part, const std::string& text)>;

/// Makes the shard's parts that the folder lacks, and tells `listener` of every one of them that is done.
/// Throws InputError at once if another run has the folder, or this shard of it.
void run_parts(const BatchFolder& folder, Shard shard, const Control& control, const PartMaker& make,
               const PartListener& listener);

/// Null if none has that part.
const BatchFolder* holder_of(const std::vector<BatchFolder>& folders, std::size_t part);
/// Throws InputError, naming the shards that are missing or unfinished.
void check_complete(const std::vector<BatchFolder>& folders);

}  // namespace rookery
