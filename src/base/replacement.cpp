#include "base/replacement.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <fstream>

#ifdef _WIN32
#include <windows.h>
#endif

#include "base/names.hpp"
#include "base/problem.hpp"

namespace rookery {
namespace {

namespace fs = std::filesystem;

// The parts of a staging folder. The drafts are renamed as ready once the old files are all aside, so that
// after a kill their name tells whether to go back or on.
constexpr std::string_view drafts_part = "new";
constexpr std::string_view ready_part = "ready";
constexpr std::string_view aside_part = "old";

bool is_occupied(const Path& path) {
  std::error_code ignored;
  return fs::exists(fs::symlink_status(path, ignored));
}

std::error_code move_file(const Path& from, const Path& to) {
  std::error_code error;
  fs::create_directories(to.parent_path(), error);
  if (!error) fs::rename(from, to, error);
  return error;
}

[[noreturn]] void refuse_replacement(const Path& file, std::error_code error) {
  throw InputError(to_utf8(file),
                   "cannot be replaced: {}. If another program has it open, close it there and try again.",
                   error.message());
}

/// Moves the files of `part` to the same names in `folder`, unless others have come there since.
void move_out(const Path& part, const Path& folder) {
  std::error_code ignored;
  const std::vector<fs::directory_entry> entries(fs::recursive_directory_iterator(part, ignored), {});
  for (const fs::directory_entry& entry : entries) {
    const Path target = folder / entry.path().lexically_relative(part);
    if (fs::is_directory(entry.symlink_status(ignored)) || is_occupied(target)) continue;
    if (const std::error_code error = move_file(entry.path(), target))
      throw InputError(to_utf8(target), "cannot be put back from {}: {}.", to_utf8(entry.path()),
                       error.message());
  }
}

/// The old files go first: left alone, they would pass for files that are to be put back.
void remove_staging(const Path& staging) {
  std::error_code error;
  fs::remove_all(staging / aside_part, error);
  if (!error) fs::remove_all(staging, error);
}

/// As `unused_sibling` makes them.
bool is_draft_name(std::string_view name) {
  constexpr std::string_view start = ".rookery-";
  return name.starts_with(start) &&
         name.find_first_not_of("0123456789abcdef", start.size()) == start.size() + 8 &&
         name.substr(start.size() + 8) == ".part";
}

}  // namespace

Replacement::Replacement(const FolderLock& lock) : folder_(lock.folder()) {
  clear_leftovers(folder_);
  staging_ = unused_sibling(folder_ / "any");
}

Replacement::~Replacement() {
  if (!holds_old_files_) remove_staging(staging_);
}

void Replacement::append(const std::string& name, std::string_view contents) {
  const Path draft = staging_ / drafts_part / path_from_utf8(name);
  std::error_code error;
  if (!has(name)) {
    fs::create_directories(draft.parent_path(), error);
    added_.push_back(name);
  }
  if (!error) {
    errno = 0;
    std::ofstream stream(draft, std::ios::binary | std::ios::app);
    stream << contents;
    stream.close();
    if (!stream) error.assign(errno != 0 ? errno : EIO, std::generic_category());
  }
  if (error)
    throw InputError(to_utf8(folder_ / path_from_utf8(name)), "cannot be written: {}.", error.message());
}

bool Replacement::has(const std::string& name) const { return contains(added_, name); }

void Replacement::retire(const std::string& name) { retired_.push_back(name); }

void Replacement::commit() {
  std::vector<std::pair<Path, Path>> moves;
  const auto move = [&](const Path& from, const Path& to, const Path& place) {
    if (const std::error_code error = move_file(from, to)) refuse_replacement(place, error);
    moves.emplace_back(from, to);
  };
  std::vector<std::string> leaving(added_.rbegin(), added_.rend());
  leaving.insert(leaving.begin(), retired_.rbegin(), retired_.rend());
  try {
    for (const std::string& name : leaving) {
      const Path file = folder_ / path_from_utf8(name);
      check_replaceable(file);
      if (is_occupied(file)) move(file, staging_ / aside_part / path_from_utf8(name), file);
    }
    if (!added_.empty()) move(staging_ / drafts_part, staging_ / ready_part, folder_);
    for (const std::string& name : added_) {
      const Path file = folder_ / path_from_utf8(name);
      move(staging_ / ready_part / path_from_utf8(name), file, file);
    }
  } catch (const InputError& error) {
    while (!moves.empty() && !move_file(moves.back().second, moves.back().first)) moves.pop_back();
    holds_old_files_ = !moves.empty();
    const Problem& cause = error.problems().front();
    throw InputError(cause.place,
                     holds_old_files_
                         ? fmt::format("{} The files that are missing are kept in {}, and the next "
                                       "run here puts the folder right.",
                                       cause.message, to_utf8(staging_))
                         : cause.message + " The earlier files are unchanged.");
  }
}

void check_replaceable(const Path& file) {
  std::error_code ignored;
  if (fs::is_directory(fs::symlink_status(file, ignored)))
    throw InputError(to_utf8(file), "cannot be replaced: it is a folder. Move it, and try again.");
  const fs::file_status status = fs::status(file, ignored);
  if (fs::exists(status) && (status.permissions() & fs::perms::owner_write) == fs::perms::none)
    throw InputError(to_utf8(file), "cannot be replaced: the file is read-only.");
#ifdef _WIN32
  const HANDLE handle =
      CreateFileW(file.c_str(), DELETE, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, nullptr,
                  OPEN_EXISTING, 0, nullptr);
  if (handle != INVALID_HANDLE_VALUE) {
    CloseHandle(handle);
  } else if (GetLastError() == ERROR_SHARING_VIOLATION) {
    throw InputError(to_utf8(file),
                     "cannot be replaced: another program has it open. Close it there and try again.");
  }
#endif
}

void clear_leftovers(const Path& folder) {
  std::error_code ignored;
  std::vector<Path> leftovers;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
    if (const std::string name = to_utf8(entry.path().filename());
        is_draft_name(name) || name.starts_with(".rookery-lock-"))
      leftovers.push_back(entry.path());
  }
  for (const Path& leftover : leftovers) {
    if (fs::is_directory(fs::symlink_status(leftover, ignored))) {
      move_out(leftover / (is_occupied(leftover / ready_part) ? ready_part : aside_part), folder);
      remove_staging(leftover);
    } else {
      fs::remove(leftover, ignored);
    }
  }
}

}  // namespace rookery
