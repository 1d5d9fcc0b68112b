#pragma once

#include <vector>

#include "base/files.hpp"

namespace rookery {

struct OutputFile {
  /// Relative to the folder, with forward slashes.
  std::string name;
  std::string contents;
};

/// Throws InputError if `folder` cannot take these files, as when one of that name is there which no
/// fit wrote.
void check_output_folder(const Path& folder, const std::vector<std::string>& names);

/// Replaces the folder's former run with `files`. A hidden list records what Rookery wrote, and nothing else
/// is ever removed. The new files are whole on disk before the old ones go, and the old are all gone before
/// the first new one takes its place; so not even a crash leaves two runs mixed.
void write_output_folder(const Path& folder, const std::vector<OutputFile>& files);

}  // namespace rookery
