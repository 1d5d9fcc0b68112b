#pragma once

namespace rookery::testing {

/// Catch2's runner, which is slow to compile and so is compiled once for both test programs.
int run_tests(int argc, char** argv);

}  // namespace rookery::testing
