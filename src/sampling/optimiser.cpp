#include "sampling/optimiser.hpp"

#include <nlopt.h>

#include <memory>

namespace rookery {
namespace {

struct Search {
  const std::function<double(Values, std::span<double>)>& objective;
  const Gaussian& shape;
  Optimum best;
  std::vector<double> origin{};
  std::vector<double> point{};
  std::vector<double> gradient{};
};

double objective_at(unsigned size, const double* offset, double* gradient, void* context) {
  Search& search = *static_cast<Search*>(context);
  search.point = search.origin;
  search.shape.add_step({offset, size}, 1, search.point);
  search.gradient.assign(search.point.size(), 0);
  const double value = search.objective(search.point, search.gradient);
  if (gradient != nullptr) search.shape.pull_back(search.gradient, {gradient, size});
  if (value > search.best.value) search.best = {search.point, value};
  // A line search backs away from a wall only if the wall's value is a number that it can compute with.
  const double floor = gradient == nullptr ? -1e300 : search.best.value - 1e3;
  return value > floor ? value : floor;
}

Optimum maximise_by(nlopt_algorithm algorithm,
                    const std::function<double(Values, std::span<double>)>& objective, Values start,
                    const Gaussian& shape, double tolerance) {
  std::vector<double> gradient(start.size());
  Search search{objective, shape, {{start.begin(), start.end()}, objective(start, gradient)}};
  const auto size = static_cast<unsigned>(shape.dimension());
  if (size == 0) return search.best;
  constexpr unsigned simplex_evaluations_per_coordinate = 300;
  constexpr int gradient_evaluations = 2000;
  constexpr unsigned gradients_remembered = 30;
  const bool simplex = algorithm == NLOPT_LN_NELDERMEAD;
  const std::unique_ptr<nlopt_opt_s, void (*)(nlopt_opt)> optimiser(nlopt_create(algorithm, size),
                                                                    nlopt_destroy);
  nlopt_set_max_objective(optimiser.get(), objective_at, &search);
  nlopt_set_ftol_abs(optimiser.get(), tolerance);
  nlopt_set_maxeval(optimiser.get(), simplex ? static_cast<int>(simplex_evaluations_per_coordinate * size)
                                             : gradient_evaluations);
  nlopt_set_initial_step1(optimiser.get(), 1);
  nlopt_set_vector_storage(optimiser.get(), gradients_remembered);
  // Either method can stall short of the top, so it is set up anew until that gains nothing.
  for (int round = 0; round < (simplex ? 6 : 20); ++round) {
    const double before = search.best.value;
    search.origin = search.best.position;
    std::vector<double> offset(size);
    double value = 0;
    nlopt_optimize(optimiser.get(), offset.data(), &value);
    if (!(search.best.value > before + 10 * tolerance)) break;
  }
  return search.best;
}

}  // namespace

Optimum maximise(const std::function<double(Values)>& objective, Values start, const Gaussian& shape,
                 double tolerance) {
  return maximise_by(
      NLOPT_LN_NELDERMEAD, [&](Values point, std::span<double> /*gradient*/) { return objective(point); },
      start, shape, tolerance);
}

Optimum maximise_by_gradient(const std::function<double(Values, std::span<double>)>& objective, Values start,
                             const Gaussian& shape, double tolerance) {
  return maximise_by(NLOPT_LD_LBFGS, objective, start, shape, tolerance);
}

}  // namespace rookery
