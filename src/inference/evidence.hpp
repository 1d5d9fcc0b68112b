#pragma once

#include "sampling/runner.hpp"

namespace rookery {

struct Estimate {
  double value = no_value;
  double standard_error = no_value;
};

/// The log marginal likelihood by bridge sampling (Meng and Wong 1996), with the error of Frühwirth-Schnatter
/// (2004). The bridge is shaped on the first half of each chain and crossed with the second.
Estimate bridge_evidence(const Target& target, const Sample& sample, std::uint64_t seed,
                         const Control& control);

/// The same by Gelfand and Dey (1994), with a normal cut to an inner ellipsoid. Each half of the draws is
/// weighed under the normal that was fitted to the other.
Estimate gelfand_dey_evidence(const Target& target, const Sample& sample);

}  // namespace rookery
