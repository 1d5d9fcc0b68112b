#pragma once

#include "families/structured/sources.hpp"

namespace rookery::structured {

/// What the model expects of one datum.
template <class T>
struct Term {
  /// Null for a binomial outcome, whose location is its probability.
  const ErrorForm* form = nullptr;
  T location{};
  Spread<T> spread{};
  /// For a binomial or a Poisson: the share of outliers, which are uniform or geometric.
  double outliers = 0;

  [[nodiscard]] T log_density(const Datum& datum) const {
    return datum.weight * unweighted_log_density(datum);
  }

  [[nodiscard]] T unweighted_log_density(const Datum& datum) const {
    const T usual = form == nullptr ? log_binomial(datum)
                                    : form->log_density<T>(logged<T>(datum.value), logged(location), spread);
    if (outliers == 0) return usual;
    const T stray =
        form == nullptr ? T(-log(datum.trials + 1)) : -datum.value * log1p(1 / location) - log1p(location);
    return log_add(T(usual + log1p(-outliers)), T(stray + log(outliers)));
  }

  [[nodiscard]] Prediction predict(const Datum& datum, Random& random) const {
    const bool stray = outliers > 0 && random.uniform() < outliers;
    if (form != nullptr) {
      const double replicate =
          stray ? random.poisson(location * random.exponential()) : form->draw(location, spread, random);
      return {location, form->residual(datum.value, location, spread), replicate,
              form->residual(replicate, location, spread)};
    }
    // The arcsine keeps the variance near 1 even where few are expected.
    const auto angle = [&](double successes) {
      return std::asin(sqrt((successes + 0.375) / (datum.trials + 0.75)));
    };
    const double expected = datum.trials * std::clamp(location, 0.0, 1.0);
    const auto residual = [&](double successes) {
      return 2 * sqrt(datum.trials + 0.5) * (angle(successes) - angle(expected));
    };
    const double replicate = random.binomial(datum.trials, stray ? random.uniform() : location);
    return {expected, residual(datum.value), replicate, residual(replicate)};
  }

 private:
  [[nodiscard]] T log_binomial(const Datum& datum) const {
    // A share that should be exactly 0 or 1 may lie beyond by rounding.
    constexpr double rounding = 1e-14;
    const double failures = datum.trials - datum.value;
    T result = failures > 0 ? failures * log1p(-location) + datum.log_ways : T(datum.log_ways);
    if (datum.value > 0) result += datum.value * log(location);
    return where_positive(0.5 + rounding - abs(location - 0.5), result, T(impossible));
  }
};

}  // namespace rookery::structured
