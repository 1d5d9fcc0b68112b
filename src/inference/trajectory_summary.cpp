#include "inference/trajectory_summary.hpp"

#include "base/parallel.hpp"

namespace rookery {

std::vector<TrajectorySummary> summarise_trajectories(std::size_t draws,
                                                      const std::function<ModelDraw(std::size_t)>& pick,
                                                      const std::vector<std::size_t>& lengths,
                                                      unsigned threads) {
  const std::vector<Part> parts = pick(0).model.parts();
  std::vector<TrajectorySummary> trajectories(parts.size());
  std::vector<Matrix> sizes(parts.size());
  std::vector<double> counts;
  for (const bool as_counts : {false, true}) {
    bool differs = !as_counts;
    for (std::size_t k = 0; k < parts.size() && !as_counts; ++k) sizes[k] = Matrix(draws, lengths[k]);
    for (std::size_t i = 0; i < draws; ++i) {
      const auto [model, draw] = pick(i);
      counts.assign(draw.states.begin(), draw.states.end());
      if (as_counts) model.expected_counts(draw, counts);
      differs = differs || !std::ranges::equal(counts, draw.states);
      for (std::size_t k = 0; k < parts.size(); ++k) model.history(counts, parts[k], sizes[k].row(i));
    }
    parallel_for(parts.size(), threads, [&](std::size_t k) {
      std::vector<Band> bands = trajectories[k].states;
      bands.resize(lengths[k]);
      parallel_for(differs ? bands.size() : 0, parts.size() > 1 ? 1 : threads,
                   [&](std::size_t t) { bands[t] = band_of(sizes[k].column(t)); });
      (as_counts ? trajectories[k].expected_counts : trajectories[k].states) = std::move(bands);
    });
  }
  return trajectories;
}

}  // namespace rookery
