#include "inference/checks/loo.hpp"

#include <numeric>

namespace rookery {
namespace {

struct GeneralisedPareto {
  double k;
  double sigma;
};

/// Zhang and Stephens' (2009) estimate, with k drawn towards 0.5 as if by ten more points.
GeneralisedPareto fit_tail(Values ascending) {
  const auto count = static_cast<double>(ascending.size());
  const auto shape_at = [&](double theta) {
    double total = 0;
    for (const double x : ascending) total += log1p(-theta * x);
    return total / count;
  };
  const double quartile = ascending[(ascending.size() + 2) / 4 - 1];
  std::vector<double> thetas(30 + static_cast<std::size_t>(sqrt(count)));
  std::vector<double> profile(thetas.size());
  for (std::size_t j = 0; j < thetas.size(); ++j) {
    thetas[j] =
        1 / ascending.back() +
        (1 - sqrt(static_cast<double>(thetas.size()) / (static_cast<double>(j) + 0.5))) / (3 * quartile);
    const double k = shape_at(thetas[j]);
    profile[j] = count * (log(-thetas[j] / k) - k - 1);
  }
  const double theta = std::inner_product(thetas.begin(), thetas.end(), softmax(profile).begin(), 0.0);
  const double k = shape_at(theta);
  if (std::isnan(k)) return {infinity, no_value};
  return {(count * k + 5) / (count + 10), -k / theta};
}

/// Replaces the largest weights by the quantiles of a Pareto tail fitted to them, and returns its k.
double smooth_weights(std::vector<double>& log_weights) {
  const double largest = std::ranges::max(log_weights);
  for (double& weight : log_weights) weight -= largest;
  const auto count = static_cast<double>(log_weights.size());
  const auto tail_length = static_cast<std::size_t>(std::ceil(std::min(0.2 * count, 3 * sqrt(count))));
  if (tail_length < 5 || !std::isfinite(largest)) return infinity;
  // What every draw predicts alike, such as no marks among animals too young to have any, needs no weighing.
  if (std::ranges::min(log_weights) == 0) return 0;

  std::vector<std::size_t> order(log_weights.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::partial_sort(order, order.begin() + static_cast<std::ptrdiff_t>(tail_length) + 1,
                            std::greater{}, [&](std::size_t i) { return log_weights[i]; });
  const double cutoff = exp(log_weights[order[tail_length]]);
  std::vector<double> excesses(tail_length);
  for (std::size_t i = 0; i < tail_length; ++i)
    excesses[i] = exp(log_weights[order[tail_length - 1 - i]]) - cutoff;
  const auto [k, sigma] =
      excesses.front() == excesses.back() ? GeneralisedPareto{infinity, no_value} : fit_tail(excesses);
  for (std::size_t i = 0; i < tail_length && std::isfinite(k); ++i) {
    const double probability = (static_cast<double>(i) + 0.5) / static_cast<double>(tail_length);
    log_weights[order[tail_length - 1 - i]] =
        std::min(0.0, log(cutoff + sigma * expm1(-k * log1p(-probability)) / k));
  }
  return k;
}

double error_of_sum(Values terms) { return sqrt(static_cast<double>(terms.size()) * variance(terms)); }

}  // namespace

std::size_t Loo::unreliable_counts() const {
  return static_cast<std::size_t>(
      std::ranges::count_if(pareto_k, [](double k) { return k > pareto_k_limit; }));
}

Loo psis_loo(const Matrix& log_likelihoods) {
  Loo loo;
  std::vector<double> fits;
  std::vector<double> pointwise_waic;
  for (std::size_t j = 0; j < log_likelihoods.columns(); ++j) {
    std::vector<double> terms = log_likelihoods.column(j);
    fits.push_back(log_mean_exp(terms));
    pointwise_waic.push_back(-2 * (fits.back() - variance(terms)));
    std::vector<double> log_weights = mapped(terms, std::negate{});
    loo.pareto_k.push_back(smooth_weights(log_weights));
    std::ranges::transform(terms, log_weights, terms.begin(), std::plus{});
    loo.pointwise_elpd.push_back(log_sum_exp(terms) - log_sum_exp(log_weights));
  }
  loo.elpd = sum(loo.pointwise_elpd);
  loo.elpd_se = error_of_sum(loo.pointwise_elpd);
  loo.p_loo = sum(fits) - loo.elpd;
  loo.waic = sum(pointwise_waic);
  loo.waic_se = error_of_sum(pointwise_waic);
  loo.p_waic = sum(fits) + loo.waic / 2;
  return loo;
}

}  // namespace rookery
