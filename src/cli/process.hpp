#pragma once

#include "cli/commands.hpp"

namespace rookery::cli {

Console standard_console();

/// Has freed memory used again, which spares a small fit a sixth of its time in page faults.
void keep_freed_memory();

/// Runs the program of that name, which lies beside this one, in this one's place. Throws if it cannot.
int become(const std::string& program, const std::vector<std::string>& arguments);

}  // namespace rookery::cli
