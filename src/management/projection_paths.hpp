#pragma once

#include "management/extinction.hpp"
#include "management/path.hpp"

namespace rookery {

/// A posterior's possible futures. Path i has the same posterior draw and random numbers under every
/// scenario, so that differences between scenarios are not Monte Carlo noise. The examined paths are an even
/// share of them, on which all that is slow is worked out: reference points, the past, and the far future.
class ProjectionPaths {
 public:
  /// Fewer paths are made if those of all the scenarios would take too much memory.
  ProjectionPaths(Posterior whole, ManagementSettings settings);

  [[nodiscard]] const Posterior& whole() const { return whole_; }
  /// Without the scenarios and the objectives, on which the paths do not depend.
  [[nodiscard]] const ManagementSettings& settings() const { return settings_; }
  [[nodiscard]] const Extinction& extinction() const { return extinction_; }
  [[nodiscard]] std::size_t paths() const { return paths_; }
  [[nodiscard]] std::size_t populations() const { return whole_.leading_model().populations().size(); }
  /// The examined paths are every so many, from the first.
  [[nodiscard]] std::size_t stride() const { return stride_; }
  [[nodiscard]] std::size_t examined() const { return (paths_ + stride_ - 1) / stride_; }
  [[nodiscard]] Posterior::Pick start(std::size_t path) const { return whole_.pick(path, paths_); }
  [[nodiscard]] PathRandom random(std::size_t path) const { return {settings_.seed, path}; }

  /// In years.
  [[nodiscard]] double step() const { return whole_.timeline().step; }
  [[nodiscard]] std::size_t steps_in(double years) const {
    return static_cast<std::size_t>(std::llround(years / step()));
  }
  /// Of the projection.
  [[nodiscard]] std::size_t steps() const { return steps_; }
  /// Over which a harvest must be sustainable: 50, or five generations if that is longer.
  [[nodiscard]] std::size_t long_term_steps() const;
  /// In years, as it was given or else, by a stage or age model, estimated; 0 if neither.
  [[nodiscard]] double generation_time() const { return generation_time_; }
  /// The Red List's three generations or ten years, whichever is longer.
  [[nodiscard]] std::size_t red_list_steps() const { return steps_in(std::max(10.0, 3 * generation_time_)); }

  /// Both give the same futures under any scenario.
  [[nodiscard]] bool is_like(const ProjectionPaths& other) const {
    return whole_.members() == other.whole_.members() && settings_ == other.settings_ &&
           paths_ == other.paths_;
  }

 private:
  Posterior whole_;
  ManagementSettings settings_;
  Extinction extinction_;
  double generation_time_ = 0;
  std::size_t steps_ = 0;
  std::size_t paths_ = 0;
  std::size_t stride_ = 1;
};

/// One scenario, ready to run on any of the paths, which must outlive it.
class ScenarioPaths {
 public:
  /// Throws InputError if a measure cannot apply to some model.
  ScenarioPaths(const ProjectionPaths& paths, const Scenario& scenario);

  /// With room for that many steps, and for the classes if the models have any.
  [[nodiscard]] PathRecord make_record(std::size_t steps) const;
  /// Returns the model that the path is of.
  const Model& run(std::size_t path, std::size_t steps, PathRecord& record, Part only = {}) const;
  /// The sizes that the threshold applies to.
  [[nodiscard]] const Matrix& watched(const PathRecord& record) const {
    return paths_.extinction().of_adults ? record.adults : record.sizes;
  }

 private:
  const ProjectionPaths& paths_;
  std::vector<ScenarioPlan> plans_;
};

}  // namespace rookery
