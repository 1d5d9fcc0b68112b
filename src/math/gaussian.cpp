#include "math/gaussian.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Core>

namespace rookery {
namespace {

using RowMajor = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

Eigen::Map<RowMajor> as_eigen(Matrix& matrix) {
  return {matrix.values().data(), static_cast<Eigen::Index>(matrix.rows()),
          static_cast<Eigen::Index>(matrix.columns())};
}

/// A slight swelling keeps a covariance positive definite when points repeat.
double swollen_variance(double variance, double centre) {
  return variance * (1 + 1e-7) + square(1e-12 * centre) + 1e-40;
}

}  // namespace

Gaussian::Gaussian(std::vector<double> centre, Values scales)
    : centre_(std::move(centre)), scales_(scales.begin(), scales.end()) {}

Gaussian::Gaussian(std::vector<double> centre, const Matrix& covariance) : centre_(std::move(centre)) {
  Matrix swollen = covariance;
  for (std::size_t i = 0; i < dimension(); ++i) {
    swollen(i, i) = swollen_variance(covariance(i, i), centre_[i]);
    scales_.push_back(sqrt(swollen(i, i)));
  }
  correlate(std::move(swollen));
}

Gaussian Gaussian::fit(const Matrix& points, std::size_t dense) {
  const std::size_t size = points.columns();
  const double weight = 1 / static_cast<double>(points.rows());
  const std::vector<double> zeros(size);
  Gaussian result(zeros, zeros);
  for (std::size_t row = 0; row < points.rows(); ++row) add_scaled(result.centre_, weight, points.row(row));
  Matrix covariance(dense, dense);
  std::vector<double> offset(size);
  for (std::size_t row = 0; row < points.rows(); ++row) {
    for (std::size_t i = 0; i < size; ++i) {
      offset[i] = points(row, i) - result.centre_[i];
      result.scales_[i] += weight * square(offset[i]);
    }
    for (std::size_t i = 0; i < dense; ++i)
      add_scaled(covariance.row(i).first(i), weight * offset[i], offset);
  }
  for (std::size_t i = 0; i < size; ++i) {
    const double spread = swollen_variance(result.scales_[i], result.centre_[i]);
    result.scales_[i] = sqrt(spread);
    if (i < dense) covariance(i, i) = spread;
  }
  result.correlate(std::move(covariance));
  return result;
}

void Gaussian::correlate(Matrix covariance) {
  const Eigen::LLT<Eigen::MatrixXd> cholesky(as_eigen(covariance));
  if (cholesky.info() != Eigen::Success || !cholesky.matrixLLT().allFinite()) return;
  factor_ = columns_ = inverse_ = Matrix(covariance.rows(), covariance.rows());
  as_eigen(factor_) = cholesky.matrixL();
  as_eigen(columns_) = cholesky.matrixU();
  as_eigen(inverse_) = cholesky.matrixL().solve(Eigen::MatrixXd::Identity(cholesky.rows(), cholesky.rows()));
}

Gaussian Gaussian::fit_as_supported(const Matrix& points, std::size_t dense) {
  if (dense > 50 || (dense > 10 && points.rows() < 4 * dense)) return fit_sparse(points, dense);
  Gaussian partial = fit(points, dense);
  const std::size_t size = points.columns();
  if (dense == size || size > 200 || points.rows() < 8 * size) return partial;
  Gaussian full = fit(points, size);
  // Akaike's criterion, with the points counted at half their number because they come from chains.
  const double gain = (partial.log_volume() - full.log_volume()) * static_cast<double>(points.rows()) / 2;
  const double added = static_cast<double>(size * (size - 1) - dense * dense + dense) / 2;
  return gain > added ? full : partial;
}

double Gaussian::variance(std::size_t i) const { return square(scales_[i]); }

double Gaussian::log_volume(std::size_t first) const {
  double total = 0;
  for (std::size_t i = first; i < dimension(); ++i) total += log(diagonal(i));
  return total;
}

Gaussian Gaussian::scaled(double factor) const {
  Gaussian result = *this;
  for (double& value : result.scales_) value *= factor;
  for (double& value : result.factor_.values()) value *= factor;
  for (double& value : result.columns_.values()) value *= factor;
  for (double& value : result.inverse_.values()) value /= factor;
  for (Link& link : result.links_) link.value *= factor;
  return result;
}

Gaussian Gaussian::moved(std::vector<double> centre, Values factors) const {
  Gaussian result = *this;
  result.centre_ = std::move(centre);
  for (std::size_t i = 0; i < dimension(); ++i) {
    result.scales_[i] *= factors[i];
    for (std::size_t j = 0; i < dense() && j <= i; ++j) {
      result.columns_(j, i) = result.factor_(i, j) *= factors[i];
      result.inverse_(i, j) /= factors[j];
    }
  }
  return result;
}

void Gaussian::stretch(Values factors) {
  for (std::size_t i = 0; i < dimension(); ++i) {
    scales_[i] *= factors[i];
    for (std::size_t j = 0; i < dense() && j <= i; ++j) {
      columns_(j, i) = factor_(i, j) *= factors[j];
      inverse_(i, j) /= factors[i];
    }
  }
  for (Link& link : links_) link.value *= factors[link.column];
}

double Gaussian::whitened(Values x, std::size_t i) const {
  if (i >= dense()) return (x[i] - centre_[i]) / scales_[i];
  double total = 0;
  for (std::size_t j = 0; j <= i; ++j) total += inverse_(i, j) * (x[j] - centre_[j]);
  return total;
}

void Gaussian::whiten(Values x, std::span<double> y) const {
  for (std::size_t i = 0; i < y.size(); ++i) {
    y[i] = whitened(x, i);
    for (const auto& [column, value] : links_of(i)) y[i] -= value * y[column] / scales_[i];
  }
}

double Gaussian::squared_distance(Values x) const {
  double total = 0;
  for (std::size_t i = 0; i < dimension(); ++i) total += square(whitened(x, i));
  return total;
}

Lanes Gaussian::squared_distance(std::span<const Lanes> x, std::span<Lanes> offsets) const {
  Lanes total = 0.0;
  for (std::size_t i = 0; i < dimension(); ++i) {
    offsets[i] = linear(x[i], 1, -centre_[i]);
    Lanes white = linear(offsets[i], 1 / diagonal(i), 0);
    for (std::size_t j = 0; i < dense() && j < i; ++j) add_product(white, offsets[j], inverse_(i, j));
    add_product(total, white, white);
  }
  return total;
}

void Gaussian::add_step(Values y, double factor, std::span<double> x) const {
  const std::size_t correlated = std::min(dense(), y.size());
  for (std::size_t j = 0; j < correlated; ++j) {
    const double along = factor * y[j];
    const Values column = columns_.row(j);
    for (std::size_t i = j; i < correlated; ++i) x[i] += along * column[i];
  }
  for (std::size_t i = correlated; i < y.size(); ++i) x[i] += factor * scales_[i] * y[i];
  for (std::size_t i = 0; !links_.empty() && i < y.size(); ++i) {
    for (const auto& [column, value] : links_of(i)) x[i] += factor * value * y[column];
  }
}

void Gaussian::colour(Values y, std::span<double> x) const {
  std::copy_n(centre_.begin(), y.size(), x.begin());
  add_step(y, 1, x);
}

void Gaussian::pull_back(Values gradient, std::span<double> result) const {
  const std::size_t correlated = std::min(dense(), result.size());
  std::fill_n(result.begin(), correlated, 0);
  for (std::size_t i = 0; i < correlated; ++i) add_scaled(result.first(i + 1), gradient[i], factor_.row(i));
  for (std::size_t i = correlated; i < result.size(); ++i) result[i] = scales_[i] * gradient[i];
  for (std::size_t i = 0; !links_.empty() && i < result.size(); ++i) {
    for (const auto& [column, value] : links_of(i)) result[column] += value * gradient[i];
  }
}

}  // namespace rookery
