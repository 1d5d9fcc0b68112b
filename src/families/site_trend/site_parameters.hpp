#pragma once

#include "families/site_trend/visits.hpp"

namespace rookery::site_trend {

/// With default priors scaled to the counts.
std::vector<ParameterInfo> site_parameters(const SiteTrendSpec& spec, const Visits& visits);

/// Where one site's parameters are among the values, and the formulas that they enter.
struct SiteSlots {
  struct Effect {
    Slot beta, curve, drift;
    /// The covariate's, since a drift is in its units.
    double scale;
  };

  Slot intercept, slope, quadratic, sigma_year, sigma_count, effort_power;
  std::vector<Effect> effects;

  SiteSlots(const ParameterTable& table, const Visits& visits, std::size_t site, const Dataset& data);

  /// 0 for a parameter that the model lacks.
  template <class T>
  static T at(std::span<const T> values, Slot slot) {
    return slot ? values[*slot] : T(0);
  }

  /// What the level is centred on, that long after the reference time.
  template <class T>
  [[nodiscard]] T trend(std::span<const T> values, double offset) const {
    const T line = at(values, intercept) + at(values, slope) * offset;
    return quadratic ? line + at(values, quadratic) * square(offset) : line;
  }

  /// One for each feature. A peak that drifts by d has the effect beta u − curve u², with u = x − d × offset.
  template <class T>
  void coefficients(std::span<const T> values, std::vector<T>& result) const {
    result.clear();
    for (const Effect& effect : effects) {
      const T beta = at(values, effect.beta);
      const T curve = at(values, effect.curve);
      result.push_back(beta);
      if (effect.curve) result.push_back(-curve);
      if (!effect.drift) continue;
      const T drift = at(values, effect.drift) / effect.scale;
      result.insert(result.end(), {2 * curve * drift, -beta * drift, -curve * square(drift)});
    }
    if (effort_power) result.push_back(at(values, effort_power));
  }
};

}  // namespace rookery::site_trend
