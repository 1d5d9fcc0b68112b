#include "model/latent/first_size.hpp"

namespace rookery {
namespace {

/// A normal that has the slope and curvature of the prior of ln N0 where prior and first count agree best.
InformationForm<double> approximate_on_log_scale(const Prior& prior, Interval log_bounds, double log_guess) {
  const auto log_density = [&](double x) { return prior.log_density(exp(x)) + x; };
  const double spread = log(prior.quantile(0.84) / prior.quantile(0.16)) / 2;
  constexpr double guess_sd = 0.3;
  const double step = std::min(guess_sd, spread / 2);
  const auto inside = [&](double x) {
    return std::max(log_bounds.lower + 1.5 * step, std::min(x, log_bounds.upper - 1.5 * step));
  };
  const auto agreement = [&](double x) { return log_density(x) - 0.5 * square((x - log_guess) / guess_sd); };
  double centre = inside(log_guess);
  for (const double probability : {1e-4, 0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99, 0.9999}) {
    const double candidate = inside(log(prior.quantile(probability)));
    if (!(agreement(centre) >= agreement(candidate))) centre = candidate;
  }
  const double slope = (log_density(centre + step) - log_density(centre - step)) / (2 * step);
  const double curvature =
      (2 * log_density(centre) - log_density(centre + step) - log_density(centre - step)) / square(step);
  const double precision = std::fmax(curvature, 0.25 / square(spread));
  const InformationForm<double> form{precision, precision * centre + slope};
  return std::isfinite(form.information) ? form : InformationForm<double>{1, log_guess};
}

}  // namespace

LatentFirstSize::LatentFirstSize(std::size_t index, const Prior& own_prior, const ParameterInfo& info)
    : slot(index),
      prior(own_prior),
      log_bounds{log(prior.support().lower), log(prior.support().upper)},
      approximation(approximate_on_log_scale(
          prior, log_bounds, log(make_prior(info.default_prior, info.domain).quantile(0.5)))) {}

}  // namespace rookery
