#pragma once

#include <vector>

#include "base/files.hpp"

namespace rookery {

/// Keeps other runs out of a folder, in this process or another. The system holds the lock, so it ends with a
/// run that is killed. On a file system that has no locks it keeps nothing out.
class FolderLock {
 public:
  enum class Access {
    sole,
    /// Beside other shared locks, as for the shards of a batch.
    shared,
  };

  /// Makes the folder if need be. Locks of different `topic`s do not meet. Throws InputError if the folder is
  /// in use or cannot be written.
  explicit FolderLock(Path folder, Access access = Access::sole, std::string_view topic = {});
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  /// Removes the folders that it made, if they are still empty.
  ~FolderLock();

  [[nodiscard]] const Path& folder() const { return folder_; }

  /// Throws InputError if the folder is in use, for work that takes long before it can lock it.
  static void check_free(const Path& folder, Access access);

 private:
  void make_folders();
  void remove_made_folders() const;

  Path folder_;
  Path file_;
  Access access_;
  /// The deepest first.
  std::vector<Path> made_;
  int descriptor_ = -1;
};

}  // namespace rookery
