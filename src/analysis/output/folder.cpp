#include "analysis/output/folder.hpp"

#include <fmt/format.h>

#include "base/names.hpp"
#include "base/problem.hpp"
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
         (name.ends_with(".csv") || name == "run.json");
}

std::vector<std::string> files_written_before(const Path& folder) {
  std::error_code ignored;
  if (!fs::exists(folder / list_name, ignored)) return {};
  std::vector<std::string> names = split(read_file(folder / list_name, 10'000'000), '\n');
  std::erase_if(names, [](const std::string& name) { return !is_result_name(name); });
  return names;
}

void replace_run(const Path& folder, const Path& staging, const std::vector<OutputFile>& files) {
  for (const OutputFile& file : files) {
    const Path draft = staging / path_from_utf8(file.name);
    fs::create_directories(draft.parent_path());
    write_file(draft, file.contents);
  }

  std::vector<std::string> former = files_written_before(folder);
  const std::vector<std::string> names = names_in(files);
  write_file_atomically(folder / list_name, join(former, "\n") + "\n" + join(names, "\n") + "\n");
  // run.json is last in a list, so it goes first and comes last: a folder that has it is complete.
  std::ranges::reverse(former);
  for (const std::string& name : former) fs::remove(folder / path_from_utf8(name));
  for (const std::string& name : names) {
    const Path target = folder / path_from_utf8(name);
    fs::create_directories(target.parent_path());
    fs::rename(staging / path_from_utf8(name), target);
  }
  if (!former.empty()) write_file_atomically(folder / list_name, join(names, "\n") + "\n");
}

}  // namespace

void check_output_folder(const Path& folder, const std::vector<std::string>& names) {
  std::error_code ignored;
  if (folder.empty()) throw InputError("--out", "needs the name of a folder.");
  const std::vector<std::string> ours = files_written_before(folder);
  for (const std::string& name : names) {
    const Path path = folder / path_from_utf8(name);
    for (Path place = path.parent_path(); place.has_relative_path(); place = place.parent_path()) {
      if (fs::exists(place, ignored) && !fs::is_directory(place, ignored))
        throw InputError(to_utf8(place), "is a file, where a folder is needed.");
    }
    if (fs::exists(fs::symlink_status(path, ignored)) && !contains(ours, name)) {
      throw InputError(
          to_utf8(path),
          "is in the way, and is not the result of an earlier fit. Move it, or choose another folder.");
    }
  }
}

void write_output_folder(const Path& folder, const std::vector<OutputFile>& files) {
  check_output_folder(folder, names_in(files));
  std::error_code ignored;
  const bool is_new = !fs::exists(folder, ignored);
  const Path staging = unused_sibling(folder / list_name);
  const auto tidy_up = [&] {
    fs::remove_all(staging, ignored);
    if (is_new) fs::remove(folder, ignored);  // only if it is still empty
  };
  try {
    replace_run(folder, staging, files);
  } catch (const fs::filesystem_error& error) {
    tidy_up();
    throw InputError(to_utf8(folder), fmt::format("cannot be written: {}.", error.code().message()));
  } catch (const InputError& error) {
    tidy_up();
    throw InputError(to_utf8(folder), error.problems().front().message);
  }
  tidy_up();
}

}  // namespace rookery
