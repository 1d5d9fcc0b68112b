#pragma once

#include <string>

#include "model/parameters/parameter_info.hpp"
#include "sampling/diagnostics.hpp"

namespace rookery {

struct ParameterSummary {
  std::string name;
  std::string label;
  bool discrete = false;
  Band band;
  double sd = no_value;
  double mode = no_value;
  /// The shortest 95% interval.
  Interval hpd;
  double mcse = no_value;
  Convergence convergence{};
  /// Where the likelihood is greatest, if that was sought.
  double mle = no_value;
  /// As `ParameterInfo::sense`.
  std::string_view sense{};

  [[nodiscard]] std::string title() const { return parameter_title(label, name); }
  /// `value` without the digits that Monte Carlo error makes meaningless.
  [[nodiscard]] double supported(double value) const;
};

/// With `chains` 0 the draws are a mixture, which has no diagnostics of its own.
ParameterSummary summarise(std::string name, std::string label, bool discrete, Values draws,
                           std::size_t chains);

}  // namespace rookery
