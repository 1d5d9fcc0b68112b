#pragma once

#include "math/matrix.hpp"
#include "math/statistics.hpp"
#include "project/project.hpp"

namespace rookery {

/// One option's value of each performance measure; NaN for what cannot be had. Yield and cost are for a year.
struct Consequences : std::array<double, performance_count> {
  double& operator[](Performance of) { return at(static_cast<std::size_t>(of)); }
  double operator[](Performance of) const { return at(static_cast<std::size_t>(of)); }
};

/// From those rows of a matrix that has a row for each path and a column for each performance measure: the
/// median of the final size, and the mean of each other where it is not NaN.
Consequences consequences_over(const Matrix& by_path, std::span<const std::size_t> rows);

struct Appraisal {
  /// The limits that the option breaks.
  std::vector<Limit> broken;
  /// Another is better in some way that matters, and worse in none.
  bool is_dominated = false;
  /// On the goals, from 0 to 1.
  double score = 0;
};

/// How options meet some objectives.
struct Choice {
  std::vector<Appraisal> options;
  /// What the objectives name but cannot be had. No option is then called acceptable or best.
  std::vector<Performance> unknown;
  /// The best of those that keep the limits.
  std::optional<std::size_t> best;
  /// That or, if there is none, the one that breaks them least.
  std::size_t nearest = 0;
};

Choice choose(const std::vector<Consequences>& options, const Objectives& objectives);

/// For a project that states none. With a harvest: the greatest yield that is sustainable. Otherwise the
/// least cost that keeps the risk within its limit or, where nothing has a cost, the least risk.
Objectives default_objectives(const std::vector<Scenario>& scenarios, double risk_limit, bool has_risk);

}  // namespace rookery
