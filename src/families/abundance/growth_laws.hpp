#pragma once

#include "math/special.hpp"
#include "model/parameters/parameter_table.hpp"

namespace rookery::abundance {

/// What default priors are scaled to. Sizes are in the population's units: counts divided by a typical q.
struct DataScale {
  double first = 1;
  double last = 1;
  double largest = 1;
  double typical = 1;
  double steps = 1;
  /// The log SD of a size's prior: 1, or more if q is uncertain.
  double size_sdlog = 1;

  [[nodiscard]] PriorSpec size_prior(double size) const;
};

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

  [[nodiscard]] bool has_capacity() const;
};

const std::vector<GrowthLaw>& growth_laws();

}  // namespace rookery::abundance
