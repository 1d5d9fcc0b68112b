#include "inference/checks/predictive.hpp"

#include "sampling/diagnostics.hpp"

namespace rookery {
namespace {

struct Discrepancy {
  std::string_view name;
  std::string_view label;
  double (*of)(Values counts, Values residuals);
};

double sum_of_powers(Values residuals, int power) {
  double total = 0;
  for (const double residual : residuals) total += residual * residual * (power == 3 ? residual : 1);
  return total;
}

constexpr std::array<Discrepancy, 5> discrepancies{{
    {"spread", "Overall size of the errors",
     [](Values /*counts*/, Values residuals) { return sum_of_powers(residuals, 2); }},
    {"outlier", "Largest error",
     [](Values /*counts*/, Values residuals) {
       return std::max(std::ranges::max(residuals), -std::ranges::min(residuals));
     }},
    {"skew", "Skew of the errors",
     [](Values /*counts*/, Values residuals) {
       return sum_of_powers(residuals, 3) / std::pow(sum_of_powers(residuals, 2), 1.5);
     }},
    {"autocorrelation", "Likeness of neighbouring errors",
     [](Values /*counts*/, Values residuals) {
       double products = 0;
       for (std::size_t i = 1; i < residuals.size(); ++i) products += residuals[i - 1] * residuals[i];
       return products / sum_of_powers(residuals, 2);
     }},
    {"zeros", "Number of zeros",
     [](Values counts, Values /*residuals*/) {
       return static_cast<double>(std::ranges::count(counts, 0.0));
     }},
}};

/// Of the counts alone: rare recaptures fall short of their expectation most of the time, and make long runs.
std::vector<double> mean_residual_by_time(std::span<const Observation> observations,
                                          std::span<const FittedCount> counts) {
  std::vector<double> means;
  double replicates = 0;
  for (std::size_t j = 0; j < counts.size(); ++j) {
    if (!observations[j].is_count) continue;
    if (j == 0 || observations[j].step != observations[j - 1].step ||
        observations[j].population != observations[j - 1].population ||
        observations[j].source != observations[j - 1].source) {
      means.push_back(0);
      replicates = 0;
    }
    means.back() += (counts[j].residual - means.back()) / ++replicates;
  }
  return means;
}

/// The observations of one population, or all of them, and how often their replicates have exceeded them.
struct Tally {
  std::size_t first = 0;
  std::size_t size = 0;
  std::array<double, discrepancies.size()> exceedances{};

  template <class T>
  [[nodiscard]] std::span<const T> own(const std::vector<T>& all) const {
    return std::span(all).subspan(first, size);
  }
};

std::vector<Tally> tallies_for(const Model& model) {
  const std::vector<Observation>& observations = model.observations();
  std::vector<Tally> tallies;
  for (const Part part : model.parts()) {
    const auto first = std::ranges::lower_bound(observations, part.value_or(0), {}, &Observation::population);
    const auto end = std::ranges::upper_bound(observations, part.value_or(0), {}, &Observation::population);
    tallies.push_back(part ? Tally{static_cast<std::size_t>(first - observations.begin()),
                                   static_cast<std::size_t>(end - first)}
                           : Tally{0, observations.size()});
  }
  return tallies;
}

PredictiveChecks pattern_in(const Tally& tally, const Model& model, const std::vector<FittedCount>& counts,
                            double draws, bool makes_zeros) {
  PredictiveChecks checks;
  if (tally.size == 0) return checks;
  for (std::size_t k = 0; k < discrepancies.size(); ++k) {
    const auto& [name, label, of] = discrepancies.at(k);
    // Counting zeros means something only where the error can make them.
    if (name != "zeros" || makes_zeros)
      checks.statistics.push_back({std::string(name), std::string(label), tally.exceedances.at(k) / draws});
  }
  const std::vector<double> series =
      mean_residual_by_time(tally.own(model.observations()), tally.own(counts));
  if (series.empty()) return checks;
  const std::vector<double> covariances =
      autocovariances(series, std::min<std::size_t>(10, series.size() / 3));
  for (std::size_t lag = 1; lag < covariances.size(); ++lag)
    checks.autocorrelations.push_back(covariances[lag] / covariances[0]);
  checks.runs_p_value = runs_test(series);
  return checks;
}

/// ln of the ways to cut `count` things into `runs` runs.
double log_partitions(double count, double runs) {
  return runs < 1 || runs > count ? impossible
                                  : log_gamma(count) - log_gamma(runs) - log_gamma(count - runs + 1);
}

}  // namespace

double runs_test(Values residuals) {
  double above = 0;
  int runs = 0;
  for (std::size_t i = 0; i < residuals.size(); ++i) {
    above += residuals[i] > 0 ? 1 : 0;
    runs += i == 0 || (residuals[i] > 0) != (residuals[i - 1] > 0) ? 1 : 0;
  }
  const double below = static_cast<double>(residuals.size()) - above;
  if (above == 0 || below == 0) return no_value;
  const double log_orders = log_gamma(above + below + 1) - log_gamma(above + 1) - log_gamma(below + 1);
  double probability = 0;
  for (int count = 2; count <= runs; ++count) {
    const double fewer = std::floor(count / 2.0);
    const double more = count - fewer;
    probability += exp(log_partitions(above, fewer) + log_partitions(below, more) - log_orders) +
                   exp(log_partitions(above, more) + log_partitions(below, fewer) - log_orders);
  }
  return std::min(1.0, probability);
}

PredictiveChecks check_predictions(const Model& model, const Matrix& parameters, const Matrix& states,
                                   std::uint64_t seed) {
  const std::vector<Observation>& observations = model.observations();
  const std::size_t size = observations.size();
  const auto draws = static_cast<double>(states.rows());
  std::vector<double> counts = mapped(observations, &Observation::value);

  Random random(seed, Stream::simulation);
  std::vector<Prediction> predictions(size);
  std::vector<double> residuals(size);
  std::vector<double> replicate_residuals(size);
  std::vector<double> replicate(size);
  Matrix replicates(0, size);
  replicates.reserve(states.rows());
  std::vector<Tally> tallies = tallies_for(model);
  std::vector<FittedCount> fitted(size, {0, 0, {}});
  for (std::size_t i = 0; i < states.rows(); ++i) {
    model.predict({parameters.row(i), states.row(i)}, random, predictions);
    for (std::size_t j = 0; j < size; ++j) {
      residuals[j] = predictions[j].residual;
      replicate[j] = predictions[j].replicate;
      replicate_residuals[j] = predictions[j].replicate_residual;
      fitted[j].expected += predictions[j].expected / draws;
      fitted[j].residual += residuals[j] / draws;
    }
    replicates.add_row(replicate);
    for (Tally& tally : tallies) {
      for (std::size_t k = 0; k < discrepancies.size() && tally.size > 0; ++k) {
        const double excess = discrepancies.at(k).of(tally.own(replicate), tally.own(replicate_residuals)) -
                              discrepancies.at(k).of(tally.own(counts), tally.own(residuals));
        tally.exceedances.at(k) += excess > 0 ? 1 : (excess < 0 ? 0 : 0.5);
      }
    }
  }
  for (std::size_t j = 0; j < size; ++j) {
    const Band band = band_of(replicates.column(j));
    fitted[j].predicted = {band.q2_5, band.q97_5};
  }
  const bool makes_zeros = contains(replicates.values(), 0.0);
  PredictiveChecks checks = pattern_in(tallies.back(), model, fitted, draws, makes_zeros);
  for (const Tally& tally : std::span(tallies).first(tallies.size() - 1))
    checks.populations.push_back(pattern_in(tally, model, fitted, draws, makes_zeros));
  checks.counts = std::move(fitted);
  return checks;
}

}  // namespace rookery
