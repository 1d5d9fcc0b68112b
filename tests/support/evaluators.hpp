#pragma once

#include "model/target.hpp"

namespace rookery::testing {

inline void outputs_at(const Target& target, Values point, std::span<double> parameters,
                       std::span<double> states) {
  Matrix parameter_row(1, parameters.size());
  Matrix state_row(1, states.size());
  target.evaluator()->outputs_of_rows(Matrix::of_row(point), 1, parameter_row, state_row);
  std::ranges::copy(parameter_row.values(), parameters.begin());
  std::ranges::copy(state_row.values(), states.begin());
}

/// For a target that is written for one point at a time. It must override `density` too.
class PointEvaluator : public Evaluator {
 public:
  virtual Density gradient_at(Values point, std::span<double> derivatives) = 0;
  virtual void outputs(Values point, std::span<double> parameters, std::span<double> states) = 0;

  /// A way to write `gradient_at`.
  Density gradient_by_differences(Values point, std::span<double> derivatives) {
    constexpr double step = 1e-4;
    std::vector<double> moved(point.begin(), point.end());
    for (std::size_t i = 0; i < moved.size(); ++i) {
      moved[i] = point[i] + step;
      const double above = density(moved).total;
      moved[i] = point[i] - step;
      derivatives[i] = (above - density(moved).total) / (2 * step);
      moved[i] = point[i];
    }
    return density(point);
  }

  void densities(const Matrix& points, std::span<Density> results) final {
    for (std::size_t i = 0; i < results.size(); ++i) results[i] = density(points.row(i));
  }
  void gradients(const Matrix& points, Matrix& derivatives, std::span<Density> results) final {
    for (std::size_t i = 0; i < results.size(); ++i)
      results[i] = gradient_at(points.row(i), derivatives.row(i));
  }
  void outputs_of_rows(const Matrix& points, std::size_t count, Matrix& parameters, Matrix& states) final {
    for (std::size_t i = 0; i < count; ++i) outputs(points.row(i), parameters.row(i), states.row(i));
  }
};

}  // namespace rookery::testing
