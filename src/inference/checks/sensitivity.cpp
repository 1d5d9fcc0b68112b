#include "inference/checks/sensitivity.hpp"

#include <numeric>

namespace rookery {
namespace {

constexpr double power = 1.01;

/// Under the prior's own distribution function the prior is flat, so no bandwidth or scale has to be chosen.
double overlap_of(const Prior& prior, Values ascending) {
  double overlap = 0;
  if (prior.discrete()) {
    const Curve shares = frequencies(ascending);
    for (std::size_t i = 0; i < shares.x.size(); ++i)
      overlap += std::min(shares.y[i], exp(prior.log_density(shares.x[i])));
    return overlap;
  }
  // Bins hold equal numbers of draws, so they are narrow where the posterior is.
  constexpr int bins = 25;
  double previous = prior.cdf(ascending.front());
  for (int bin = 1; bin <= bins; ++bin) {
    const double next = prior.cdf(sorted_quantile(ascending, static_cast<double>(bin) / bins));
    overlap += std::min(1.0 / bins, next - previous);
    previous = next;
  }
  return overlap;
}

/// The cumulative Jensen-Shannon distance (Nguyen and Vreeken 2015) from equal weights to `weights`, the
/// larger of that from the left and that from the right.
double distance_to(Values ascending, Values weights) {
  std::array<double, 2> divergence{};
  std::array<double, 2> bound{};
  double weighted = 0;
  for (std::size_t i = 0; i + 1 < ascending.size(); ++i) {
    weighted += weights[i];
    const double plain = static_cast<double>(i + 1) / static_cast<double>(ascending.size());
    const double width = ascending[i + 1] - ascending[i];
    for (std::size_t side = 0; side < 2; ++side) {
      const double p = side == 0 ? plain : 1 - plain;
      const double q = std::max(1e-300, side == 0 ? weighted : 1 - weighted);
      divergence.at(side) += width * (p * std::log2(2 * p / (p + q)) + q * std::log2(2 * q / (p + q)));
      bound.at(side) += width * (p + q);
    }
  }
  return bound[0] > 0 ? sqrt(std::max({0.0, divergence[0] / bound[0], divergence[1] / bound[1]})) : 0;
}

double power_sensitivity(Values ascending, Values log_component) {
  double total = 0;
  std::vector<double> log_weights(ascending.size());
  for (const double exponent : {power, 1 / power}) {
    std::ranges::transform(log_component, log_weights.begin(),
                           [&](double value) { return (exponent - 1) * value; });
    total += distance_to(ascending, softmax(log_weights));
  }
  return total / (2 * std::log2(power));
}

Source source_of(const Sensitivity& sensitivity, const Prior& prior, double centre) {
  if (sensitivity.overlap >= 0.75) return Source::prior;
  // The tail of a flat prior is as likely as its middle, so being in a tail is not enough.
  const bool in_a_tail = !prior.discrete() && abs(prior.cdf(centre) - 0.5) > 0.49;
  if (in_a_tail && sensitivity.to_prior >= 0.1) return Source::conflict;
  return sensitivity.overlap >= 0.5 || sensitivity.to_prior >= 0.1 ? Source::both : Source::data;
}

/// Most of the draws lie within their own spread of a bound that the prior, not the parameter's nature, sets.
bool presses_on_a_bound(const Prior& prior, Values ascending) {
  const double centre = sorted_quantile(ascending, 0.5);
  const double low = sorted_quantile(ascending, 0.1);
  const double high = sorted_quantile(ascending, 0.9);
  const Interval support = prior.support();
  const bool below =
      support.lower != 0 && prior.cdf(centre) < 0.1 && low - support.lower < 0.15 * (high - low);
  const bool above =
      support.upper != 0 && prior.cdf(centre) > 0.9 && support.upper - high < 0.15 * (high - low);
  return !prior.discrete() && (below || above);
}

}  // namespace

Sensitivity sensitivity_of(const Prior& prior, Values draws, Values log_likelihoods,
                           Values whole_log_priors) {
  std::vector<std::size_t> order(draws.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return draws[i]; });
  std::vector<double> ascending;
  std::vector<double> log_priors;
  std::vector<double> likelihoods;
  for (const std::size_t i : order) {
    ascending.push_back(draws[i]);
    log_priors.push_back(prior.log_density(draws[i]));
    likelihoods.push_back(log_likelihoods[i]);
  }
  Sensitivity sensitivity{overlap_of(prior, ascending), power_sensitivity(ascending, log_priors),
                          power_sensitivity(ascending, likelihoods)};
  sensitivity.source = presses_on_a_bound(prior, ascending)
                           ? Source::conflict
                           : source_of(sensitivity, prior, sorted_quantile(ascending, 0.5));
  if (whole_log_priors.empty()) return sensitivity;
  sensitivity.to_all_priors =
      power_sensitivity(ascending, mapped(order, [&](std::size_t i) { return whole_log_priors[i]; }));
  if (sensitivity.source == Source::data && sensitivity.to_all_priors >= 0.1)
    sensitivity.source = Source::other_priors;
  return sensitivity;
}

}  // namespace rookery
