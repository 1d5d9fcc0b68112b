#pragma once

#include <algorithm>

#include "math/special.hpp"

namespace rookery {

template <class T>
struct Constrained {
  T value;
  T log_jacobian;
};

/// A range of values, and the smooth map onto it from the whole line, on which samplers work.
struct Interval {
  double lower = -infinity;
  double upper = infinity;

  [[nodiscard]] bool contains(double x) const { return x >= lower && x <= upper; }
  [[nodiscard]] bool surrounds(double x) const { return x > lower && x < upper; }
  /// `surrounds`, for a value outside which makes its point impossible.
  template <class T>
  [[nodiscard]] bool must_surround(const T& x) const {
    return must_be_positive(x - lower) && must_be_positive(upper - x);
  }
  [[nodiscard]] Interval within(Interval other) const {
    return {std::max(lower, other.lower), std::min(upper, other.upper)};
  }

  template <class T>
  [[nodiscard]] Constrained<T> constrain(const T& u) const {
    if (std::isinf(lower) && std::isinf(upper)) return {u, T(0)};
    if (std::isinf(upper)) return {lower + exp(u), u};
    if (std::isinf(lower)) return {upper - exp(u), u};
    // Measured from the nearer bound, which keeps precision at both.
    const T tail = exp(-abs(u));
    const T inverse = 1 / (1 + tail);
    const T distance = (upper - lower) * tail * inverse;
    return {where_positive(-u, lower + distance, upper - distance), log(distance * inverse)};
  }

  [[nodiscard]] double unconstrain(double x) const {
    if (std::isinf(lower) && std::isinf(upper)) return x;
    if (std::isinf(upper)) return log(x - lower);
    if (std::isinf(lower)) return log(upper - x);
    return log((x - lower) / (upper - x));
  }

  bool operator==(const Interval&) const = default;
};

constexpr Interval any_number{};
constexpr Interval positive{0, infinity};
constexpr Interval unit_interval{0, 1};

}  // namespace rookery
