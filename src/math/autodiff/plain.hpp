#pragma once

#include <cmath>
#include <span>

/// A formula is a template over its scalar: `double` to evaluate it, or `Traced` to record it for automatic
/// differentiation. It may ask about its values only through these functions, which a recording can follow.
namespace rookery {

using std::abs;
using std::exp;
using std::expm1;
using std::log;
using std::log1p;
using std::sqrt;

constexpr bool must_be_positive(double x) { return x > 0; }
inline bool must_be_finite(double x) { return std::isfinite(x); }
constexpr double where_positive(double condition, double yes, double no) { return condition > 0 ? yes : no; }
/// These two give `b` if either is NaN.
constexpr double lesser_of(double a, double b) { return a < b ? a : b; }
constexpr double greater_of(double a, double b) { return a > b ? a : b; }
inline double nearest_whole(double x) { return std::nearbyint(x); }
constexpr double square(double x) { return x * x; }

/// The value of an `External` function.
inline double external(const auto& function, std::span<const double> inputs) { return function(inputs, {}); }

/// A number with its logarithm, since most formulas need both and one of them is usually at hand.
template <class T>
struct Logged {
  T value{};
  T log{};
};

template <class T>
Logged<T> logged(const T& value) {
  return {value, log(value)};
}

template <class T>
Logged<T> from_log(const T& log_value) {
  return {exp(log_value), log_value};
}

}  // namespace rookery
