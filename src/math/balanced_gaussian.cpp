#include <Eigen/Eigenvalues>

#include "math/gaussian.hpp"

namespace rookery {
namespace {

/// Of the columns, each multiplied by its factor. The ridge keeps it positive definite.
Eigen::MatrixXd scaled_covariance(const Matrix& rows, const Eigen::VectorXd& factors) {
  const Eigen::Map<const Eigen::MatrixXd> columns(rows.values().data(), factors.size(),
                                                  static_cast<Eigen::Index>(rows.rows()));
  const Eigen::MatrixXd centred = factors.asDiagonal() * (columns.colwise() - columns.rowwise().mean());
  Eigen::MatrixXd covariance = centred * centred.transpose() / static_cast<double>(rows.rows());
  covariance.diagonal().array() += 1e-5;
  return covariance;
}

}  // namespace

// The geometric mean of the points' covariance A and the inverse of the gradients' B, which solves Σ B Σ = A.
Gaussian Gaussian::fit_balanced(const Matrix& points, const Matrix& gradients) {
  Gaussian result = fit(points, 0);
  const Gaussian stiffness = fit(gradients, 0);
  const auto size = static_cast<Eigen::Index>(points.columns());
  for (std::size_t i = 0; i < points.columns(); ++i)
    result.scales_[i] = sqrt(result.scales_[i] / stiffness.scales_[i]);
  const Eigen::VectorXd scales = Eigen::Map<const Eigen::VectorXd>(result.scales_.data(), size);
  using Solver = Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>;
  const Eigen::MatrixXd root = Solver(scaled_covariance(points, scales.cwiseInverse())).operatorSqrt();
  const Eigen::MatrixXd middle =
      Solver(root * scaled_covariance(gradients, scales) * root).operatorInverseSqrt();
  Matrix covariance(points.columns(), points.columns());
  Eigen::Map<Eigen::MatrixXd>(covariance.values().data(), size, size) =
      scales.asDiagonal() * (root * middle * root) * scales.asDiagonal();
  result.correlate(std::move(covariance));
  return result;
}

}  // namespace rookery
