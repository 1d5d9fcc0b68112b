#pragma once

#include "base/names.hpp"

namespace rookery {

/// The performance measures by which options are compared.
enum class Performance {
  yield,
  yield_variation,
  cost,
  final_size,
  expected_minimum,
  p_decline,
  p_quasi_extinct,
  p_overfished,
  p_quasi_extinct_long,
  p_depleted
};

constexpr auto names_of(Performance /*tag*/) {
  using enum Performance;
  return std::to_array<Named<Performance>>(
      {{yield, "yield", "Yield"},
       {yield_variation, "yield_variation", "Variation in yield"},
       {cost, "cost", "Cost"},
       {final_size, "final_size", "Final size"},
       {expected_minimum, "expected_minimum", "Expected minimum size"},
       {p_decline, "p_decline", "Chance of decline"},
       {p_quasi_extinct, "p_quasi_extinct", "Risk of quasi-extinction"},
       {p_overfished, "p_overfished", "Chance of ending overfished"},
       {p_quasi_extinct_long, "p_quasi_extinct_long", "Long-term risk of quasi-extinction"},
       {p_depleted, "p_depleted", "Long-term risk of depletion"}});
}

constexpr std::size_t performance_count = names_of(Performance{}).size();

constexpr bool is_chance(Performance performance) { return performance >= Performance::p_decline; }

enum class Direction { greatest, least };

constexpr auto names_of(Direction /*tag*/) {
  return std::to_array<Named<Direction>>(
      {{Direction::greatest, "greatest", "Greatest"}, {Direction::least, "least", "Least"}});
}

/// Which way is better, unless the objectives say otherwise.
constexpr Direction usual_direction(Performance performance) {
  using enum Performance;
  return performance == yield || performance == final_size || performance == expected_minimum
             ? Direction::greatest
             : Direction::least;
}

struct Limit {
  Performance of = Performance::p_quasi_extinct;
  std::optional<double> at_most{};
  std::optional<double> at_least{};

  [[nodiscard]] bool is_kept_by(double value) const {
    return value <= at_most.value_or(value) && value >= at_least.value_or(value);
  }
  bool operator==(const Limit&) const = default;
};

struct Goal {
  Performance of = Performance::yield;
  std::optional<Direction> make{};
  /// Among several goals, each scaled from 0 for its worst option to 1 for its best.
  double weight = 1;

  [[nodiscard]] Direction direction() const { return make.value_or(usual_direction(of)); }
  bool operator==(const Goal&) const = default;
};

struct Objectives {
  std::vector<Limit> limits{};
  std::vector<Goal> goals{};

  bool operator==(const Objectives&) const = default;
};

}  // namespace rookery
