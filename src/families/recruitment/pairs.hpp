#pragma once

#include "model/model.hpp"
#include "project/dataset.hpp"

namespace rookery::recruitment {

/// Spawners and their recruits, or one count and the next.
struct Pair {
  /// Of the recruits, in the timeline.
  std::size_t step;
  double spawners;
  /// As the table has them.
  double recorded;
  /// Between two counts; the recruits are the second count and this.
  double harvest = 0;
  /// ln(scaled recruits / spawners).
  double y = 0;
  /// Spawners over the largest number of them.
  double x = 0;
  double log_x = 0;
  /// Of the dataset, for recorded pairs.
  std::size_t row = 0;
  /// Less their means.
  std::vector<double> covariates{};
  /// The steps since the pair before; 0 for the first, and if the errors are independent.
  std::size_t gap = 0;
};

struct Pairs {
  /// Empty if it is the only one.
  std::string stock;
  std::vector<std::size_t> rows;
  std::vector<Pair> all;
  /// The first so many are fitted.
  std::size_t scored = 0;
  /// They are neighbouring counts of one population.
  bool are_counts = false;
  /// As far as the project says.
  bool in_same_units = false;
  Timeline timeline;
  /// For each time: the spawners or the count, with gaps between counts bridged.
  std::vector<double> sizes;
  /// What recorded recruits are multiplied by.
  double scaling = 1;
  /// The share of the spawners that dies in a step, and that the scaled recruits must replace.
  double turnover = 1;
  double largest = 0;
  double least_x = 0;

  [[nodiscard]] std::span<const Pair> fitted() const { return std::span(all).first(scored); }
  /// What the table would show for a pair that had this y.
  [[nodiscard]] double recorded_at(const Pair& pair, double y) const {
    return viable(pair.spawners * exp(y) / scaling - pair.harvest);
  }
};

/// The x below which data speak of what happens at the origin.
constexpr double near_origin = 0.1;

inline bool has_pairs(const Dataset& data) { return data.has(Role::spawners) && data.has(Role::recruits); }

/// From the spawners and recruits or, if the table has none, from its counts. The stock that results are for
/// comes first. Throws InputError.
std::vector<Pairs> read_stocks(const StockRecruitSpec& spec, const Dataset& data, const std::string& path,
                               Problems& remarks);

}  // namespace rookery::recruitment
