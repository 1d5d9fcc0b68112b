#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "math/interval.hpp"

namespace rookery {

/// A distribution's arguments, in the order of its catalogue entry.
using Arguments = std::array<double, 3>;

enum class ArgumentKind { real, above_zero, probability, whole, natural };

inline Interval range_of(ArgumentKind kind) {
  if (kind == ArgumentKind::probability) return unit_interval;
  return kind == ArgumentKind::above_zero || kind == ArgumentKind::natural ? positive : any_number;
}

struct Argument {
  std::string_view name;
  std::string_view label;
  ArgumentKind kind;
};

/// Pr(X ≤ x) and Pr(X > x), each exact where it is small.
struct Tails {
  double below;
  double above;
};

template <class T>
using KernelSignature = T(const Logged<T>& x, const Arguments& a);

/// One entry of the catalogue of priors. Its log density is `kernel` + `log_constant`.
struct Distribution {
  std::string_view name;
  std::string_view label;
  std::string_view help;
  std::vector<Argument> arguments;
  Interval (*support)(const Arguments& a);
  Formula<KernelSignature> kernel;
  double (*log_constant)(const Arguments& a);
  /// For x inside the support.
  Tails (*tails)(double x, const Arguments& a);
  /// Arguments that give about this centre and spread: a first guess for forms, and for matching a belief.
  Arguments (*resembling)(double centre, double spread);
  /// Takes whole numbers only; `support` then includes its ends.
  bool discrete = false;
};

const std::vector<Distribution>& distributions();

}  // namespace rookery
