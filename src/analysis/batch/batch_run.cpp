#include "analysis/batch/batch_run.hpp"

#include <fmt/format.h>

#include <fstream>
#include <mutex>
#include <set>
#include <utility>

#include "base/parallel.hpp"
#include "base/text.hpp"

namespace rookery {
namespace {

/// A CSV file that grows under a hidden name, and takes its own only when it is whole.
class GrowingTable {
 public:
  explicit GrowingTable(Path path)
      : path_(std::move(path)), draft_(unused_sibling(path_)), stream_(draft_, std::ios::binary) {}
  GrowingTable(const GrowingTable&) = delete;
  GrowingTable& operator=(const GrowingTable&) = delete;
  ~GrowingTable() {
    stream_.close();
    std::error_code ignored;
    std::filesystem::remove(draft_, ignored);
  }

  void add(std::string_view csv) {
    stream_ << (std::exchange(has_header_, true) ? csv.substr(csv.find('\n') + 1) : csv);
  }

  void finish() {
    stream_.close();
    std::error_code error;
    if (stream_) std::filesystem::rename(draft_, path_, error);
    if (!stream_ || error)
      throw InputError(
          to_utf8(path_),
          "could not be written. Is the disk full? The fits are kept, so run the command again.");
  }

 private:
  Path path_;
  Path draft_;
  std::ofstream stream_;
  bool has_header_ = false;
};

const BatchFolder* holder_of(const std::vector<BatchFolder>& folders, std::size_t series) {
  const auto found =
      std::ranges::find_if(folders, [&](const BatchFolder& folder) { return folder.has(series); });
  return found == folders.end() ? nullptr : &*found;
}

void check_complete(const std::vector<BatchFolder>& folders) {
  const BatchFolder& first = folders.front();
  for (const BatchFolder& folder : folders) {
    if (folder.record() != first.record())
      throw InputError(to_utf8(folder.path()),
                       fmt::format("holds another batch than {} does.", to_utf8(first.path())));
  }
  const std::size_t count = first.shard_count();
  std::set<std::size_t> unfinished;
  std::size_t lacking = 0;
  for (std::size_t series = 0; series < first.record().series; ++series) {
    if (holder_of(folders, series) != nullptr) continue;
    unfinished.insert(series % count + 1);
    ++lacking;
  }
  Cells shards;
  for (const std::size_t number : unfinished) shards.push_back(fmt::format("{}/{}", number, count));
  if (lacking > 0)
    throw InputError(to_utf8(first.path()),
                     fmt::format("{} of {} series are not done. These shards are missing or unfinished: {}.",
                                 lacking, first.record().series, listed(shards, 100)));
}

}  // namespace

void run_batch(const Batch& batch, const BatchFolder& folder, Shard shard, const Control& control,
               const SeriesListener& listener) {
  folder.note_shard_count(shard.count);
  std::mutex turn;
  std::stop_source halt;
  const std::stop_callback follow(control.stop, [&] { halt.request_stop(); });
  parallel_for(batch.size(), control.threads, [&](std::size_t series) {
    if (!shard.has(series) || halt.stop_requested()) return;
    try {
      const bool is_done = folder.has(series);
      const std::optional<SeriesResult> result =
          is_done ? folder.read(series) : fit_series(batch, series, halt.get_token());
      if (!result) return;
      if (!is_done) folder.write(series, *result);
      const std::scoped_lock lock(turn);
      listener(series, result->overview);
    } catch (...) {
      // A full disk would fail every other series too, and only after fitting it.
      halt.request_stop();
      throw;
    }
  });
}

void BatchTally::add(const SeriesOverview& overview) {
  for (const ModelOutcome& outcome : overview.models) ++fits[outcome.status];
}

std::string BatchTally::in_words() const {
  return fmt::format(
      "{} converged, {} did not, and {} skipped.", counted(of(SeriesStatus::ok), "fit"),
      of(SeriesStatus::not_converged),
      fmt::format("{} {}", of(SeriesStatus::skipped), of(SeriesStatus::skipped) == 1 ? "was" : "were"));
}

BatchTally merge_batch(const std::vector<BatchFolder>& folders, const Path& out) {
  check_complete(folders);
  const BatchFolder target(out, folders.front().record());
  BatchTally tally;
  std::map<std::string, GrowingTable> tables;
  for (std::size_t series = 0; series < target.record().series; ++series) {
    const SeriesResult result = holder_of(folders, series)->read(series);
    tally.add(result.overview);
    for (const auto& [name, csv] : result.tables)
      tables.try_emplace(name, out / (safe_file_name(name) + ".csv")).first->second.add(csv);
  }
  for (auto& [name, table] : tables) table.finish();
  return tally;
}

}  // namespace rookery
