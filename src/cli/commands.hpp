#pragma once

#include <functional>
#include <iosfwd>

#include "base/files.hpp"
#include "management/results.hpp"

namespace rookery::cli {

enum class Exit { done = 0, failure = 1, bad_input = 2, untrusted = 3 };

struct Console {
  std::ostream& out;
  std::ostream& err;
  /// A progress line is drawn only on a terminal.
  bool is_terminal = false;
};

/// What needs Qt, and so is handed in by the program.
struct FrontEnd {
  std::function<int(const std::optional<Path>& file)> open_window;
  /// Throws InputError.
  std::function<void(const Path& path, const Project& project, const Results& results,
                     const Problems& problems)>
      write_report;
  /// If set, a command that needs either is instead left whole to this, which returns the exit status.
  std::function<int()> hand_over{};
};

/// Runs a command line, given without the program's name, and returns the exit status.
int run(std::vector<std::string> arguments, Console console, const FrontEnd& front_end);

}  // namespace rookery::cli
