#pragma once

#include "model/observation/error_structure.hpp"
#include "model/populations.hpp"

namespace rookery {

struct Count {
  std::size_t step = 0;
  Logged<double> size;
  /// From the row's standard error, on the scale of the model's error; NaN if it has none or they are
  /// ignored.
  double own_scale = no_value;
  /// In the dataset.
  std::size_t row = 0;
  /// Among the series' surveys, and among its regimes' methods.
  std::size_t survey = 0;
  std::size_t method = 0;
  /// Of its effort over the reference effort.
  double log_effort = 0;
  /// How many steps after its own it was made, from −½ to ½.
  double offset = 0;

  /// The size when it was made, given that at each step. Between two steps the log size changes steadily.
  template <class T>
  [[nodiscard]] Logged<T> size_among(const auto& size_at) const {
    const Logged<T> own = size_at(step);
    if (offset == 0) return own;
    const Logged<T> other = size_at(offset > 0 ? step + 1 : step - 1);
    return from_log<T>((1 - abs(offset)) * own.log + abs(offset) * other.log);
  }
};

struct Survey {
  /// Empty if the table has only one.
  std::string name;
  /// How its counts compare with those of the series' first survey.
  double log_ratio = 0;
};

/// One population's data, laid out by time step.
struct Series {
  /// Empty if it is the only one.
  std::string name;
  /// Of the dataset.
  std::vector<std::size_t> rows;
  double weight = 1;
  bool has_effort = false;
  Timeline timeline;
  /// In order of time.
  std::vector<Count> counts;
  /// The counts of step t are those from `first_count[t]` to before `first_count[t + 1]`.
  std::vector<std::size_t> first_count;
  /// In the table's order.
  std::vector<Survey> surveys;
  /// The first count of the first survey, in whose units `levels` and expected counts are.
  std::size_t main_count = 0;
  /// A row for each step, less `centres`. The last may hold NaN, since only projections need it.
  Matrix covariates;
  std::vector<double> centres;
  /// A positive level for every step: the counts' geometric mean, interpolated across gaps and zeros.
  std::vector<Logged<double>> levels;
  /// As it was recorded, before any is spread over several steps.
  double largest_harvest = 0;

  [[nodiscard]] std::size_t main_row() const {
    return counts.empty() ? rows.front() : counts[main_count].row;
  }
  [[nodiscard]] std::size_t steps() const { return timeline.times.size(); }
  [[nodiscard]] std::span<const Count> counts_at(std::size_t t) const {
    return std::span(counts).subspan(first_count[t], first_count[t + 1] - first_count[t]);
  }
  /// The step of the first count or harvest.
  [[nodiscard]] std::size_t first_informed() const {
    std::size_t t = 0;
    while (t + 1 < steps() && counts_at(t).empty() && harvest(t) == 0) ++t;
    return t;
  }
  [[nodiscard]] double harvest(std::size_t t) const {
    return std::isnan(timeline.harvest[t]) ? 0 : timeline.harvest[t];
  }
};

/// What a model wants of a series beside its counts.
struct SeriesOptions {
  /// It starts at the table's first time, as competitors must.
  bool common_start = false;
  bool harvest = false;
  std::vector<std::string> covariates{};
  std::map<std::string, double> centres{};
  /// Over how many steps a recorded harvest is spread.
  std::size_t harvest_steps = 1;
  bool counts = true;
  /// Its rows are of several of the table's series, each of which is then a survey of it.
  bool merges_series = false;
};

/// Checks that one population's rows suit the model. Its label is empty if it is the only one. Throws
/// InputError.
Series make_series(const Dataset& data, const PopulationRows& population, const SeriesOptions& options,
                   const ErrorStructure& errors, const std::string& path, Problems& remarks);

/// Fills in a series' `levels`, and how each survey's counts compare with the main one's.
void trace_levels(Series& series, bool whole_counts);

}  // namespace rookery
