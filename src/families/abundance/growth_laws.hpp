#pragma once

#include "model/parameters/default_priors.hpp"

namespace rookery::abundance {

/// A law's parameters, in the order of its entry.
template <class T>
using Rates = std::array<T, 4>;

/// `x` is the regulating density over K, for laws that have a K.
template <class T>
using GrowthSignature = T(const T& n, const Logged<T>& x, const Rates<T>& p);

/// One entry of the catalogue of growth laws.
struct GrowthLaw {
  std::string_view name;
  std::string_view label;
  std::string_view formula;
  std::string_view help;
  std::vector<ParameterInfo (*)(const DataScale&)> parameters;
  Formula<GrowthSignature> growth;
  /// The log of the next size is linear in that of the present one.
  bool is_log_linear = false;

  [[nodiscard]] bool has_capacity() const;
};

const std::vector<GrowthLaw>& growth_laws();

}  // namespace rookery::abundance
