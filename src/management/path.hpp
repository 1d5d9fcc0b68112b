#pragma once

#include "model/scenario_plan.hpp"

namespace rookery {

/// Room for one simulated future. Each matrix has a row for each population, and a column for today and for
/// the end of each step.
struct PathRecord {
  PathRecord(std::size_t populations, std::size_t steps) : sizes(populations, steps + 1), takes(sizes) {}

  Matrix sizes;
  /// In the step that begins then. A small population may not supply all that was asked.
  Matrix takes;
  /// These are filled only if they are given room.
  Matrix adults{};
  Matrix harvestable{};
  Matrix counts{};
};

struct PathOptions {
  std::size_t steps = 0;
  bool demographic = false;
  /// If it is set, the other populations may be left as they are.
  Part only{};
};

/// Runs a model's simulator from a draw, and acts between its steps as the scenario says.
void project_path(const ScenarioPlan& plan, const Draw& draw, const PathOptions& options, PathRandom& random,
                  PathRecord& record);

/// The first `length` columns of one population's row, or of the weighted sum of all, which `work` then
/// holds.
Values row_of_part(const Model& model, Part part, const Matrix& all, std::size_t length,
                   std::vector<double>& work);

}  // namespace rookery
