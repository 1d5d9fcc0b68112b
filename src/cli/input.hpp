#pragma once

#include <iosfwd>

#include "analysis/saved_work.hpp"
#include "project/dataset.hpp"

namespace rookery::cli {

/// FILE, and the flags that say how to read it. On a project they override its own settings.
struct InputRequest {
  std::string file;
  Roles roles;
  /// Each COLUMN=VALUE.
  std::vector<std::string> where;
  ReadOptions read;
  TimeOptions time;
};

/// A project as it was saved, or a bare table with the default analysis. Throws InputError.
Work read_input(const InputRequest& request, SavedResults results);

Problem no_such_model(const Project& project, const std::string& name);

void print_problems(const Problems& problems, std::ostream& err);
/// Prints notes and warnings, or throws them all if one is an error.
void report_problems(const Problems& problems, std::ostream& err);

}  // namespace rookery::cli
