#pragma once

#include "families/site_trend/site_model.hpp"

namespace rookery::site_trend {

/// Partly centres the sites' random intercepts on their counts. How closely those fix an intercept depends on
/// sigma_year and rho_year, so under any fixed centring hundreds of intercepts would pin those two down.
class InterceptPlacer {
 public:
  /// It does nothing unless each site has an intercept of its own from one normal distribution, and there are
  /// no covariates. The model must outlive it.
  explicit InterceptPlacer(const SiteModel& model);

  /// Takes each intercept's standard score for a coordinate, and replaces the intercept. `years` has the
  /// effect of each year, or is empty. Returns what that adds to the log density.
  template <class T>
  T place(std::span<T> values, std::span<const T> years) const {
    T total = 0;
    for (std::size_t site = 0; site < summaries_.size(); ++site) {
      const SiteSlots& slots = model_.slots()[site];
      const auto at = [&](Slot slot) { return SiteSlots::at<T>(values, slot); };
      const Summary& own = summaries_[site];
      T suggested = own.log_count - own.offset * (at(slots.slope) + at(slots.group_slope));
      for (std::size_t t = 0; t < years.size(); ++t) suggested += -own.weights[t] * years[t];
      const T variance =
          own.noise + own.overdispersion_share * square(at(slots.sigma_count)) +
          square(at(slots.sigma_year)) / (1 - square(at(slots.rho))) *
              (own.squared_weights + (1 - own.squared_weights) * mean_correlation(at(slots.rho)));
      const T centre = values[centre_];
      const T spread = values[spread_];
      const T z = (at(slots.intercept) - centre) / spread;
      const T precision = 1 / (variance + square(spread));
      const T width = sqrt(variance * precision);
      const T score = spread * (suggested - centre) * precision + width * z;
      values[slots.intercept.value()] = centre + spread * score;
      total += log(width) + 0.5 * (square(z) - square(score));
    }
    return total;
  }

 private:
  /// Weighted means over a site's years.
  struct Summary {
    std::vector<double> weights;
    double log_count = 0;
    double offset = 0;
    /// The parts of the variance of `log_count`.
    double noise = 0;
    double overdispersion_share = 0;
    double squared_weights = 0;
  };

  /// Of the departures in two different years.
  template <class T>
  [[nodiscard]] T mean_correlation(const T& rho) const {
    const auto steps = static_cast<double>(model_.visits().steps());
    T total = 0;
    for (std::size_t pairs = 1; pairs < model_.visits().steps(); ++pairs)
      total = (total + static_cast<double>(pairs)) * rho;
    return total * (2 / (steps * (steps - 1)));
  }

  const SiteModel& model_;
  std::size_t centre_ = 0;
  std::size_t spread_ = 0;
  std::vector<Summary> summaries_;
};

}  // namespace rookery::site_trend
