#pragma once

#include "model/process/noise.hpp"

namespace rookery {

/// How a smoother makes a step more like a catastrophe, as far as the counts suggest one.
template <class T>
struct CatastropheAdjustment {
  T shift{};
  T widening{};

  /// From the variances of an ordinary and a severe step, and the log of what was counted over what was
  /// expected, with its variance. The first two are mixed on the log scale, so that a step which is hardly a
  /// catastrophe still narrows with sigma_proc.
  static CatastropheAdjustment of(const CatastropheRule<T>& rule, const T& ordinary, const T& severe,
                                  const T& surprise, const T& noise) {
    const T log_odds =
        rule.chance.log - rule.log_no_chance +
        0.5 * (square(surprise) / (ordinary + noise) - square(surprise - rule.spared.log) / (severe + noise) +
               log((ordinary + noise) / (severe + noise)));
    const T is_usable = infinity - abs(log_odds);
    const T chance = logistic(log_odds);
    const T log_widening = chance * log((severe + (1 - chance) * square(rule.spared.log)) / ordinary);
    return {where_positive(is_usable, square(chance) * rule.spared.log, T(0)),
            exp(where_positive(is_usable, log_widening, T(0)))};
  }

  void apply(T& centre, T& variance) const {
    centre += shift;
    variance = variance * widening;
  }
};

}  // namespace rookery
