#pragma once

#include <iosfwd>

#include "inference/saved_work.hpp"
#include "project/dataset.hpp"
#include "table/choices.hpp"

namespace rookery::cli {

/// FILE, and the flags that say how to read it. On a project they override its own settings.
struct InputRequest {
  std::string file;
  TableChoices choices{};
  /// Each COLUMN=VALUE or COLUMN!=VALUE.
  std::vector<std::string> where{};
  std::optional<CountKind> count_kind{};
  std::optional<double> reference_effort{};

  /// Whether any flag was given.
  [[nodiscard]] bool has_flags() const;
};

/// A project as it was saved, or a bare table with the default analysis. Throws InputError.
/// `models` are those that were asked for by name, which a bare table gets even if they are not its defaults.
Work read_input(const InputRequest& request, SavedResults results, const Cells& models = {});

Problem no_such_model(const Project& project, const std::string& name);

void print_problems(const Problems& problems, std::ostream& err);
/// Prints notes and warnings, or throws them all if one is an error.
void report_problems(const Problems& problems, std::ostream& err);

}  // namespace rookery::cli
