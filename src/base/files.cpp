#include "base/files.hpp"

#include <array>
#include <cerrno>
#include <cstdio>
#include <fstream>
#include <random>

#ifdef _WIN32
#include <io.h>
#include <windows.h>
#else
#include <unistd.h>
#endif

#include "base/names.hpp"
#include "base/problem.hpp"
#include "base/text.hpp"

namespace rookery {
namespace {

namespace fs = std::filesystem;

enum class Durability { cached, on_disk };

// Some network and virtual file systems cannot be asked to reach the disk, which is no failure to write.
#ifdef _WIN32
std::FILE* open_for_writing(const Path& path) { return _wfopen(path.c_str(), L"wb"); }
bool reach_disk(std::FILE* file) {
  return _commit(_fileno(file)) == 0 || _doserrno == ERROR_INVALID_FUNCTION ||
         _doserrno == ERROR_NOT_SUPPORTED;
}
#else
std::FILE* open_for_writing(const Path& path) { return std::fopen(path.c_str(), "wb"); }
bool reach_disk(std::FILE* file) {
  return fsync(fileno(file)) == 0 || contains(std::array{EINVAL, ENOSYS, ENOTSUP, EOPNOTSUPP}, errno);
}
#endif

std::error_code write_bytes(const Path& path, std::string_view contents, Durability durability) {
  std::FILE* file = open_for_writing(path);
  if (file == nullptr) return {errno, std::generic_category()};
  const bool written = std::fwrite(contents.data(), 1, contents.size(), file) == contents.size() &&
                       std::fflush(file) == 0 && (durability == Durability::cached || reach_disk(file));
  const int write_error = written ? 0 : (errno != 0 ? errno : EIO);
  const int close_error = std::fclose(file) == 0 ? 0 : errno;
  return {write_error != 0 ? write_error : close_error, std::generic_category()};
}

[[noreturn]] void refuse_write(const Path& path, std::error_code error) {
  throw InputError(to_utf8(path), "cannot be written: {}.", error.message());
}

}  // namespace

Path path_from_utf8(std::string_view text) { return {std::u8string(text.begin(), text.end())}; }

std::string to_utf8(const Path& path) {
  const std::u8string text = path.u8string();
  return {text.begin(), text.end()};
}

std::string read_file(const Path& path, std::size_t most_bytes) {
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (error) throw InputError(to_utf8(path), "cannot be read: {}.", error.message());
  if (fs::is_directory(status)) throw InputError(to_utf8(path), "is a folder, not a file.");
  const auto check_size = [&](std::uintmax_t bytes) {
    if (bytes <= most_bytes) return;
    throw InputError(to_utf8(path), "is larger than the limit of {} MB.", most_bytes / 1'000'000);
  };
  std::string contents;
  if (fs::is_regular_file(status)) {
    const std::uintmax_t bytes = fs::file_size(path, error);
    check_size(bytes);
    contents.reserve(bytes);
  }

  std::ifstream stream(path, std::ios::binary);
  if (!stream) throw InputError(to_utf8(path), "cannot be opened for reading.");
  std::array<char, 65536> block{};
  while (stream.read(block.data(), block.size()) || stream.gcount() > 0) {
    contents.append(block.data(), static_cast<std::size_t>(stream.gcount()));
    check_size(contents.size());
  }
  if (stream.bad()) throw InputError(to_utf8(path), "could not be read to its end.");
  return contents;
}

void write_file_atomically(const Path& path, std::string_view contents) {
  std::error_code ignored;
  // Renaming over a link would replace the link and leave the file that it names out of date.
  const Path target = fs::is_symlink(path, ignored) && fs::exists(path, ignored) ? fs::canonical(path) : path;
  const fs::file_status old = fs::status(target, ignored);
  if (fs::exists(old) && !fs::is_regular_file(old)) throw InputError(to_utf8(path), "is not a regular file.");
  if (fs::exists(old) && (old.permissions() & fs::perms::owner_write) == fs::perms::none)
    throw InputError(to_utf8(path), "cannot be written: the file is read-only.");
  const Path draft = unused_sibling(target);
  std::error_code error = write_bytes(draft, contents, Durability::on_disk);
  if (!error && fs::exists(old)) fs::permissions(draft, old.permissions(), ignored);
  if (!error) fs::rename(draft, target, error);
  if (error) {
    fs::remove(draft, ignored);
    refuse_write(path, error);
  }
}

Path unused_sibling(const Path& path) {
  std::random_device entropy;
  std::error_code ignored;
  Path sibling;
  do {
    sibling = path.parent_path() / fmt::format(".rookery-{:08x}.part", entropy());
  } while (fs::exists(sibling, ignored));
  return sibling;
}

std::string safe_file_name(std::string_view name) {
  constexpr std::size_t longest = 100;
  std::string safe;
  for (const char c : name) {
    const bool continues_character = (static_cast<unsigned char>(c) & 0xC0U) == 0x80U;
    if (safe.size() >= longest && !continues_character) break;
    if (is_letter(c) || is_digit(c) || (c == '-' && !safe.empty())) {
      safe += c;
    } else if (!safe.empty() && safe.back() != '_') {
      safe += '_';
    }
  }
  if (safe.ends_with('_')) safe.pop_back();
  const std::string lower = ascii_lower(safe);
  const bool port =
      lower.size() == 4 && (lower.starts_with("com") || lower.starts_with("lpt")) && is_digit(lower[3]);
  if (port || contains(std::array{"con", "prn", "aux", "nul"}, lower)) safe += '_';  // devices on Windows
  return safe.empty() ? "unnamed" : safe;
}

}  // namespace rookery
