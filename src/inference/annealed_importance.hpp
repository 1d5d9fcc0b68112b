#pragma once

#include "math/gaussian.hpp"
#include "model/target.hpp"
#include "sampling/control.hpp"

namespace rookery {

/// Estimates of ln(evidence) from paths between a normal and the posterior (Neal 2001), which play the part
/// of ln(posterior / bridge) in bridge sampling. With hundreds of coordinates no normal overlaps the
/// posterior, but the two sets of paths still overlap each other.
struct AnnealedPaths {
  /// Paths that set out from posterior draws, and from the normal.
  std::vector<double> from_posterior;
  std::vector<double> from_normal;
};

/// One path each way for each row of `draws`, through `steps` densities. Incomplete if `control` is stopped.
AnnealedPaths annealed_paths(const Target& target, const Gaussian& normal, const Matrix& draws,
                             std::size_t steps, std::uint64_t seed, const Control& control);

}  // namespace rookery
