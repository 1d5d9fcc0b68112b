#pragma once

#include <vector>

#include "math/autodiff/traced.hpp"

namespace rookery::structured {

/// A projection matrix by its only entries: recruits in the first row, those that stay on the diagonal, and
/// those that move on below it. So everything here is linear in the number of classes.
template <class T>
struct LifeCycle {
  /// Per head of each class.
  std::vector<T> recruits;
  std::vector<T> stay;
  std::vector<T> move;
  /// With two sexes, recruits enter this class too, so many for each one in the first.
  std::size_t first_male = 0;
  T males_per_female{};

  /// The numbers in each class for each one in the first, if all grow by `lambda`. Returns the first class's
  /// own growth less `lambda`, which is 0 at the dominant eigenvalue.
  T shape_at(const T& lambda, std::vector<T>& shape) const {
    shape.resize(stay.size());
    shape[0] = 1;
    T excess = stay[0] + recruits[0] - lambda;
    for (std::size_t i = 1; i < stay.size(); ++i) {
      shape[i] =
          (i == first_male ? males_per_female * (excess + lambda - stay[0]) : shape[i - 1] * move[i - 1]) /
          (lambda - stay[i]);
      excess += recruits[i] * shape[i];
    }
    return excess;
  }
};

/// From the Euler-Lotka equation.
double dominant_eigenvalue(const LifeCycle<double>& cycle);
/// The same as an external function, whose gradient is the sensitivity matrix v w′ / v·w (Caswell 2001).
Traced dominant_eigenvalue(const LifeCycle<Traced>& cycle);

/// The left eigenvector v for `lambda`, as multiples of the first class's value, and then a 0.
std::vector<double> reproductive_values(const LifeCycle<double>& cycle, double lambda);

/// Scales `shape` to sum to `total`.
template <class T>
void scale_to(const T& total, std::vector<T>& shape) {
  T sum = 0;
  for (const T& value : shape) sum += value;
  const T factor = total / sum;
  for (T& value : shape) value = value * factor;
}

}  // namespace rookery::structured
