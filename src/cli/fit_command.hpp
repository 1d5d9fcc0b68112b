#pragma once

#include "cli/commands.hpp"
#include "cli/input.hpp"

namespace rookery::cli {

struct FitRequest {
  InputRequest input;
  std::string out;
  /// All, if empty.
  std::vector<std::string> models;
  std::optional<std::uint64_t> seed;
  unsigned threads = 0;
  bool draws_only = false;
  /// A file; empty for none.
  std::string truth{};
  bool paths = false;
  bool sizes = false;
  bool profiles = false;
  bool xlsx = false;
};

Exit fit_command(const FitRequest& request, Console console);
/// Uses the results saved in a project where they are still current.
Exit report_command(const FitRequest& request, Console console, const FrontEnd& front_end);

}  // namespace rookery::cli
