#pragma once

#include "cli/fit_command.hpp"
#include "cli/sharing.hpp"
#include "studies/batch/batch_summary.hpp"

namespace rookery::cli {

struct BatchRequest {
  std::string by;
  bool scale = false;
  SummaryOptions summary;
};

Exit batch_command(const FitRequest& request, const BatchRequest& options, const Sharing& sharing,
                   Console console);
Exit merge_batch_command(const std::vector<BatchFolder>& folders, const std::string& out,
                         const SummaryOptions& options, Console console);

}  // namespace rookery::cli
