#pragma once

#include <functional>

#include "model/model.hpp"

namespace rookery {

/// A population, or the sum of several, through time.
struct TrajectorySummary {
  std::vector<Band> states;
  /// The states in the units of the counts.
  std::vector<Band> expected_counts;
};

struct ModelDraw {
  const Model& model;
  Draw draw;
};

/// One for each of the models' `parts`, over as many last steps as `lengths` gives for it.
std::vector<TrajectorySummary> summarise_trajectories(std::size_t draws,
                                                      const std::function<ModelDraw(std::size_t)>& pick,
                                                      const std::vector<std::size_t>& lengths,
                                                      unsigned threads);

}  // namespace rookery
