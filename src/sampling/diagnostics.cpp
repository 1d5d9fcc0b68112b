#include "sampling/diagnostics.hpp"

#include <bit>
#include <boost/sort/pdqsort/pdqsort.hpp>
#include <complex>
#include <unsupported/Eigen/FFT>

namespace rookery {
namespace {

/// Each chain's halves, one after another, without the middle draw of an odd length.
std::vector<double> split_in_halves(Values draws, std::size_t chains) {
  const std::size_t length = draws.size() / chains;
  std::vector<double> halves;
  for (std::size_t chain = 0; chain < chains; ++chain) {
    const Values whole = draws.subspan(chain * length, length);
    for (const Values half : {whole.first(length / 2), whole.last(length / 2)})
      halves.insert(halves.end(), half.begin(), half.end());
  }
  return halves;
}

bool is_usable(Values draws) {
  return std::ranges::all_of(draws, [](double x) { return std::isfinite(x); }) &&
         std::ranges::adjacent_find(draws, std::not_equal_to{}) != draws.end();
}

/// A value, and its place among the draws.
using Ranked = std::pair<double, std::size_t>;

/// The normal score of each whole or half rank among that many, by twice the rank. Each thread keeps its last
/// table, since all the parameters of a fit have as many draws.
Values normal_scores(std::size_t count) {
  thread_local std::vector<double> scores;
  if (scores.size() == 2 * count + 1) return scores;
  scores.assign(2 * count + 1, 0);
  for (std::size_t twice = 2; twice <= count; ++twice) {
    scores[twice] =
        normal_quantile((static_cast<double>(twice) / 2 - 0.375) / (static_cast<double>(count) + 0.25));
    scores[2 * count + 2 - twice] = -scores[twice];
  }
  return scores;
}

std::vector<double> rank_normalised(std::span<const Ranked> ascending) {
  const Values table = normal_scores(ascending.size());
  std::vector<double> scores(ascending.size());
  for (std::size_t first = 0, end = 0; first < ascending.size(); first = end) {
    while (end < ascending.size() && ascending[end].first == ascending[first].first) ++end;
    for (std::size_t i = first; i < end; ++i) scores[ascending[i].second] = table[first + end + 1];
  }
  return scores;
}

/// The distances from a centre are in order on either side of it, and so need only be merged.
std::vector<Ranked> folded(std::vector<Ranked> ascending, double centre) {
  const auto middle = std::ranges::lower_bound(ascending, centre, {}, &Ranked::first);
  for (Ranked& one : ascending) one.first = abs(one.first - centre);
  std::vector<Ranked> distances(ascending.size());
  std::merge(std::reverse_iterator(middle), ascending.rend(), middle, ascending.end(), distances.begin(),
             [](const Ranked& a, const Ranked& b) { return a.first < b.first; });
  return distances;
}

struct Variances {
  double within = 0;
  /// The estimate of the posterior variance that counts the spread between chains.
  double pooled = 0;
};

Variances variances_of(Values draws, std::size_t chains) {
  const std::size_t length = draws.size() / chains;
  std::vector<double> means;
  double within = 0;
  for (std::size_t chain = 0; chain < chains; ++chain) {
    means.push_back(mean(draws.subspan(chain * length, length)));
    within += variance(draws.subspan(chain * length, length)) / static_cast<double>(chains);
  }
  return {within, within * static_cast<double>(length - 1) / static_cast<double>(length) + variance(means)};
}

double rhat_of(Values draws, std::size_t chains) {
  if (!is_usable(draws)) return no_value;
  const Variances variances = variances_of(draws, chains);
  return sqrt(variances.pooled / variances.within);
}

/// Geyer's initial monotone sequence. NaN if it has not ended within `most_lags`.
double ess_within(Values draws, std::size_t chains, std::size_t most_lags) {
  const std::size_t length = draws.size() / chains;
  const Variances variances = variances_of(draws, chains);
  std::vector<double> rho(most_lags + 1, 1 - variances.within / variances.pooled);
  for (std::size_t chain = 0; chain < chains; ++chain) {
    const std::vector<double> covariances = autocovariances(draws.subspan(chain * length, length), most_lags);
    for (std::size_t lag = 0; lag <= most_lags; ++lag)
      rho[lag] += covariances[lag] / static_cast<double>(chains) / variances.pooled;
  }
  rho[0] = 1;
  double total = 0;
  double least_pair = infinity;
  std::size_t lag = 0;
  for (; lag + 5 < length && rho[lag] + rho[lag + 1] > 0; lag += 2) {
    if (lag + 3 > most_lags) return no_value;
    least_pair = std::min(least_pair, rho[lag] + rho[lag + 1]);
    total += least_pair;
  }
  const double last = rho[lag] > 0 || rho[lag] + rho[lag + 1] >= 0 ? rho[lag] : 0;
  const auto count = static_cast<double>(draws.size());
  return count / std::max(2 * (lag == 0 ? 1 : total) - 1 + last, 1 / std::log10(count));
}

double ess_of(Values draws, std::size_t chains) {
  const std::size_t length = draws.size() / chains;
  if (length < 3 || !is_usable(draws)) return no_value;
  // Good chains need a few lags, which direct sums give faster than a Fourier transform.
  const double quick = ess_within(draws, chains, std::min<std::size_t>(length - 1, 23));
  return std::isnan(quick) ? ess_within(draws, chains, length - 1) : quick;
}

}  // namespace

std::vector<double> autocovariances(Values series, std::size_t most_lags) {
  std::vector<double> centred(series.begin(), series.end());
  const double centre = mean(series);
  for (double& value : centred) value -= centre;
  std::vector<double> products(most_lags + 1);
  if (most_lags <= 64) {
    const Eigen::Map<const Eigen::VectorXd> x(centred.data(), std::ssize(centred));
    for (Eigen::Index lag = 0; lag < std::min(x.size(), std::ssize(products)); ++lag) {
      products[static_cast<std::size_t>(lag)] = x.head(x.size() - lag).dot(x.tail(x.size() - lag));
    }
  } else {
    centred.resize(std::bit_ceil(series.size() + most_lags + 1));
    Eigen::FFT<double> fft;
    std::vector<std::complex<double>> spectrum;
    fft.fwd(spectrum, centred);
    for (std::complex<double>& value : spectrum) value = std::norm(value);
    fft.inv(products, spectrum);
    products.resize(most_lags + 1);
  }
  for (double& product : products) product /= static_cast<double>(series.size());
  return products;
}

Convergence convergence_of(Values draws, std::size_t chains) {
  if (draws.size() < 4 * chains || !is_usable(draws)) return {};
  const std::vector<double> halves = split_in_halves(draws, chains);
  std::vector<Ranked> order(halves.size());
  for (std::size_t i = 0; i < order.size(); ++i) order[i] = {halves[i], i};
  boost::sort::pdqsort_branchless(order.begin(), order.end(),
                                  [](const Ranked& a, const Ranked& b) { return a.first < b.first; });
  // The halves lack a draw of each chain of odd length, which the quantiles must count.
  std::vector<double> ascending = mapped(order, &Ranked::first);
  for (std::size_t chain = 0, length = draws.size() / chains; length % 2 == 1 && chain < chains; ++chain) {
    const double middle = draws[chain * length + length / 2];
    ascending.insert(std::ranges::lower_bound(ascending, middle), middle);
  }
  const auto tail_ess = [&](double probability) {
    const double limit = sorted_quantile(ascending, probability);
    return ess_of(mapped(halves, [&](double x) { return x <= limit ? 1.0 : 0.0; }), 2 * chains);
  };
  const double centre = sorted_quantile(ascending, 0.5);
  const std::vector<double> scores = rank_normalised(order);
  const std::vector<double> folded_scores = rank_normalised(folded(std::move(order), centre));
  const double lower = tail_ess(0.05);
  const double upper = tail_ess(0.95);
  return {std::fmax(rhat_of(scores, 2 * chains), rhat_of(folded_scores, 2 * chains)),
          ess_of(scores, 2 * chains), std::isnan(lower + upper) ? no_value : std::min(lower, upper)};
}

double effective_sample_size(Values draws, std::size_t chains) {
  return ess_of(split_in_halves(draws, chains), 2 * chains);
}

double mcse_of_mean(Values draws, std::size_t chains) {
  return standard_deviation(draws) / sqrt(effective_sample_size(draws, chains));
}

}  // namespace rookery
