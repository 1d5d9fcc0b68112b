#pragma once

#include "sampling/moves.hpp"

namespace rookery {

/// A point on its way to the nearest maximum of the density.
struct Ascent {
  Walker walker;
  /// These coordinates stay as they are. So do the discrete ones.
  std::vector<std::size_t> held{};
};

struct AscentLimits {
  std::size_t gradients;
  /// It stops once several steps have each gained less than this in the log density.
  double negligible_gain = 0.004;
};

/// Takes each point uphill by limited-memory BFGS (Nocedal 1980). NLopt
/// runs one search at a time, whereas these share the lanes. A point's path does not depend on the others.
void ascend(const Target& target, std::span<Ascent> ascents, AscentLimits limits, unsigned threads,
            const Deadline& deadline);

}  // namespace rookery
