#include "math/ellipsoid.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Core>

namespace rookery {
namespace {

using RowMajor = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

Eigen::Map<RowMajor> as_eigen(Matrix& matrix) {
  return {matrix.values().data(), static_cast<Eigen::Index>(matrix.rows()),
          static_cast<Eigen::Index>(matrix.columns())};
}

}  // namespace

Ellipsoid::Ellipsoid(std::vector<double> centre, Values scales)
    : centre_(std::move(centre)), scales_(scales.begin(), scales.end()) {}

Ellipsoid Ellipsoid::fit(const Matrix& points, std::size_t dense, Values weights, Values least_variances) {
  const std::size_t size = points.columns();
  const auto weight_of = [&](std::size_t row) { return weights.empty() ? 1.0 : weights[row]; };
  const double total = weights.empty() ? static_cast<double>(points.rows()) : sum(weights);
  const double negligible = 1e-6 * total / static_cast<double>(points.rows());

  const std::vector<double> zeros(size);
  Ellipsoid result(zeros, zeros);
  for (std::size_t row = 0; row < points.rows(); ++row) {
    const double weight = weight_of(row) / total;
    for (std::size_t i = 0; i < size; ++i) result.centre_[i] += weight * points(row, i);
  }
  Matrix covariance(dense, dense);
  std::vector<double> offset(size);
  for (std::size_t row = 0; row < points.rows(); ++row) {
    if (weight_of(row) < negligible) continue;
    const double weight = weight_of(row) / total;
    for (std::size_t i = 0; i < size; ++i) {
      offset[i] = points(row, i) - result.centre_[i];
      result.scales_[i] += weight * square(offset[i]);
    }
    for (std::size_t i = 0; i < dense; ++i) {
      for (std::size_t j = 0; j < i; ++j) covariance(i, j) += weight * offset[i] * offset[j];
    }
  }
  // The slight swelling of the diagonal keeps the matrix positive definite when points repeat.
  for (std::size_t i = 0; i < size; ++i) {
    const double least = least_variances.empty() ? 0 : least_variances[i];
    const double spread = result.scales_[i] * (1 + 1e-7) + least + square(1e-12 * result.centre_[i]) + 1e-40;
    result.scales_[i] = sqrt(spread);
    if (i < dense) covariance(i, i) = spread;
  }
  result.correlate(std::move(covariance));
  return result;
}

void Ellipsoid::correlate(Matrix covariance) {
  const Eigen::LLT<Eigen::MatrixXd> cholesky(as_eigen(covariance));
  if (cholesky.info() != Eigen::Success || !cholesky.matrixLLT().allFinite()) return;
  factor_ = inverse_ = Matrix(covariance.rows(), covariance.rows());
  as_eigen(factor_) = cholesky.matrixL();
  as_eigen(inverse_) = cholesky.matrixL().solve(Eigen::MatrixXd::Identity(cholesky.rows(), cholesky.rows()));
}

Ellipsoid Ellipsoid::fit_as_supported(const Matrix& points, std::size_t dense) {
  if (dense > 50 || (dense > 10 && points.rows() < 4 * dense)) return fit_sparse(points, dense);
  Ellipsoid partial = fit(points, dense);
  const std::size_t size = points.columns();
  if (dense == size || size > 200 || points.rows() < 8 * size) return partial;
  Ellipsoid full = fit(points, size);
  // Akaike's criterion, with the points counted at half their number because they come from chains.
  const double gain = (partial.log_volume() - full.log_volume()) * static_cast<double>(points.rows()) / 2;
  const double added = static_cast<double>(size * (size - 1) - dense * dense + dense) / 2;
  return gain > added ? full : partial;
}

double Ellipsoid::variance(std::size_t i) const { return square(scales_[i]); }

double Ellipsoid::log_volume(std::size_t first) const {
  double total = 0;
  for (std::size_t i = first; i < dimension(); ++i) total += log(diagonal(i));
  return total;
}

Ellipsoid Ellipsoid::scaled(double factor) const {
  Ellipsoid result = *this;
  for (double& value : result.scales_) value *= factor;
  for (double& value : result.factor_.values()) value *= factor;
  for (double& value : result.inverse_.values()) value /= factor;
  for (Link& link : result.links_) link.value *= factor;
  return result;
}

void Ellipsoid::stretch(Values factors) {
  for (std::size_t i = 0; i < dimension(); ++i) {
    scales_[i] *= factors[i];
    for (std::size_t j = 0; i < dense() && j <= i; ++j) {
      factor_(i, j) *= factors[j];
      inverse_(i, j) /= factors[i];
    }
  }
  for (Link& link : links_) link.value *= factors[link.column];
}

double Ellipsoid::whitened(Values x, std::size_t i) const {
  if (i >= dense()) return (x[i] - centre_[i]) / scales_[i];
  double total = 0;
  for (std::size_t j = 0; j <= i; ++j) total += inverse_(i, j) * (x[j] - centre_[j]);
  return total;
}

void Ellipsoid::whiten(Values x, std::span<double> y) const {
  for (std::size_t i = 0; i < y.size(); ++i) {
    y[i] = whitened(x, i);
    for (const auto& [column, value] : links_of(i)) y[i] -= value * y[column] / scales_[i];
  }
}

double Ellipsoid::squared_distance(Values x) const {
  double total = 0;
  for (std::size_t i = 0; i < dimension(); ++i) total += square(whitened(x, i));
  return total;
}

void Ellipsoid::add_step(Values y, double factor, std::span<double> x) const {
  for (std::size_t i = 0; i < y.size(); ++i) {
    double step = diagonal(i) * y[i];
    for (std::size_t j = 0; i < dense() && j < i; ++j) step += factor_(i, j) * y[j];
    for (const auto& [column, value] : links_of(i)) step += value * y[column];
    x[i] += factor * step;
  }
}

void Ellipsoid::colour(Values y, std::span<double> x) const {
  std::copy_n(centre_.begin(), y.size(), x.begin());
  add_step(y, 1, x);
}

void Ellipsoid::pull_back(Values gradient, std::span<double> result) const {
  for (std::size_t i = 0; i < result.size(); ++i) {
    result[i] = diagonal(i) * gradient[i];
    for (std::size_t j = 0; i < dense() && j < i; ++j) result[j] += factor_(i, j) * gradient[i];
    for (const auto& [column, value] : links_of(i)) result[column] += value * gradient[i];
  }
}

}  // namespace rookery
