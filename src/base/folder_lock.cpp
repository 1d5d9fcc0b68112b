#include "base/folder_lock.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>

#include <cerrno>
#include <thread>
#include <utility>

#ifdef _WIN32
#include <io.h>
#include <share.h>
#else
#include <sys/file.h>
#include <unistd.h>
#endif

#include "base/problem.hpp"

namespace rookery {
namespace {

constexpr std::string_view lock_name = ".rookery-lock";

/// With neither a descriptor nor an error, another has the lock.
struct LockAttempt {
  int descriptor = -1;
  int error = 0;
};

#ifdef _WIN32
// An open file is the lock, since Windows lets it say who else may open it.
LockAttempt try_lock(const Path& file, FolderLock::Access access) {
  const int sharing = access == FolderLock::Access::sole ? _SH_DENYRW : _SH_DENYNO;
  const int descriptor =
      _wsopen(file.c_str(), _O_RDWR | _O_CREAT | _O_NOINHERIT, sharing, _S_IREAD | _S_IWRITE);
  if (descriptor >= 0) return {descriptor};
  const int error = errno;
  std::error_code ignored;
  return {-1, error == EACCES && std::filesystem::exists(file, ignored) ? 0 : error};
}

void release_lock(int descriptor, const Path& file, FolderLock::Access /*access*/) {
  _close(descriptor);
  _wunlink(file.c_str());  // fails while another has it open
}
#else
bool is_still_at(int descriptor, const Path& file) {
  struct stat opened {};
  struct stat named {};
  return fstat(descriptor, &opened) == 0 && stat(file.c_str(), &named) == 0 && opened.st_ino == named.st_ino;
}

LockAttempt try_lock(const Path& file, FolderLock::Access access) {
  int descriptor = open(file.c_str(), O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666);
  const int error = errno;
  // The file may be another user's.
  if (descriptor < 0 && error == EACCES) descriptor = open(file.c_str(), O_RDONLY | O_CLOEXEC | O_NOFOLLOW);
  if (descriptor < 0) return {-1, error};
  if (descriptor <= STDERR_FILENO) {
    // In the place of a standard stream that is closed, it would swallow what is printed.
    const int low = std::exchange(descriptor, fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1));
    close(low);
    if (descriptor < 0) return {-1, EMFILE};
  }
  if (flock(descriptor, (access == FolderLock::Access::sole ? LOCK_EX : LOCK_SH) | LOCK_NB) == 0) {
    // The last holder may have removed the file since it was opened.
    if (is_still_at(descriptor, file)) return {descriptor};
  } else if (errno != EWOULDBLOCK) {
    return {descriptor};  // this file system has no locks
  }
  close(descriptor);
  return {};
}

void release_lock(int descriptor, const Path& file, FolderLock::Access access) {
  if (access == FolderLock::Access::sole) unlink(file.c_str());
  close(descriptor);
}
#endif

}  // namespace

FolderLock::FolderLock(Path folder, Access access, std::string_view topic)
    : folder_(std::move(folder)),
      file_(folder_ / fmt::format("{}{}{}", lock_name, topic.empty() ? "" : "-", topic)),
      access_(access) {
  if (folder_.empty()) throw InputError("--out", "needs the name of a folder.");
  // A run that only looks in, or that is just ending, is gone within moments.
  constexpr int most_attempts = 10;
  LockAttempt attempt;
  for (int count = 0; count < most_attempts && attempt.descriptor < 0; ++count) {
    if (count > 0) std::this_thread::sleep_for(std::chrono::milliseconds(20));
    make_folders();
    attempt = try_lock(file_, access);
  }
  descriptor_ = attempt.descriptor;
  if (descriptor_ >= 0) return;
  remove_made_folders();
  throw InputError(
      to_utf8(folder_),
      attempt.error == 0
          ? "is in use by another run of Rookery. Wait until that ends, or choose another folder."
          : fmt::format("cannot be written: {}.", std::generic_category().message(attempt.error)));
}

FolderLock::~FolderLock() {
  release_lock(descriptor_, file_, access_);
  remove_made_folders();
}

void FolderLock::check_free(const Path& folder, Access access) {
  std::error_code ignored;
  if (!std::filesystem::exists(folder / lock_name, ignored)) return;
  const FolderLock trial(folder, access);
}

void FolderLock::make_folders() {
  std::error_code error;
  std::vector<Path> lacking;
  for (Path place = folder_; place.has_relative_path(); place = place.parent_path()) {
    if (std::filesystem::is_directory(place, error)) break;
    if (std::filesystem::exists(place, error))
      throw InputError(to_utf8(place), "is a file, where a folder is needed.");
    lacking.insert(lacking.begin(), place);
  }
  for (const Path& place : lacking) {
    if (std::filesystem::create_directory(place, error)) made_.insert(made_.begin(), place);
    if (!error) continue;
    remove_made_folders();
    throw InputError(to_utf8(folder_), "cannot be written: {}.", error.message());
  }
}

void FolderLock::remove_made_folders() const {
  std::error_code ignored;
  for (const Path& place : made_) std::filesystem::remove(place, ignored);
}

}  // namespace rookery
