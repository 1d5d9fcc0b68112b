#pragma once

#include "families/site_trend/visits.hpp"

namespace rookery::site_trend {

/// With default priors scaled to the counts.
std::vector<ParameterInfo> site_parameters(const SiteTrendSpec& spec, const Visits& visits);

/// The one statement of how a site's level, the log of its size, goes through time. It needs no counts.
struct SiteProcess {
  /// A change of slope that begins that long after the reference time.
  struct Bend {
    double offset, change;

    /// What a change of 1 adds to the level. It is 0 at the reference time, so the intercept keeps its
    /// meaning.
    [[nodiscard]] static double reach(double offset, double at) {
      return std::max(0.0, at - offset) - std::max(0.0, -offset);
    }
  };

  double intercept, slope, quadratic, sigma_year;
  /// What the site's group and its size add to the slope.
  double extra_slope = 0;
  /// The share of a departure from the trend that carries over to the next step.
  double rho = 0;
  std::vector<Bend> bends{};

  /// That long after the reference time, before the year's own effect.
  [[nodiscard]] double expected_level(double offset) const {
    double level = intercept + offset * (slope + extra_slope + offset * quadratic);
    for (const Bend& bend : bends) level += bend.change * Bend::reach(bend.offset, offset);
    return level;
  }
  /// By the group and the size, and by the changes up to then.
  [[nodiscard]] double added_slope(double offset) const {
    double added = extra_slope;
    for (const Bend& bend : bends) added += offset > bend.offset ? bend.change : 0;
    return added;
  }
  [[nodiscard]] double trend_at(double offset) const {
    return slope + added_slope(offset) + 2 * quadratic * offset;
  }
  /// The site's one figure: its slope at the reference time, with each change for the share of `counted` that
  /// it held.
  [[nodiscard]] double overall_slope(Interval counted) const {
    double overall = slope + extra_slope;
    for (const Bend& bend : bends)
      overall += bend.change * (counted.upper - bend.offset) / (counted.upper - counted.lower);
    return overall;
  }
  /// The departures are a stationary first-order autoregression, whose innovations have the SD `sigma_year`.
  [[nodiscard]] double first_spread() const { return sigma_year / sqrt(1 - rho * rho); }
  [[nodiscard]] double next_departure(double departure, Random& random) const {
    return rho * departure + sigma_year * random.normal();
  }
};

/// Where one site's parameters are among the values, and the formulas that they enter.
struct SiteSlots {
  struct Effect {
    Slot beta, curve, drift;
    /// The covariate's, since a drift is in its units.
    double scale;
  };

  Slot intercept, slope, quadratic, sigma_year, sigma_count, effort_power, group_slope, rho;
  /// The slope rises by the first for each unit by which the intercept is above the second.
  Slot size_slope, mean_intercept;
  /// Each change of slope, after its offset.
  std::vector<std::pair<double, Slot>> changes;
  std::vector<Effect> effects;

  SiteSlots(const ParameterTable& table, const Visits& visits, std::size_t site, const Dataset& data);

  /// 0 for a parameter that the model lacks.
  template <class T>
  static T at(std::span<const T> values, Slot slot) {
    return slot ? values[*slot] : T(0);
  }

  template <class T>
  [[nodiscard]] T extra_slope(std::span<const T> values) const {
    return at(values, group_slope) +
           at(values, size_slope) * (at(values, intercept) - at(values, mean_intercept));
  }

  [[nodiscard]] SiteProcess process(Values values) const {
    SiteProcess own{at(values, intercept),  at(values, slope),   at(values, quadratic),
                    at(values, sigma_year), extra_slope(values), at(values, rho)};
    for (const auto& [offset, change] : changes) own.bends.push_back({offset, at(values, change)});
    return own;
  }

  /// What the changes of slope add to the level.
  template <class T>
  [[nodiscard]] T bend_at(std::span<const T> values, double offset) const {
    T total = 0;
    for (const auto& [from, change] : changes)
      total += at(values, change) * SiteProcess::Bend::reach(from, offset);
    return total;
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
