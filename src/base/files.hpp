#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace rookery {

using Path = std::filesystem::path;

Path path_from_utf8(std::string_view text);
std::string to_utf8(const Path& path);

/// Throws InputError if the file cannot be read or holds more than `most_bytes`.
std::string read_file(const Path& path, std::size_t most_bytes);

/// After a failure or a crash at any moment, `path` holds either all of its old contents or all of the new.
void write_file_atomically(const Path& path, std::string_view contents);

/// A hidden name beside `path` that nothing has yet.
Path unused_sibling(const Path& path);

/// `name` as a file name that every common file system accepts.
std::string safe_file_name(std::string_view name);

}  // namespace rookery
