#pragma once

#include "cli/fit_command.hpp"

namespace rookery::cli {

struct BatchRequest {
  std::string by;
  bool scale = false;
  /// As in "2/8"; empty for all.
  std::string shard;
  /// How many tasks to write a Slurm job for, in place of fitting; 0 to fit.
  std::size_t slurm = 0;
};

Exit batch_command(const FitRequest& request, const BatchRequest& options, Console console);
/// An empty `out` is the first of the folders.
Exit merge_command(const std::vector<std::string>& folders, const std::string& out, Console console);

}  // namespace rookery::cli
