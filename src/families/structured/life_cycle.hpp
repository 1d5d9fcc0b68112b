#pragma once

#include <span>
#include <vector>

#include "math/constants.hpp"
#include "math/autodiff/plain.hpp"

namespace rookery::structured {

/// A projection matrix by its only entries: recruits in the first row, those that stay on the diagonal, and
/// those that move on below it. So everything here is linear in the number of classes.
template <class T>
struct LifeCycle {
  /// Per head of each class.
  std::vector<T> recruits;
  std::vector<T> stay;
  std::vector<T> move;

  /// The numbers in each class for each one in the first, if all grow by `lambda`. Returns the first class's
  /// own growth less `lambda`, which is 0 at the dominant eigenvalue.
  T shape_at(const T& lambda, std::vector<T>& shape) const {
    shape.resize(stay.size());
    shape[0] = 1;
    T excess = stay[0] + recruits[0] - lambda;
    for (std::size_t i = 1; i < stay.size(); ++i) {
      shape[i] = shape[i - 1] * move[i - 1] / (lambda - stay[i]);
      excess += recruits[i] * shape[i];
    }
    return excess;
  }
};

struct Eigenvalue {
  double lambda;
  /// Of `shape_at`'s result there.
  double slope;
};

/// The dominant one, from the Euler-Lotka equation.
Eigenvalue dominant_eigenvalue(const LifeCycle<double>& cycle);

/// The same with its derivatives, which one more Newton step supplies. `shape` is workspace.
template <class T>
T lambda_of(const LifeCycle<T>& cycle, LifeCycle<double>& plain, std::vector<T>& shape) {
  for (const auto& [from, to] : {std::pair(&cycle.recruits, &plain.recruits),
                                 std::pair(&cycle.stay, &plain.stay), std::pair(&cycle.move, &plain.move)}) {
    to->resize(from->size());
    for (std::size_t i = 0; i < from->size(); ++i) (*to)[i] = value_of((*from)[i]);
  }
  const auto [lambda, slope] = dominant_eigenvalue(plain);
  const T excess = cycle.shape_at(T(lambda), shape);
  return lambda - (excess - value_of(excess)) / slope;
}

/// Scales `shape` to sum to `total`.
template <class T>
void scale_to(const T& total, std::vector<T>& shape) {
  T sum = 0;
  for (const T& value : shape) sum += value;
  const T factor = total / sum;
  for (T& value : shape) value = value * factor;
}

}  // namespace rookery::structured
