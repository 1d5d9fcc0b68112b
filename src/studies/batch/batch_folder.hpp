#pragma once

#include <optional>

#include "base/folder_lock.hpp"
#include "base/names.hpp"

namespace rookery {

/// Every `count`th part, from the `number`th.
struct Shard {
  std::size_t number = 1;
  std::size_t count = 1;

  [[nodiscard]] bool has(std::size_t part) const { return part % count + 1 == number; }
  [[nodiscard]] FolderLock::Access access() const {
    return count == 1 ? FolderLock::Access::sole : FolderLock::Access::shared;
  }
};

enum class Job { batch, study };

/// The labels are what its parts are.
constexpr auto names_of(Job /*tag*/) {
  return std::to_array<Named<Job>>({{Job::batch, "batch", "series"}, {Job::study, "study", "data sets"}});
}

/// What batch.json holds.
struct BatchRecord {
  std::string release;
  Job job = Job::batch;
  std::size_t parts = 0;
  std::string fingerprint;
  /// Of a batch.
  std::string by{};
  bool scaled = false;

  /// Empty unless another release made the fits.
  [[nodiscard]] std::string remark() const;

  bool operator==(const BatchRecord&) const = default;
};

/// Holds each finished part as a hidden file of its own, so that runs can resume and shards can share it.
/// Every function throws InputError.
class BatchFolder {
 public:
  /// This release, unless another finished a job there. That can be read again, but the parts of two releases
  /// must not be mixed.
  static std::string release_for(const Path& path);

  /// One that has been written to.
  explicit BatchFolder(Path path);
  /// Makes it, unless it has this record already. It may hold nothing else, and only shards may be at work in
  /// it.
  BatchFolder(Path path, BatchRecord record);

  [[nodiscard]] const Path& path() const { return path_; }
  [[nodiscard]] const BatchRecord& record() const { return record_; }
  [[nodiscard]] bool has(std::size_t part) const;
  [[nodiscard]] std::string read(std::size_t part) const;
  void write(std::size_t part, std::string_view text) const;
  /// For messages.
  [[nodiscard]] std::string place_of(std::size_t part) const { return to_utf8(file_of(part)); }

  /// Remembered only so that a merge can name the shards that are missing.
  void note_shard_count(std::size_t count) const;
  [[nodiscard]] std::size_t shard_count() const;

 private:
  friend class BatchClaim;

  /// Whether it has this record; it is otherwise empty.
  [[nodiscard]] bool check_contents() const;
  [[nodiscard]] bool is_complete() const;
  [[nodiscard]] Path parts() const { return path_ / ".parts"; }
  [[nodiscard]] Path file_of(std::size_t part) const;

  Path path_;
  BatchRecord record_;
};

/// The right to work in a folder. Different shards can have it at once; a whole run or a merge has it alone,
/// and clears what killed runs left.
class BatchClaim {
 public:
  /// Throws InputError if the folder is in use.
  explicit BatchClaim(const BatchFolder& folder, Shard shard = {});

  [[nodiscard]] const FolderLock& lock() const { return lock_; }

 private:
  FolderLock lock_;
  std::optional<FolderLock> shard_lock_;
};

}  // namespace rookery
