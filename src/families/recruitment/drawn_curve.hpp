#pragma once

#include "families/recruitment/curves.hpp"
#include "families/recruitment/pairs.hpp"

namespace rookery::recruitment {

/// A draw keeps its Gaussian process at this many places, which cover twice the span of the data.
constexpr std::size_t grid_size = 81;

/// The place in the process of a number of spawners; the data lie between 0 and 1.
inline double place_of(const CurveForm& form, const Pairs& pairs, double x) {
  return form.process == Process::on_logs ? 1 - log(x) / log(pairs.least_x) : x;
}

inline double grid_place(const CurveForm& form, std::size_t index) {
  return 2 * static_cast<double>(index) / (grid_size - 1) - (form.process == Process::on_logs ? 0.8 : 0);
}

/// In spawners; NaN for what a curve does not have.
struct Levels {
  /// Below it the stock does not replace itself.
  double threshold = no_value;
  double replacement = no_value;
  double spawners_at_msy = no_value;
  /// The greatest surplus of recruits over the spawners that die.
  double msy = no_value;
};

/// The curve of one draw.
struct DrawnCurve {
  const CurveForm& form;
  const Pairs& pairs;
  CurveValues<double> values;
  /// Empty for a parametric curve. Beyond the grid, the process stays where it ended.
  Values grid;

  /// ln(recruits / spawners).
  [[nodiscard]] double at(double spawners) const;
  [[nodiscard]] double surplus(double spawners) const {
    return spawners * (exp(at(spawners)) - pairs.turnover);
  }
  /// Looks from a thousandth of the largest spawners to twenty times them.
  [[nodiscard]] Levels levels() const;
};

}  // namespace rookery::recruitment
