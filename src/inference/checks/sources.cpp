#include "inference/checks/sources.hpp"

namespace rookery {

std::vector<SourceFit> source_fits(const Model& model, const Draws& draws, std::uint64_t seed) {
  const std::vector<Observation>& observations = model.observations();
  std::vector<SourceFit> fits;
  for (const Observation& observation : observations) {
    if (fits.empty() || fits.back().source != observation.source)
      fits.push_back({observation.source, 0, 0, no_value, 0});
    ++fits.back().terms;
  }
  const std::size_t count = std::min<std::size_t>(draws.size(), 4000);
  Random random(seed, Stream::simulation);
  std::vector<double> pointwise(observations.size());
  std::vector<Prediction> predictions(observations.size());
  double total = 0;
  for (std::size_t i = 0; i < count; ++i) {
    model.log_likelihoods(draws[i * draws.size() / count], pointwise);
    model.predict(draws[i * draws.size() / count], random, predictions);
    total -= 2 * sum(pointwise) / static_cast<double>(count);
    std::size_t first = 0;
    for (SourceFit& fit : fits) {
      double excess = 0;
      for (const Prediction& own : std::span(predictions).subspan(first, fit.terms))
        excess += square(own.replicate_residual) - square(own.residual);
      fit.mean_deviance -= 2 * sum(Values(pointwise).subspan(first, fit.terms)) / static_cast<double>(count);
      fit.p_value += (excess > 0 ? 1 : (excess < 0 ? 0 : 0.5)) / static_cast<double>(count);
      first += fit.terms;
    }
  }
  // A deviance from a density can be negative, and shares then mean nothing.
  if (std::ranges::all_of(fits, [](const SourceFit& fit) { return fit.mean_deviance > 0; })) {
    for (SourceFit& fit : fits) fit.share = fit.mean_deviance / total;
  }
  return fits;
}

}  // namespace rookery
