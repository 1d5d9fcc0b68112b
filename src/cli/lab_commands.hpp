#pragma once

#include "cli/fit_command.hpp"
#include "cli/sharing.hpp"

namespace rookery::cli {

struct SimulateRequest {
  /// Each NAME=VALUE.
  std::vector<std::string> values;
  bool posterior = false;
  std::optional<std::size_t> length;
};

struct StudyRequest {
  /// The file is a project or a table, and the study is the preset.
  bool more_years = false;
  std::optional<std::size_t> replicates;
};

Exit simulate_command(const FitRequest& request, const SimulateRequest& options, Console console);
Exit study_command(const FitRequest& request, const StudyRequest& options, const Sharing& sharing,
                   Console console);
Exit merge_study_command(const std::vector<BatchFolder>& folders, const std::string& out, Console console);

}  // namespace rookery::cli
