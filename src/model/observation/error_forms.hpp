#pragma once

#include <string_view>
#include <vector>

#include "math/random.hpp"
#include "math/special.hpp"

namespace rookery {

/// What an error's scale measures, which also says what a standard error becomes.
enum class ScaleKind { none, additive, cv, log_sd, overdispersion };

enum class Support { any, non_negative, above_zero, whole };

/// An error's parameters, with the part of its log density that depends on them alone.
template <class T>
struct Spread {
  T scale{};
  T df{};
  double robust = 0;
  T log_constant{};
};

template <class T>
using ErrorConstantSignature = T(const T& scale, const T& df);
template <class T>
using ErrorKernelSignature = T(const Logged<T>& y, const Logged<T>& m, const Spread<T>& spread);
template <class T>
using ErrorVarianceSignature = T(const T& m, const T& scale);

/// One entry of the catalogue of errors: the distribution of y about a location m.
struct ErrorForm {
  std::string_view name;
  std::string_view label;
  std::string_view help;
  ScaleKind scale;
  Support support;
  Formula<ErrorConstantSignature> log_constant;
  Formula<ErrorKernelSignature> kernel;
  double (*draw)(double m, const Spread<double>& spread, Random& random);
  /// Of y/m, or of its log for the log forms. For heavy tails it is that of the distribution's core.
  Formula<ErrorVarianceSignature> relative_variance;
  /// The mean of ln(y/m) is about this many relative variances.
  double log_bias = 0;
  bool has_df = false;
  bool can_be_robust = false;
  /// An outlier can then be put down to this error or to another, which gives the states several modes.
  bool heavy_tails = false;
  /// Its label begins with a person's name, and so keeps its capital within a sentence.
  bool is_eponym = false;

  template <class T>
  [[nodiscard]] Spread<T> spread(const T& s, const T& df, double robust) const {
    return {s, df, robust, log_constant.over<T>()(s, df)};
  }

  /// Of y itself, with all constants.
  template <class T>
  [[nodiscard]] T log_density(const Logged<T>& y, const Logged<T>& m, const Spread<T>& s) const {
    return kernel.over<T>()(y, m, s) + s.log_constant;
  }

  [[nodiscard]] double residual(double y, double m, const Spread<double>& spread) const;
  [[nodiscard]] bool allows(double y) const;
};

const std::vector<ErrorForm>& error_forms();

}  // namespace rookery
