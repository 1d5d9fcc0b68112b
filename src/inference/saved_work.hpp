#pragma once

#include "base/files.hpp"
#include "inference/named_fit.hpp"

namespace rookery {

/// A project with the results that were saved in it.
struct Work {
  Project project;
  /// Under their models' names. A fit keeps its own inputs, so it may be stale.
  std::vector<NamedFit> fits{};
  /// What the user should know about how it was read.
  Problems notes{};
};

enum class SavedResults { load, skip };

/// Reads a project file and its table. Throws InputError; results that cannot be restored only add a warning.
Work load_work(const Path& path, SavedResults results = SavedResults::load);
Work parse_work(std::string_view text, const std::string& source, const Path& folder,
                SavedResults results = SavedResults::load);

/// One file with the table and the results inside it.
std::string work_text(const Project& project, const std::vector<NamedFit>& fits);
/// Atomic. Throws InputError.
void save_work(const Path& path, const Project& project, const std::vector<NamedFit>& fits);

}  // namespace rookery
