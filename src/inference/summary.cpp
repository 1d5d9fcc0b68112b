#include "inference/summary.hpp"

#include "base/text.hpp"

namespace rookery {

double ParameterSummary::supported(double value) const {
  if (discrete) return std::round(10 * value) / 10;
  // A tail quantile's error is about twice the interquartile range over the root of the ESS.
  const double error =
      2 * (band.q75 - band.q25) / sqrt(std::isnan(convergence.ess_bulk) ? 1000 : convergence.ess_bulk);
  if (!(error > 0) || value == 0 || !std::isfinite(value)) return rounded(value, 3);
  const double digits = std::floor(std::log10(abs(value))) - std::floor(std::log10(error)) + 1;
  return rounded(value, static_cast<int>(std::clamp(digits, abs(value) > 10 * error ? 2.0 : 1.0, 6.0)));
}

ParameterSummary summarise(std::string name, std::string label, bool discrete, Values draws,
                           std::size_t chains) {
  const std::vector<double> ascending = sorted(draws);
  ParameterSummary summary{std::move(name),
                           std::move(label),
                           discrete,
                           band_of(ascending),
                           standard_deviation(draws),
                           peak_of(discrete ? frequencies(ascending) : kernel_density(ascending)),
                           highest_density_interval(ascending, 0.95)};
  if (chains > 0) {
    summary.mcse = mcse_of_mean(draws, chains);
    summary.convergence = convergence_of(draws, chains);
  }
  return summary;
}

}  // namespace rookery
