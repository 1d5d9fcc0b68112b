#pragma once

#include "base/folder_lock.hpp"

namespace rookery {

/// Files that take their places in a folder all together, or not at all. Names are relative to the folder,
/// with forward slashes. Every function throws an InputError that names the file.
class Replacement {
 public:
  /// `lock` is a sole one, and outlives this.
  explicit Replacement(const FolderLock& lock);
  Replacement(const Replacement&) = delete;
  Replacement& operator=(const Replacement&) = delete;
  ~Replacement();

  /// Adds to the end of a new file, which stays hidden until `commit`.
  void append(const std::string& name, std::string_view contents);
  [[nodiscard]] bool has(const std::string& name) const;
  /// An old file that is to go even if no new one takes its name.
  void retire(const std::string& name);
  /// The old files all leave, the last named first, before the new ones come in the order of their first
  /// `append`. After a failure the old are all back.
  void commit();

 private:
  Path folder_;
  Path staging_;
  std::vector<std::string> added_;
  std::vector<std::string> retired_;
  /// The staging folder has old files that could not be put back.
  bool holds_old_files_ = false;
};

/// Throws InputError if something is at `file` that is seen not to be replaceable.
void check_replaceable(const Path& file);

/// Finishes or undoes a replacement that was killed half-way, and removes every draft and the locks
/// of topics. No other run may be at work in `folder`.
void clear_leftovers(const Path& folder);

}  // namespace rookery
