#pragma once

#include <array>
#include <cstdint>

#include "math/special.hpp"

namespace rookery {

/// Numbers that go through one formula side by side, in the widest vector instructions that the processor
/// has.
struct alignas(64) Lanes {
  static constexpr std::size_t width = 32;

  /// Left unset, since results are written over it.
  Lanes() = default;
  Lanes(double everywhere);
  /// Copies use the wide registers too. Were they trivial, GCC 12 would also misalign returned values.
  Lanes(const Lanes& other) { *this = other; }
  Lanes& operator=(const Lanes& other);
  ~Lanes() = default;

  double& operator[](std::size_t lane) { return values[lane]; }
  double operator[](std::size_t lane) const { return values[lane]; }

  std::array<double, width> values;
};

Lanes operator+(const Lanes& a, const Lanes& b);
Lanes operator-(const Lanes& a, const Lanes& b);
Lanes operator*(const Lanes& a, const Lanes& b);
Lanes operator/(const Lanes& a, const Lanes& b);
Lanes operator/(double a, const Lanes& b);
Lanes& operator+=(Lanes& a, const Lanes& b);
/// slope × x + intercept.
Lanes linear(const Lanes& x, double slope, double intercept);

inline Lanes operator-(const Lanes& a) { return linear(a, -1, 0); }
inline Lanes operator+(const Lanes& a, double b) { return linear(a, 1, b); }
inline Lanes operator+(double a, const Lanes& b) { return linear(b, 1, a); }
inline Lanes operator-(const Lanes& a, double b) { return linear(a, 1, -b); }
inline Lanes operator-(double a, const Lanes& b) { return linear(b, -1, a); }
inline Lanes operator*(const Lanes& a, double b) { return linear(a, b, 0); }
inline Lanes operator*(double a, const Lanes& b) { return linear(b, a, 0); }
inline Lanes operator/(const Lanes& a, double b) { return linear(a, 1 / b, 0); }
inline Lanes square(const Lanes& x) { return x * x; }

Lanes abs(const Lanes& x);
Lanes sqrt(const Lanes& x);
/// These four are within a few units in the last place. An exponent above 706 counts as overflow.
Lanes exp(const Lanes& x);
Lanes expm1(const Lanes& x);
Lanes log(const Lanes& x);
Lanes log1p(const Lanes& x);

/// `yes` where `condition` is above 0, and `no` where it is not or is NaN.
Lanes where_positive(const Lanes& condition, const Lanes& yes, const Lanes& no);
/// It passes over NaN.
double greatest(const Lanes& x);
/// For distinct keys, as many as a multiple of the width: the places of the least, the next, and so on.
void order_of(std::span<const std::int32_t> keys, std::span<std::int32_t> order);

/// For a function that has no vector form. It is called once for a run of equal lanes.
inline Lanes lane_by_lane(const Lanes& x, double (*function)(double)) {
  Lanes result;
  for (std::size_t i = 0; i < Lanes::width; ++i)
    result[i] = i > 0 && x[i] == x[i - 1] ? result[i - 1] : function(x[i]);
  return result;
}

inline Lanes stirling_error(const Lanes& x) { return lane_by_lane(x, stirling_error); }

inline Lanes log_add(const Lanes& a, const Lanes& b) {
  const Lanes larger = where_positive(a - b, a, b);
  return where_positive(larger - impossible, larger + log1p(exp(-abs(a - b))), larger);
}

/// Of what decides a branch, and so must be the same in every lane.
inline double common_value(const Lanes& x) { return x[0]; }
template <class T>
double common_value(const T& x) {
  return value_of(x);
}

/// A formula that is compiled for lanes as well.
template <template <class> class Signature>
class WideFormula {
 public:
  template <class Lambda>
  WideFormula(Lambda lambda) : narrow_(lambda), wide_(lambda) {}

  template <class T>
  [[nodiscard]] Signature<T>* over() const {
    if constexpr (std::is_same_v<T, Lanes>) {
      return wide_;
    } else {
      return narrow_.template over<T>();
    }
  }

 private:
  Formula<Signature> narrow_;
  Signature<Lanes>* wide_;
};

}  // namespace rookery
