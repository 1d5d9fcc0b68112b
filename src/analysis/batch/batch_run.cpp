#include "analysis/batch/batch_run.hpp"

#include <fmt/format.h>

#include <fstream>
#include <utility>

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

}  // namespace

BatchFolder batch_folder(const Path& path, const Batch& batch) {
  const std::string made_by = BatchFolder::release_for(path);
  return {path, {made_by, Job::batch, batch.size(), batch.fingerprint(made_by), batch.by(), batch.scaled()}};
}

void run_batch(const Batch& batch, const BatchFolder& folder, Shard shard, const Control& control,
               const SeriesListener& listener) {
  run_parts(
      folder, shard, control,
      [&](std::size_t series, const std::stop_token& stop) {
        const std::optional<SeriesResult> result = fit_series(batch, series, stop);
        return result ? std::optional(series_text(*result)) : std::nullopt;
      },
      [&](std::size_t series, const std::string& text) {
        listener(series, parse_series(text, folder.place_of(series)).overview);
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
  for (std::size_t series = 0; series < target.record().parts; ++series) {
    const BatchFolder& holder = *holder_of(folders, series);
    const SeriesResult result = parse_series(holder.read(series), holder.place_of(series));
    tally.add(result.overview);
    for (const auto& [name, csv] : result.tables)
      tables.try_emplace(name, out / (safe_file_name(name) + ".csv")).first->second.add(csv);
  }
  for (auto& [name, table] : tables) table.finish();
  return tally;
}

}  // namespace rookery
