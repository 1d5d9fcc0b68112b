#pragma once

#include "analysis/batch/series_result.hpp"
#include "base/files.hpp"

namespace rookery {

/// Every `count`th series, from the `number`th.
struct Shard {
  std::size_t number = 1;
  std::size_t count = 1;

  [[nodiscard]] bool has(std::size_t series) const { return series % count + 1 == number; }
};

/// What batch.json holds.
struct BatchRecord {
  std::string release;
  std::string by;
  bool scaled = false;
  std::size_t series = 0;
  std::string fingerprint;

  bool operator==(const BatchRecord&) const = default;
};

/// Holds each finished series as a hidden file of its own, so that runs can resume and shards can share it.
/// Every function throws InputError.
class BatchFolder {
 public:
  /// One that a batch has written to.
  explicit BatchFolder(Path path);
  /// Makes it, unless it is this batch's already. It may hold nothing else.
  BatchFolder(Path path, BatchRecord record);
  BatchFolder(Path path, const Batch& batch);

  [[nodiscard]] const Path& path() const { return path_; }
  [[nodiscard]] const BatchRecord& record() const { return record_; }
  [[nodiscard]] bool has(std::size_t series) const;
  [[nodiscard]] SeriesResult read(std::size_t series) const;
  void write(std::size_t series, const SeriesResult& result) const;

  /// Remembered only so that a merge can name the shards that are missing.
  void note_shard_count(std::size_t count) const;
  [[nodiscard]] std::size_t shard_count() const;

 private:
  [[nodiscard]] Path parts() const { return path_ / ".parts"; }
  [[nodiscard]] Path part(std::size_t series) const;

  Path path_;
  BatchRecord record_;
};

}  // namespace rookery
