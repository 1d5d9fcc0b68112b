#pragma once

#include <functional>

#include "math/ellipsoid.hpp"

namespace rookery {

struct Summit {
  std::vector<double> position;
  double height = impossible;
};

/// Climbs `objective`, which may be `impossible` in places, over the coordinates that `shape` covers. The
/// shape sets the size of the first steps. Nelder-Mead is used because walls and steps do not trouble it.
Summit climb(const std::function<double(Values)>& objective, Values start, const Ellipsoid& shape,
             double tolerance);

/// The same by L-BFGS, for more parameters than a simplex can manage. `objective` fills in its gradient.
Summit climb_gradient(const std::function<double(Values, std::span<double>)>& objective, Values start,
                      const Ellipsoid& shape, double tolerance);

}  // namespace rookery
