#pragma once

#include <sstream>

#include "cli/commands.hpp"

namespace rookery::testing {

struct CommandResult {
  int status;
  std::string out;
  std::string err;
};

inline CommandResult run_command(std::vector<std::string> arguments, const cli::FrontEnd& front_end = {},
                                 bool is_terminal = false) {
  std::ostringstream out;
  std::ostringstream err;
  const int status = cli::run(std::move(arguments), {out, err, is_terminal}, front_end);
  return {status, out.str(), err.str()};
}

}  // namespace rookery::testing
