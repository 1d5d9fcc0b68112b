#include "cli/process.hpp"

// Loading Qt takes longer than a small fit, so only the program that needs it has it.
int main(int argc, char** argv) {
  rookery::cli::keep_freed_memory();
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  const auto hand_over = [&] { return rookery::cli::become("rookery-window", arguments); };
  return rookery::cli::run(arguments, rookery::cli::standard_console(), {{}, {}, hand_over});
}
