#include "math/statistics.hpp"

#include <algorithm>
#include <boost/sort/pdqsort/pdqsort.hpp>
#include <numeric>

namespace rookery {

double sum(Values values) { return std::accumulate(values.begin(), values.end(), 0.0); }

double mean(Values values) { return sum(values) / static_cast<double>(values.size()); }

double variance(Values values) {
  if (values.size() < 2) return no_value;
  const double centre = mean(values);
  double squares = 0;
  for (const double value : values) squares += square(value - centre);
  return squares / static_cast<double>(values.size() - 1);
}

double standard_deviation(Values values) { return sqrt(variance(values)); }

double correlation(Values a, Values b) {
  const double centre_a = mean(a);
  const double centre_b = mean(b);
  double products = 0;
  for (std::size_t i = 0; i < a.size(); ++i) products += (a[i] - centre_a) * (b[i] - centre_b);
  return products / static_cast<double>(a.size() - 1) / sqrt(variance(a) * variance(b));
}

double log_sum_exp(Values values) {
  if (values.empty()) return impossible;
  const double largest = std::ranges::max(values);
  if (std::isinf(largest)) return largest;
  double total = 0;
  for (const double value : values) total += exp(value - largest);
  return largest + log(total);
}

double log_mean_exp(Values values) { return log_sum_exp(values) - log(static_cast<double>(values.size())); }

double effective_count(Values weights) {
  double squares = 0;
  for (const double weight : weights) squares += square(weight);
  return squares > 0 ? 1 / squares : 0;
}

std::vector<double> softmax(Values values) {
  std::vector<double> weights(values.begin(), values.end());
  if (values.empty()) return weights;
  const double largest = std::ranges::max(values);
  for (double& weight : weights) weight = exp(weight - largest);
  const double total = sum(weights);
  for (double& weight : weights) weight /= total;
  return weights;
}

std::vector<double> sorted(Values values) {
  std::vector<double> ascending(values.begin(), values.end());
  std::erase_if(ascending, [](double value) { return std::isnan(value); });  // NaN has no place in an order
  if (!std::ranges::is_sorted(ascending)) boost::sort::pdqsort_branchless(ascending.begin(), ascending.end());
  return ascending;
}

double sorted_quantile(Values ascending, double probability) {
  if (ascending.empty()) return no_value;
  const double position = probability * static_cast<double>(ascending.size() - 1);
  const auto below = static_cast<std::size_t>(position);
  const double fraction = position - static_cast<double>(below);
  if (fraction == 0 || ascending[below] == ascending[below + 1]) return ascending[below];
  return (1 - fraction) * ascending[below] + fraction * ascending[below + 1];
}

double quantile(Values values, double probability) { return sorted_quantile(sorted(values), probability); }

double median(Values values) { return quantile(values, 0.5); }

Interval highest_density_interval(Values ascending, double mass) {
  if (ascending.size() < 2) return {no_value, no_value};
  const auto wanted = static_cast<std::size_t>(std::nearbyint(static_cast<double>(ascending.size()) * mass));
  const std::size_t gap = std::clamp<std::size_t>(wanted, 1, ascending.size() - 1);
  std::size_t best = 0;
  for (std::size_t i = 1; i + gap < ascending.size(); ++i) {
    if (ascending[i + gap] - ascending[i] < ascending[best + gap] - ascending[best]) best = i;
  }
  return {ascending[best], ascending[best + gap]};
}

Band band_of(Values values) {
  const std::vector<double> ascending = sorted(values);
  const auto at = [&](double probability) { return sorted_quantile(ascending, probability); };
  const bool constant = !ascending.empty() && ascending.front() == ascending.back();
  return {constant ? ascending.front() : mean(ascending), at(0.025), at(0.25), at(0.5), at(0.75), at(0.975)};
}

Curve kernel_density(Values ascending) {
  constexpr std::ptrdiff_t bins = 256;
  if (ascending.empty()) return {};
  const double lower_quartile = sorted_quantile(ascending, 0.25);
  const double upper_quartile = sorted_quantile(ascending, 0.75);
  const double spread = upper_quartile - lower_quartile;
  if (!(spread > 0) || std::isinf(spread)) return {{lower_quartile}, {1}};
  const double from = std::max(ascending.front(), lower_quartile - 5 * spread);
  const double to = std::min(ascending.back(), upper_quartile + 5 * spread);
  const double width = (to - from) / bins;
  const auto count = static_cast<double>(ascending.size());
  // Silverman's rule of thumb, in bins; a third wider, since draws from a chain are not quite independent.
  const double bandwidth = std::max(
      0.5, 1.2 * std::fmin(standard_deviation(ascending), spread / 1.34) * std::pow(count, -0.2) / width);

  std::vector<double> histogram(bins);
  for (const double value : ascending) {
    if (value < from || value > to) continue;
    histogram[std::min<std::size_t>(bins - 1, static_cast<std::size_t>((value - from) / width))] += 1;
  }
  const auto reach = std::min(bins, static_cast<std::ptrdiff_t>(4 * bandwidth));
  std::vector<double> kernel;
  for (std::ptrdiff_t k = -reach; k <= reach; ++k)
    kernel.push_back(-0.5 * square(static_cast<double>(k) / bandwidth));
  kernel = softmax(kernel);

  Curve curve;
  for (std::ptrdiff_t i = 0; i < bins; ++i) {
    double height = 0;
    for (std::ptrdiff_t j = i - reach; j <= i + reach; ++j) {
      const std::ptrdiff_t reflected = j < 0 ? -j - 1 : std::min(j, 2 * bins - 1 - j);
      height +=
          histogram[static_cast<std::size_t>(reflected)] * kernel[static_cast<std::size_t>(j - i + reach)];
    }
    curve.x.push_back(from + (static_cast<double>(i) + 0.5) * width);
    curve.y.push_back(height / (count * width));
  }
  return curve;
}

Curve frequencies(Values ascending) {
  Curve curve;
  for (const double value : ascending) {
    if (curve.x.empty() || curve.x.back() != value) {
      curve.x.push_back(value);
      curve.y.push_back(0);
    }
    curve.y.back() += 1 / static_cast<double>(ascending.size());
  }
  return curve;
}

double peak_of(const Curve& curve) {
  if (curve.x.empty()) return no_value;
  return curve.x[static_cast<std::size_t>(std::ranges::max_element(curve.y) - curve.y.begin())];
}

}  // namespace rookery
