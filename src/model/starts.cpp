#include "model/starts.hpp"

namespace rookery {

Matrix possible_starts(const ParameterTable& table, Coordinates coordinates, std::size_t cost,
                       const std::function<bool(Values)>& is_possible) {
  Matrix points(0, coordinates.dimension());
  std::vector<double> point(coordinates.dimension());
  const auto try_point = [&] {
    if (is_possible(point)) points.add_row(point);
  };
  for (const bool near_data : {true, false}) {
    table.typical_point(near_data, point);
    try_point();
  }
  // The seed is fixed so that the validator and every fit agree on whether a start exists.
  Random random(0, Stream::exploration);
  const std::size_t attempts = std::clamp<std::size_t>(
      2'000'000 / (cost + 30 * std::max<std::size_t>(10, coordinates.parameters) - 300), 50, 6000);
  for (std::size_t attempt = 0; attempt < attempts && points.rows() == 0; ++attempt) {
    table.draw_point(random, point);
    // Later attempts lean into the tails, where alone a heavy harvest may be survivable.
    for (double& u : std::span(point).first(coordinates.parameters).subspan(coordinates.discrete))
      u += 2 * attempt > attempts ? random.normal() : 0;
    try_point();
  }
  return points;
}

}  // namespace rookery
