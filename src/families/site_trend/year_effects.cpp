#include "families/site_trend/year_effects.hpp"

#include <numbers>

namespace rookery::site_trend {
namespace {

/// Takes out of `values` their least-squares line through the steps that have cells, and returns its slope.
double remove_line(std::span<double> values, Values offsets, Values cells) {
  std::vector<double> x;
  std::vector<double> y;
  for (std::size_t t = 0; t < values.size(); ++t) {
    if (cells[t] == 0) continue;
    x.push_back(offsets[t]);
    y.push_back(values[t]);
  }
  const double mean_x = mean(x);
  const double mean_y = mean(y);
  double products = 0;
  double squares = 0;
  for (std::size_t i = 0; i < x.size(); ++i) {
    products += (x[i] - mean_x) * y[i];
    squares += square(x[i] - mean_x);
  }
  const double slope = products / squares;
  for (std::size_t t = 0; t < values.size(); ++t) values[t] -= mean_y + slope * (offsets[t] - mean_x);
  return slope;
}

}  // namespace

YearEffects::YearEffects(const Visits& visits) {
  // These two only tune the coordinates, and do not change the posterior.
  constexpr double usual_site_variance = 0.04;
  constexpr double usual_overdispersion = 0.05;
  std::vector<double> cells(visits.steps());
  double precision = 0;
  for (std::size_t index = 0; index < visits.cells.size(); ++index) {
    const Cell& cell = visits.cells[index];
    if (cell.first == cell.end) continue;
    ++cells[index % visits.steps()];
    const double overdispersion =
        cell.end > cell.first + 1 ? usual_overdispersion * cell.overdispersion_share : 0;
    precision += 1 / (usual_site_variance + overdispersion + cell.noise);
  }
  cell_noise_ = std::max(1e-12, sum(cells) / precision - usual_site_variance);
  const auto steps = static_cast<double>(visits.steps());
  for (std::size_t k = 1; k < visits.steps(); ++k) {
    const double frequency = std::numbers::pi * static_cast<double>(k) / steps;
    Cosine& cosine = cosines_.emplace_back();
    for (std::size_t t = 0; t < visits.steps(); ++t)
      cosine.shape.push_back(sqrt(2 / steps) * std::cos(frequency * (static_cast<double>(t) + 0.5)));
    cosine.last = cosine.shape.back();
    cosine.slope = remove_line(cosine.shape, visits.offsets, cells);
    cosine.walk_variance = 1 / square(2 * std::sin(frequency / 2));
    for (std::size_t t = 0; t < visits.steps(); ++t) cosine.cells += cells[t] * square(cosine.shape[t]);
  }
}

std::vector<double> YearEffects::draw_amplitudes(const YearSpreads<double>& spreads, Random& random) const {
  return mapped(cosines_,
                [&](const Cosine& cosine) { return sqrt(cosine.variance(spreads)) * random.normal(); });
}

YearsSoFar YearEffects::so_far(const YearSpreads<double>& spreads, Values amplitudes) const {
  if (cosines_.empty()) return {};
  YearsSoFar years{at(size(), amplitudes)};
  // The mean of the passing effects is hidden in the intercepts, and is as uncertain as before the counts.
  double variance = square(spreads.passing) / static_cast<double>(size() + 1);
  for (std::size_t k = 0; k < size(); ++k) {
    const Cosine& cosine = cosines_[k];
    const double passing_share = spreads.passing > 0 ? square(spreads.passing) / cosine.variance(spreads) : 0;
    years.tilt += cosine.slope * amplitudes[k];
    years.passing_mean += cosine.last * passing_share * amplitudes[k];
    variance += square(cosine.last * spreads.passing) * (1 - passing_share);
  }
  years.passing_sd = sqrt(variance);
  return years;
}

}  // namespace rookery::site_trend
