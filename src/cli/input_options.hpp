#pragma once

#include "cli/input.hpp"

namespace CLI {
class App;
}

namespace rookery::cli {

/// FILE, and the flags that say how to read it.
void add_input_options(CLI::App& command, InputRequest& input);

}  // namespace rookery::cli
