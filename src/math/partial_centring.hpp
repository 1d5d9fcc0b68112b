#pragma once

#include <cmath>

namespace rookery {

/// A normal belief, as precision and precision × mean, so that beliefs add and may be empty.
template <class T>
struct InformationForm {
  T precision{};
  T information{};
};

/// For u = centre + spread × score, where the data hold `information_form` about u: the score as a function of z, such
/// that z is standard normal given the data. It is z itself where they say nothing, and u is centred on them
/// where they say much; so neither case leaves a funnel.
struct PartlyCentredScore {
  double score;
  /// Its derivatives. That along z is also the Jacobian.
  double by_z;
  double by_centre;
  double by_spread;
  double log_jacobian_by_spread;

  PartlyCentredScore(double z, double centre, double spread, const InformationForm<double>& information_form) {
    const double shrinkage = 1 / (1 + spread * spread * information_form.precision);
    const double pull = (information_form.information - information_form.precision * centre) * shrinkage;
    by_z = std::sqrt(shrinkage);
    score = spread * pull + by_z * z;
    by_centre = log_jacobian_by_spread = -spread * information_form.precision * shrinkage;
    by_spread = pull + by_centre * (spread * pull + score);
  }
};

}  // namespace rookery
