#include "sampling/optimiser.hpp"

#include <nlopt.h>

#include <memory>

namespace rookery {
namespace {

struct Ascent {
  const std::function<double(Values, std::span<double>)>& objective;
  const Ellipsoid& shape;
  Summit best;
  std::vector<double> origin{};
  std::vector<double> point{};
  std::vector<double> gradient{};
};

double height_at(unsigned size, const double* offset, double* gradient, void* context) {
  Ascent& ascent = *static_cast<Ascent*>(context);
  ascent.point = ascent.origin;
  ascent.shape.add_step({offset, size}, 1, ascent.point);
  ascent.gradient.assign(ascent.point.size(), 0);
  const double height = ascent.objective(ascent.point, ascent.gradient);
  if (gradient != nullptr) ascent.shape.pull_back(ascent.gradient, {gradient, size});
  if (height > ascent.best.height) ascent.best = {ascent.point, height};
  // A line search backs away from a wall only if the wall's height is a number that it can compute with.
  const double floor = gradient == nullptr ? -1e300 : ascent.best.height - 1e3;
  return height > floor ? height : floor;
}

Summit climb_by(nlopt_algorithm algorithm, const std::function<double(Values, std::span<double>)>& objective,
                Values start, const Ellipsoid& shape, double tolerance) {
  std::vector<double> gradient(start.size());
  Ascent ascent{objective, shape, {{start.begin(), start.end()}, objective(start, gradient)}};
  const auto size = static_cast<unsigned>(shape.dimension());
  if (size == 0) return ascent.best;
  const bool simplex = algorithm == NLOPT_LN_NELDERMEAD;
  const std::unique_ptr<nlopt_opt_s, void (*)(nlopt_opt)> optimiser(nlopt_create(algorithm, size),
                                                                    nlopt_destroy);
  nlopt_set_max_objective(optimiser.get(), height_at, &ascent);
  nlopt_set_ftol_abs(optimiser.get(), tolerance);
  nlopt_set_maxeval(optimiser.get(), simplex ? static_cast<int>(300 * size) : 2000);
  nlopt_set_initial_step1(optimiser.get(), 1);
  nlopt_set_vector_storage(optimiser.get(), 30);
  // Either method can stall short of the top, so it is set up anew until that gains nothing.
  for (int round = 0; round < (simplex ? 6 : 20); ++round) {
    const double before = ascent.best.height;
    ascent.origin = ascent.best.position;
    std::vector<double> offset(size);
    double height = 0;
    nlopt_optimize(optimiser.get(), offset.data(), &height);
    if (!(ascent.best.height > before + 10 * tolerance)) break;
  }
  return ascent.best;
}

}  // namespace

Summit climb(const std::function<double(Values)>& objective, Values start, const Ellipsoid& shape,
             double tolerance) {
  return climb_by(
      NLOPT_LN_NELDERMEAD, [&](Values point, std::span<double> /*gradient*/) { return objective(point); },
      start, shape, tolerance);
}

Summit climb_gradient(const std::function<double(Values, std::span<double>)>& objective, Values start,
                      const Ellipsoid& shape, double tolerance) {
  return climb_by(NLOPT_LD_LBFGS, objective, start, shape, tolerance);
}

}  // namespace rookery
