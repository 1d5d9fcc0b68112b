#pragma once

#include "management/projection_paths.hpp"

namespace rookery {

struct Projection {
  Scenario scenario;
  /// From now on; the other vectors match it.
  std::vector<double> times;
  /// A row for each path.
  Matrix sizes;
  std::vector<Band> bands{};
  /// Pr(N[t] < N[now]).
  std::vector<double> p_decline{};
  /// Pr(extinction at any projected time up to t); NaN where that is not defined.
  std::vector<double> p_quasi_extinct{};
  /// For each path: the mean take in a step, and the mean change in a year as a fraction.
  std::vector<double> yields{};
  std::vector<double> trends{};
  /// For each path, the first step (from 1) at or below the threshold; past the last step if there is none.
  std::vector<std::size_t> crossings{};
};

/// With room for each path.
Projection blank_projection(const ProjectionPaths& paths, const Scenario& scenario);
/// Fills in the bands, the chances and the trends, once the paths are there.
void summarise_paths(Projection& projection, const Extinction& extinction);

/// Which class a value is in, from 0, where `limits` are upper limits and included.
std::size_t class_of(double value, Values limits);

/// The joint probabilities of the current (row) and the final (column) size class.
Matrix size_table(const Projection& projection, Values bins);

/// The project's bins or, if it has none, half, once and twice the current size.
std::vector<double> bins_for(const ProjectionSettings& settings, const Projection& projection);

}  // namespace rookery
