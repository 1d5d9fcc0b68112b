#pragma once

#include "families/site_trend/visits.hpp"

namespace rookery::site_trend {

/// With default priors scaled to the counts.
std::vector<ParameterInfo> site_parameters(const SiteTrendSpec& spec, const Visits& visits);

/// The one statement of how a site's level, the log of its size, goes through time. It needs no counts.
struct SiteProcess {
  double intercept, slope, quadratic, sigma_year;

  /// That long after the reference time.
  [[nodiscard]] double expected_level(double offset) const {
    return intercept + offset * (slope + offset * quadratic);
  }
  [[nodiscard]] double trend_at(double offset) const { return slope + 2 * quadratic * offset; }
  /// A year's departure from the trend does not carry over to the next.
  [[nodiscard]] double draw_size(double expected, Random& random) const {
    return viable(expected * exp(sigma_year * random.normal()));
  }
};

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

  [[nodiscard]] SiteProcess process(Values values) const {
    return {at(values, intercept), at(values, slope), at(values, quadratic), at(values, sigma_year)};
  }

  /// One for each feature. A peak that drifts by d has the effect beta u − curve u², with u = x − d × offset.
  template <class T>
  void add_coefficients(std::span<const T> values, std::vector<T>& result) const {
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
