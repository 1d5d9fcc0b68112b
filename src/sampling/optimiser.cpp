#include "sampling/optimiser.hpp"

#include <nlopt.h>

#include <memory>

namespace rookery {
namespace {

struct Ascent {
  const std::function<double(Values)>& objective;
  const Ellipsoid& shape;
  Summit best;
  std::vector<double> origin{};
  std::vector<double> point{};
};

double height_at(unsigned size, const double* offset, double* /*gradient*/, void* context) {
  Ascent& ascent = *static_cast<Ascent*>(context);
  ascent.point = ascent.origin;
  ascent.shape.add_step({offset, size}, 1, ascent.point);
  const double height = ascent.objective(ascent.point);
  if (height > ascent.best.height) ascent.best = {ascent.point, height};
  return height > -1e300 ? height : -1e300;
}

}  // namespace

Summit climb(const std::function<double(Values)>& objective, Values start, const Ellipsoid& shape,
             double tolerance) {
  Ascent ascent{objective, shape, {{start.begin(), start.end()}, objective(start)}};
  const auto size = static_cast<unsigned>(shape.dimension());
  if (size == 0) return ascent.best;
  const std::unique_ptr<nlopt_opt_s, void (*)(nlopt_opt)> optimiser(nlopt_create(NLOPT_LN_NELDERMEAD, size),
                                                                    nlopt_destroy);
  nlopt_set_max_objective(optimiser.get(), height_at, &ascent);
  nlopt_set_ftol_abs(optimiser.get(), tolerance);
  nlopt_set_maxeval(optimiser.get(), static_cast<int>(300 * size));
  nlopt_set_initial_step1(optimiser.get(), 1);
  // A simplex can flatten short of the top, so it is set up anew until that gains nothing.
  for (int round = 0; round < 6; ++round) {
    const double before = ascent.best.height;
    ascent.origin = ascent.best.position;
    std::vector<double> offset(size);
    double height = 0;
    nlopt_optimize(optimiser.get(), offset.data(), &height);
    if (!(ascent.best.height > before + 10 * tolerance)) break;
  }
  return ascent.best;
}

}  // namespace rookery
