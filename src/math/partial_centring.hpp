#pragma once

#include <cmath>

namespace rookery {

/// A normal density as precision and precision × mean. Such forms multiply by adding, and may be flat.
template <class T>
struct InformationForm {
  T precision{};
  T information{};
};

/// Partial non-centring (Papaspiliopoulos, Roberts and Sköld 2007). For u = centre + spread × score, where
/// `data` is the likelihood of u: the score as a function of z, such that z is standard normal given the
/// data. That is the non-centred form where they say nothing, and the centred one where they say much, so
/// neither case leaves a funnel.
struct PartlyCentredScore {
  double score;
  /// Its derivatives. That along z is also the Jacobian.
  double by_z;
  double by_centre;
  double by_spread;
  double log_jacobian_by_spread;

  PartlyCentredScore(double z, double centre, double spread, const InformationForm<double>& data) {
    const double shrinkage = 1 / (1 + spread * spread * data.precision);
    const double pull = (data.information - data.precision * centre) * shrinkage;
    by_z = std::sqrt(shrinkage);
    score = spread * pull + by_z * z;
    by_centre = log_jacobian_by_spread = -spread * data.precision * shrinkage;
    by_spread = pull + by_centre * (spread * pull + score);
  }
};

}  // namespace rookery
