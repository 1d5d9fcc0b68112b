#pragma once

#include "model/parameters/default_priors.hpp"

namespace rookery::abundance {

/// A law's parameters, in the order of its entry.
template <class T>
using Rates = std::array<T, 4>;

/// `x` is the regulating density over K, for laws that have a K.
template <class T>
using GrowthSignature = T(const T& n, const Logged<T>& x, const Rates<T>& p);

template <class T>
using PreparationSignature = void(Rates<T>& p);

using ParameterDefinition = ParameterInfo (*)(const DataScale&);

/// One entry of the catalogue of growth laws.
struct GrowthLaw {
  std::string_view name;
  std::string_view label;
  std::string_view formula;
  std::string_view help;
  std::vector<ParameterDefinition> parameters;
  Formula<GrowthSignature> growth;
  /// The log of the next size is linear in that of the present one.
  bool is_log_linear = false;
  /// Turns its parameters into those that `growth` takes, once for all steps.
  std::optional<Formula<PreparationSignature>> prepare{};

  [[nodiscard]] bool has_capacity() const;
};

const std::vector<GrowthLaw>& growth_laws();

/// The Pella-Tomlinson law, with its shape given as the size at MSY over K.
const GrowthLaw& pella_tomlinson_by_share();
constexpr std::string_view msy_share_name = "msy_share";

/// What the catalogue means by that name, in a law with or without a capacity; null if it has no such name.
ParameterDefinition known_parameter(std::string_view name, bool has_capacity);

}  // namespace rookery::abundance
