#pragma once

#include "project/schema.hpp"
#include "table/import.hpp"

namespace rookery {

inline Import import_file(const Path& path, const ReadOptions& options = {}, const Roles& chosen = {}) {
  return read_table(path, {options, chosen});
}

inline Import import_bytes(std::string_view bytes, const std::string& source, const ReadOptions& options = {},
                           const Roles& chosen = {}) {
  return read_table(bytes, source, {options, chosen});
}

/// The table is there only if the text embeds it.
inline Project parse_project(std::string_view text, const std::string& source) {
  return json::read<Project>(json::parse(text, source), "");
}

}  // namespace rookery
