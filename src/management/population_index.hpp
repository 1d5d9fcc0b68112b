#pragma once

#include "management/past.hpp"

/// Indices and their trends, from draws of the log of a size: a row for each draw and a column for each step.
namespace rookery {

/// The size over that at a base time.
struct PopulationIndex {
  std::vector<Band> yearly;
  /// Smoothed in each draw, and then taken over its own value at the base time.
  std::vector<Band> smooth;
};

/// `step` is in years.
PopulationIndex index_of(const Matrix& log_sizes, std::size_t base, double step);

/// As TRIM's overall trend: its multiplier is that of the least-squares line through the log sizes from the
/// step `first` to `last`, and its change is that of the line. `times` are those of the columns.
Trend line_through(const Matrix& log_sizes, Values times, std::size_t first, std::size_t last);

/// The log of a size, which stays a number where the size is 0.
inline double log_size(double size) { return log(std::max(size, 1e-100)); }

}  // namespace rookery
