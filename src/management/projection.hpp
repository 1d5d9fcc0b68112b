#pragma once

#include "inference/posterior.hpp"

namespace rookery {

/// Room for one simulated future: all the steps of one population, then those of the next.
struct ProjectedPath {
  /// After each step.
  std::span<double> sizes;
  /// What the scenario took in each step, which a small population may not fully supply.
  std::span<double> takes;
  /// If it is set, the other populations may be left as they are.
  Part only{};
  /// If there is room, the numbers of adults.
  std::span<double> adults{};
};

/// Runs a model's simulator from a draw, and before each step sets the takes as the scenario says.
void project_path(const Model& model, const Draw& draw, const Scenario& scenario, bool demographic,
                  Random& random, ProjectedPath projected);

/// A posterior's possible futures. Path i has the same posterior draw and random numbers under every
/// scenario, so that differences between scenarios are not Monte Carlo noise.
class ProjectionPaths {
 public:
  /// Fewer paths are made if `runs` sets of them would take too much memory.
  ProjectionPaths(const Posterior& posterior, const ProjectionSettings& settings, std::uint64_t seed,
                  std::size_t runs = 1);

  [[nodiscard]] std::size_t paths() const { return paths_; }
  [[nodiscard]] std::size_t steps() const { return steps_; }
  [[nodiscard]] std::size_t populations() const { return posterior_.leading_model().populations().size(); }
  /// A population at or below this is as good as extinct; 0 if the project sets no threshold.
  [[nodiscard]] double threshold() const { return settings_.quasi_extinction.value_or(0); }
  [[nodiscard]] Posterior::Pick start(std::size_t path) const { return posterior_.pick(path, paths_); }
  /// As many steps as `projected` has room for.
  void run(std::size_t path, const Scenario& scenario, ProjectedPath projected) const;
  /// The same, and fills `watched` with the sizes that the threshold applies to.
  void run(std::size_t path, const Scenario& scenario, ProjectedPath projected,
           std::span<double> watched) const;

 private:
  const Posterior& posterior_;
  const ProjectionSettings& settings_;
  std::uint64_t seed_;
  std::size_t steps_;
  std::size_t paths_;
};

struct Projection {
  Scenario scenario;
  /// From now on; the other vectors match it.
  std::vector<double> times;
  /// A row for each path.
  Matrix sizes;
  std::vector<Band> bands{};
  /// Pr(N[t] < N[now]).
  std::vector<double> p_decline{};
  /// Pr(N at or below the threshold at any projected time up to t).
  std::vector<double> p_quasi_extinct{};
  /// For each path: the mean take in a step, and the mean change in a year as a fraction.
  std::vector<double> yields{};
  std::vector<double> trends{};
  /// For each path, the first step (from 1) at or below the threshold; past the last step if there is none.
  std::vector<std::size_t> crossings{};
};

/// One for each of the posterior's parts. On every path the total is the sum of the populations.
std::vector<Projection> project(const Posterior& whole, const ProjectionPaths& projection_paths,
                                const Scenario& scenario);

/// One part's steps among those of all the populations, as a ProjectedPath holds them.
void steps_of(const Model& model, Part part, Values all, std::span<double> own);

/// Which class a value is in, from 0, where `limits` are upper limits and included.
std::size_t class_of(double value, Values limits);

/// The joint probabilities of the current (row) and the final (column) size class.
Matrix size_table(const Projection& projection, Values bins);

/// The project's bins or, if it has none, half, once and twice the current size.
std::vector<double> bins_for(const ProjectionSettings& settings, const Projection& projection);

}  // namespace rookery
