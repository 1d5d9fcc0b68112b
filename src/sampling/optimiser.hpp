#pragma once

#include <functional>

#include "math/gaussian.hpp"

namespace rookery {

struct Optimum {
  std::vector<double> position;
  double value = impossible;
};

/// Maximises `objective`, which may be `impossible` in places, over the coordinates that `shape` covers. The
/// shape sets the size of the first steps. Nelder-Mead is used because walls and steps do not trouble it.
Optimum maximise(const std::function<double(Values)>& objective, Values start, const Gaussian& shape,
                 double tolerance);

/// The same by L-BFGS, for more parameters than a simplex can manage. `objective` fills in its gradient.
Optimum maximise_by_gradient(const std::function<double(Values, std::span<double>)>& objective, Values start,
                             const Gaussian& shape, double tolerance);

}  // namespace rookery
