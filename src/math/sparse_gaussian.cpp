#include <Eigen/Core>

#include "math/gaussian.hpp"

namespace rookery {

// Each coordinate is regressed on the standard forms of the leading ones before it, and of its own two
// predecessors. Those are uncorrelated, so each coefficient can be tested alone; and only clear ones are
// kept, since thousands of chance coefficients would add up to a false direction.
Gaussian Gaussian::fit_sparse(const Matrix& points, std::size_t leading) {
  const auto count = static_cast<Eigen::Index>(std::min<std::size_t>(points.rows(), 1500));
  const auto size = static_cast<Eigen::Index>(points.columns());
  const auto draws = static_cast<float>(count);
  const float least_correlation = std::min(0.9F, 5.5F / std::sqrt(draws));
  Gaussian result = fit(points, 0);
  result.first_link_.push_back(0);
  Eigen::MatrixXf white(count, size);
  Eigen::VectorXf slopes(size);
  for (Eigen::Index i = 0; i < size; ++i) {
    const auto column = static_cast<std::size_t>(i);
    const double scale = result.scales_[column];
    for (Eigen::Index row = 0; row < count; ++row) {
      const auto from = static_cast<std::size_t>(row) * points.rows() / static_cast<std::size_t>(count);
      white(row, i) = static_cast<float>((points(from, column) - result.centre_[column]) / scale);
    }
    const Eigen::Index shared = std::min({i, static_cast<Eigen::Index>(leading), Eigen::Index{1000}});
    float spread = 1;
    // What strong links leave over may show weaker ones.
    for (float before = 2; spread < 0.8F * before && spread > 1e-4F;) {
      before = spread;
      slopes.head(shared).noalias() = white.leftCols(shared).transpose() * white.col(i) / draws;
      const auto consider = [&](Eigen::Index j) {
        const float slope = white.col(j).dot(white.col(i)) / draws;
        if (!(std::abs(slope) > least_correlation * before)) return;
        white.col(i) -= slope * white.col(j);
        result.links_.push_back({static_cast<std::size_t>(j), slope * scale});
      };
      for (Eigen::Index j = 0; j < shared; ++j) {
        if (std::abs(slopes(j)) > least_correlation * before) consider(j);
      }
      for (Eigen::Index j = std::max(shared, i - 2); j < i; ++j) consider(j);
      spread = white.col(i).norm() / std::sqrt(draws);
    }
    const bool linked = result.links_.size() > result.first_link_.back();
    if (linked) result.scales_[column] *= std::max(spread, 1e-4F);
    white.col(i) /= std::max(spread, 1e-4F);
    result.first_link_.push_back(result.links_.size());
  }
  return result;
}

}  // namespace rookery
