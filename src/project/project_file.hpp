#pragma once

#include "base/files.hpp"
#include "project/project.hpp"

namespace rookery {

constexpr std::string_view project_extension = ".rookery";

/// By its extension, or by starting as JSON does.
bool is_project_file(const Path& path);

std::string project_text(const Project& project);

/// Reads `data.file`, relative to `folder`, unless the table is embedded; and guesses roles if none are
/// given.
void load_table(DataSpec& data, const Path& folder, Problems& notes);

/// Makes the column for each role that names several, as "island + colony" does.
void combine_named_columns(DataSpec& data, Problems& notes);

/// The same as `load_table` for one further table.
void load_further_table(FurtherTable& further, const Path& folder, Problems& notes);

}  // namespace rookery
