#include "management/population_index.hpp"

#include "math/trend_lines.hpp"

namespace rookery {

PopulationIndex index_of(const Matrix& log_sizes, std::size_t base, double step) {
  const WhittakerSmoother smoother(log_sizes.columns(), smooth_index_period / step);
  Matrix smoothed(0, log_sizes.columns());
  for (std::size_t i = 0; i < log_sizes.rows(); ++i) smoothed.add_row(smoother.smooth(log_sizes.row(i)));
  const auto bands_of = [base](const Matrix& logs) {
    std::vector<Band> bands;
    std::vector<double> ratios(logs.rows());
    for (std::size_t t = 0; t < logs.columns(); ++t) {
      for (std::size_t i = 0; i < logs.rows(); ++i) ratios[i] = viable(exp(logs(i, t) - logs(i, base)));
      bands.push_back(band_of(ratios));
    }
    return bands;
  };
  return {bands_of(log_sizes), bands_of(smoothed)};
}

Trend line_through(const Matrix& log_sizes, Values times, std::size_t first, std::size_t last) {
  std::vector<double> ratios(log_sizes.rows());
  for (std::size_t i = 0; i < ratios.size(); ++i) {
    const double slope = least_squares_slope(log_sizes.row(i).subspan(first, last - first + 1));
    ratios[i] = viable(exp(slope * static_cast<double>(last - first)));
  }
  return trend_of_ratios(ratios, {times[first], times[last]});
}

}  // namespace rookery
