#pragma once

#include <vector>

#include "base/folder_lock.hpp"

namespace rookery {

constexpr std::string_view workbook_name = "results.xlsx";

struct OutputFile {
  /// Relative to the folder, with forward slashes.
  std::string name;
  std::string contents;
};

/// The folder of one run, which no other run can use while this lasts. A hidden list records what Rookery
/// wrote there, and nothing else is ever removed. Every function throws InputError.
class OutputFolder {
 public:
  /// Clears what a killed run left.
  explicit OutputFolder(const Path& path);

  /// Throws if the folder cannot take these files, as when one of that name is there which no fit wrote.
  void check(const std::vector<std::string>& names) const;
  /// Replaces the former run with `files`, or else leaves it whole. The last file comes last and goes first,
  /// so a folder that has it is complete.
  void write(const std::vector<OutputFile>& files) const;

 private:
  FolderLock lock_;
};

/// For files that are made already.
void write_output_folder(const Path& folder, const std::vector<OutputFile>& files);

/// Writes all of `files` or none, in place of any of their names, and leaves the rest of the folder alone.
void write_files_together(const Path& folder, const std::vector<OutputFile>& files);

}  // namespace rookery
