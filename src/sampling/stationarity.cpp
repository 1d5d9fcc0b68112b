#include "sampling/stationarity.hpp"

#include <boost/math/special_functions/bessel.hpp>

#include "math/boost_policy.hpp"
#include "sampling/diagnostics.hpp"

namespace rookery {
namespace {

/// The spectral density at frequency zero of the Yule-Walker autoregression that has the least AIC.
double spectrum_at_zero(Values series) {
  const auto length = static_cast<double>(series.size());
  const std::size_t most_order =
      std::min(series.size() - 1, static_cast<std::size_t>(10 * std::log10(length)));
  const std::vector<double> covariances = autocovariances(series, most_order);
  if (!(covariances[0] > 0)) return 0;
  std::vector<double> coefficients;
  double innovation = covariances[0];
  double least_aic = infinity;
  double spectrum = 0;
  for (std::size_t order = 0;; ++order) {
    const auto terms = static_cast<double>(order);
    if (const double aic = length * log(innovation) + 2 * terms; aic < least_aic) {
      least_aic = aic;
      spectrum = innovation * length / (length - terms - 1) / square(1 - sum(coefficients));
    }
    if (order == most_order) return spectrum;
    // One step of the Levinson-Durbin recursion.
    double partial = covariances[order + 1];
    for (std::size_t j = 0; j < order; ++j) partial -= coefficients[j] * covariances[order - j];
    partial /= innovation;
    const std::vector<double> previous = coefficients;
    for (std::size_t j = 0; j < order; ++j) coefficients[j] -= partial * previous[order - 1 - j];
    coefficients.push_back(partial);
    innovation *= 1 - square(partial);
  }
}

/// The Cramér-von Mises distribution function, by the four terms of Anderson and Darling's series that coda
/// uses.
double cramer_von_mises(double statistic) {
  // Four terms fall away from 1 again for a large statistic, and would pass a chain that is far from
  // stationary.
  if (statistic > 2.5) return 1;
  double total = 0;
  for (int k = 0; k < 4; ++k) {
    const double u = square(4 * k + 1) / (16 * statistic);
    if (!(u <= -log(1e-5))) continue;
    total += exp(log_gamma(k + 0.5) - log_gamma(k + 1.0) - u) * sqrt((4 * k + 1) / (statistic * pi)) / pi *
             boost::math::cyl_bessel_k(0.25, u, QuietPolicy{});
  }
  return total;
}

}  // namespace

double geweke_z(Values chain) {
  if (chain.size() < 20) return no_value;
  const auto last = static_cast<double>(chain.size());
  const Values early = chain.first(static_cast<std::size_t>(std::ceil(1 + 0.1 * (last - 1))));
  const Values late = chain.subspan(static_cast<std::size_t>(std::floor(last - 0.5 * (last - 1))) - 1);
  const auto mean_variance = [](Values part) {
    return spectrum_at_zero(part) / static_cast<double>(part.size());
  };
  return (mean(early) - mean(late)) / sqrt(mean_variance(early) + mean_variance(late));
}

HeidelbergerWelch heidelberger_welch(Values chain) {
  HeidelbergerWelch result;
  if (chain.size() < 20) return result;
  const double spectrum = spectrum_at_zero(chain.subspan((chain.size() + 1) / 2 - 1));
  if (!(spectrum > 0)) return result;
  for (std::size_t tenths = 0; tenths < 5; ++tenths) {
    const std::size_t dropped = (tenths * chain.size() + 9) / 10;
    const Values kept = chain.subspan(dropped);
    const auto length = static_cast<double>(kept.size());
    const double centre = mean(kept);
    double bridge = 0;
    double squares = 0;
    for (const double value : kept) {
      bridge += value - centre;
      squares += square(bridge);
    }
    result.p_value = 1 - cramer_von_mises(squares / (square(length) * spectrum));
    if (result.p_value <= 0.05) continue;
    const double half_width = 1.96 * sqrt(spectrum_at_zero(kept) / length);
    return {true, static_cast<double>(dropped + 1), result.p_value, half_width,
            half_width <= 0.1 * abs(centre)};
  }
  return result;
}

}  // namespace rookery
