#pragma once

#include <string_view>
#include <vector>

#include "math/special.hpp"

namespace rookery::recruitment {

enum class MeanShape { constant, line, saturating };
/// A pinned process has no deviation at the origin.
enum class Process { none, free, pinned, on_logs };

/// A form for f(x) = ln(recruits / spawners), where x is spawners over the largest number of them.
struct CurveForm {
  std::string_view name;
  std::string_view label;
  std::string_view formula;
  std::string_view help;
  MeanShape mean = MeanShape::line;
  Process process = Process::none;
  /// It has the exponent gamma, which makes depensation when it is above 1.
  bool has_gamma = false;
  /// Its line bends, by the exponent theta.
  bool has_theta = false;

  [[nodiscard]] bool is_parametric() const { return process == Process::none; }
  [[nodiscard]] bool has_allee_index() const { return process == Process::free; }
  [[nodiscard]] bool has_slope_at_origin() const { return !has_gamma && process != Process::on_logs; }
};

const std::vector<CurveForm>& curve_forms();

template <class T>
struct CurveValues {
  T ln_alpha{};
  T beta{};
  T gamma{};
  T sigma{};
  T phi{};
  T tau2{};
  T theta{};
  /// The correlation of the scatter from one step to the next.
  T rho{};
};

/// f without the Gaussian process. `log_spawners` is in the table's units.
template <class T>
T mean_curve(const CurveForm& form, const CurveValues<T>& values, double x, double log_x,
             double log_spawners) {
  if (form.process == Process::on_logs) return values.ln_alpha - log_spawners;
  if (form.mean == MeanShape::constant) return values.ln_alpha;
  const T start = form.has_gamma ? values.ln_alpha + (values.gamma - 1) * log_x : values.ln_alpha;
  if (form.has_theta) return x > 0 ? start - values.beta * exp(values.theta * log_x) : start;
  if (form.mean == MeanShape::line) return start - values.beta * x;
  return start - log1p(form.has_gamma ? values.beta * exp(values.gamma * log_x) : values.beta * x);
}

}  // namespace rookery::recruitment
