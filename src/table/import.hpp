#pragma once

#include "base/files.hpp"
#include "table/read_options.hpp"
#include "table/table.hpp"

namespace rookery {

/// A file as it was understood.
struct Import {
  Table table;
  Roles roles;
  /// The options that were given, and the guesses that stood in for the others.
  ReadOptions used;
  std::vector<std::string> sheets;
  /// Everything that was set aside or reinterpreted.
  Problems notes;
};

/// The one reader of tables. `chosen` holds the roles that the user has already given. Throws InputError.
Import import_file(const Path& path, const ReadOptions& options = {}, const Roles& chosen = {});

/// The same for text or an xlsx held in memory, such as the clipboard's; `source` names it in messages.
Import import_bytes(std::string_view bytes, const std::string& source, const ReadOptions& options = {},
                    const Roles& chosen = {});

}  // namespace rookery
