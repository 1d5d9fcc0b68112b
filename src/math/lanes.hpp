#pragma once

#include <array>
#include <cstdint>

#include "math/matrix.hpp"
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
Lanes& operator+=(Lanes& a, const Lanes& b);
/// slope × x + intercept.
Lanes linear(const Lanes& x, double slope, double intercept);
/// total += a × b.
void add_product(Lanes& total, const Lanes& a, const Lanes& b);
void add_product(Lanes& total, const Lanes& a, double b);
double sum(const Lanes& x);

/// These two are within a few units in the last place. An exponent above 706 counts as overflow.
Lanes exp(const Lanes& x);
Lanes log(const Lanes& x);

/// `yes` where `condition` is above 0, and `no` where it is not or is NaN.
Lanes where_positive(const Lanes& condition, const Lanes& yes, const Lanes& no);

/// Sets `columns` to those of the rows from `first` on. Lanes past the last row repeat it.
void transpose_rows(const Matrix& rows, std::size_t first, std::span<Lanes> columns);

}  // namespace rookery
