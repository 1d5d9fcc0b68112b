#pragma once

#include "model/abundance/structure.hpp"
#include "model/model.hpp"

namespace rookery::abundance {

struct Count {
  std::size_t step = 0;
  Logged<double> size;
  /// From the row's standard error, on the scale of the model's error; NaN if it has none or they are
  /// ignored.
  double own_scale = no_value;
};

/// One population's data, laid out by time step.
struct Series {
  Timeline timeline;
  /// In order of time.
  std::vector<Count> counts;
  /// The counts of step t are those from `first_count[t]` to before `first_count[t + 1]`.
  std::vector<std::size_t> first_count;
  /// A row for each step. The last may hold NaN, since only projections need it.
  Matrix covariates;
  /// A positive level for every step: the counts' geometric mean, interpolated across gaps and zeros.
  std::vector<Logged<double>> levels;

  [[nodiscard]] std::size_t steps() const { return timeline.times.size(); }
  [[nodiscard]] std::span<const Count> counts_at(std::size_t t) const {
    return std::span(counts).subspan(first_count[t], first_count[t + 1] - first_count[t]);
  }
  [[nodiscard]] double harvest(std::size_t t) const {
    return std::isnan(timeline.harvest[t]) ? 0 : timeline.harvest[t];
  }
};

/// Checks that the data suit the model. Unusable if it adds an error to `problems`.
Series make_series(const Dataset& data, const AbundanceSpec& spec, const Structure& structure,
                   const std::string& path, Problems& problems);

}  // namespace rookery::abundance
