#include <fmt/format.h>

#include <iostream>

#include "calibration/designs.hpp"
#include "calibration/ranks.hpp"

// calibration_table [DATA SETS [PART OF A NAME]] prints the table of docs/calibration.md, and fails if any
// row does.
int main(int argc, char** argv) try {
  using namespace rookery::testing;
  const std::size_t replicates = argc > 1 ? std::stoul(argv[1]) : 500;
  const std::vector<Design> designs = calibration_designs();
  const double limit = 0.05 / static_cast<double>(designs.size());
  bool all_as_they_should_be = true;
  std::uint64_t seed = 0;
  for (const Design& design : designs) {
    ++seed;
    if (argc > 2 && design.name.find(argv[2]) == std::string::npos) continue;
    const rookery::Deadline clock({}, rookery::infinity);
    const Calibration found = calibrate(design.project, replicates, seed, design.fitted);
    const auto [name, p] = found.worst();
    all_as_they_should_be = all_as_they_should_be && (p < limit) == design.fitted.has_value();
    std::cerr << fmt::format("{:.1f} s ", clock.elapsed());
    std::cout << fmt::format("| {} | {} | {:.1f} | {:.1f} | {:.2g} | {} |", design.name, found.converged,
                             100 * found.coverage(0.5), 100 * found.coverage(0.95), p,
                             p < limit ? "fails on " + name : "passes")
              << std::endl;
  }
  return all_as_they_should_be ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
