#include "output/folder.hpp"

#include "base/names.hpp"
#include "base/problem.hpp"
#include "base/replacement.hpp"
#include "base/text.hpp"

namespace rookery {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view list_name = ".rookery-files";

/// A list that was edited must not reach outside the folder. Simulated data are never replaced: they may have
/// been handed out, or be what is being fitted.
bool is_result_name(std::string_view name) {
  if (name == "data.csv" || name.starts_with("data-")) return false;
  if (name.starts_with("draws/") || name.starts_with("paths/")) name.remove_prefix(6);
  return !name.starts_with('.') && name.find_first_of("/\\:") == std::string_view::npos &&
         (name.ends_with(".csv") || name == "run.json" || name == workbook_name);
}

std::vector<std::string> files_written_before(const Path& folder) {
  std::error_code ignored;
  if (!fs::exists(folder / list_name, ignored)) return {};
  std::vector<std::string> names = split(read_file(folder / list_name, 10'000'000), '\n');
  std::erase_if(names, [](const std::string& name) { return !is_result_name(name); });
  return names;
}

}  // namespace

OutputFolder::OutputFolder(const Path& path) : lock_(path) { clear_leftovers(path); }

void OutputFolder::check(const std::vector<std::string>& names) const {
  std::error_code ignored;
  const std::vector<std::string> ours = files_written_before(lock_.folder());
  for (const std::string& name : names) {
    const Path path = lock_.folder() / path_from_utf8(name);
    if (fs::exists(path.parent_path(), ignored) && !fs::is_directory(path.parent_path(), ignored))
      throw InputError(to_utf8(path.parent_path()), "is a file, where a folder is needed.");
    if (fs::exists(fs::symlink_status(path, ignored)) && !contains(ours, name)) {
      throw InputError(
          to_utf8(path),
          "is in the way, and is not the result of an earlier fit. Move it, or choose another folder.");
    }
  }
  for (const std::string& name : ours) check_replaceable(lock_.folder() / path_from_utf8(name));
}

void OutputFolder::write(const std::vector<OutputFile>& files) const {
  const std::vector<std::string> names = names_in(files);
  check(names);
  Replacement replacement(lock_);
  for (const std::string& name : files_written_before(lock_.folder())) replacement.retire(name);
  replacement.append(std::string(list_name), join(names, "\n") + "\n");
  for (const OutputFile& file : files) replacement.append(file.name, file.contents);
  replacement.commit();
}

void write_output_folder(const Path& folder, const std::vector<OutputFile>& files) {
  OutputFolder(folder).write(files);
}

void write_files_together(const Path& folder, const std::vector<OutputFile>& files) {
  const FolderLock lock(folder);
  Replacement replacement(lock);
  for (const OutputFile& file : files) replacement.append(file.name, file.contents);
  replacement.commit();
}

}  // namespace rookery
