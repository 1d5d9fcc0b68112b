#pragma once

#include <cmath>

namespace rookery {

/// A normal belief, as precision and precision × mean, so that beliefs add and may be empty.
template <class T>
struct Belief {
  T precision{};
  T information{};
};

/// For u = centre + spread × score, where the data hold `belief` about u: the score as a function of z, such
/// that z is standard normal given the data. It is z itself where they say nothing, and u is centred on them
/// where they say much; so neither case leaves a funnel.
struct GuidedScore {
  double score;
  /// Its derivatives. That along z is also the Jacobian.
  double by_z;
  double by_centre;
  double by_spread;
  double log_jacobian_by_spread;

  GuidedScore(double z, double centre, double spread, const Belief<double>& belief) {
    const double trust = 1 / (1 + spread * spread * belief.precision);
    const double pull = (belief.information - belief.precision * centre) * trust;
    by_z = std::sqrt(trust);
    score = spread * pull + by_z * z;
    by_centre = log_jacobian_by_spread = -spread * belief.precision * trust;
    by_spread = pull + by_centre * (spread * pull + score);
  }
};

}  // namespace rookery
