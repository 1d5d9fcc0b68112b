#pragma once

#include "math/matrix.hpp"
#include "math/random.hpp"
#include "math/special.hpp"

namespace rookery {

/// One time of a linear Gaussian state-space model: state = constants + transition × the state before +
/// shocks × standard normals. The first time has no transition.
template <class T>
struct LinearStep {
  /// An entry of a sparse matrix.
  struct Entry {
    std::size_t row, column;
    T value;
  };
  /// One element of the state, seen with a normal error.
  struct Reading {
    std::size_t element;
    T value, variance;
  };

  std::vector<T> constants;
  std::vector<Entry> transition;
  /// The entries of each column stand together.
  std::vector<Entry> shocks;
  std::vector<Reading> readings;

  void clear(std::size_t elements) {
    constants.assign(elements, T(0));
    transition.clear();
    shocks.clear();
    readings.clear();
  }
};

/// The Kalman filter, taking one reading at a time so that no matrix is inverted (Koopman and Durbin 2000).
template <class T>
class KalmanFilter {
 public:
  /// Of all the readings. For each in turn it calls `on_reading(its variance given those before, its
  /// covariances with the state)`.
  T log_likelihood(std::span<const LinearStep<T>> steps, const auto& on_reading) {
    size_ = steps.front().constants.size();
    mean_.assign(size_, T(0));
    covariance_.assign(size_ * size_, T(0));
    T total = 0;
    for (const LinearStep<T>& step : steps) {
      predict(step);
      for (const auto& reading : step.readings) total += update(reading, on_reading);
    }
    return total;
  }
  T log_likelihood(std::span<const LinearStep<T>> steps) {
    return log_likelihood(steps, [](const T& /*variance*/, std::span<const T> /*covariances*/) {});
  }

 private:
  /// Only the lower triangle is kept.
  T& covariance(std::size_t i, std::size_t j) { return covariance_[std::max(i, j) * size_ + std::min(i, j)]; }

  void predict(const LinearStep<T>& step) {
    column_ = step.constants;
    product_.assign(size_ * size_, T(0));
    for (const auto& [row, column, value] : step.transition) {
      column_[row] += value * mean_[column];
      for (std::size_t j = 0; j < size_; ++j) product_[row * size_ + j] += value * covariance(column, j);
    }
    mean_.swap(column_);
    std::ranges::fill(covariance_, T(0));
    for (const auto& [row, column, value] : step.transition) {
      for (std::size_t i = row; i < size_; ++i) covariance(i, row) += value * product_[i * size_ + column];
    }
    for (std::size_t a = 0; a < step.shocks.size(); ++a) {
      for (std::size_t b = a; b < step.shocks.size() && step.shocks[b].column == step.shocks[a].column; ++b)
        covariance(step.shocks[a].row, step.shocks[b].row) += step.shocks[a].value * step.shocks[b].value;
    }
  }

  T update(const typename LinearStep<T>::Reading& reading, const auto& on_reading) {
    const std::size_t seen = reading.element;
    for (std::size_t i = 0; i < size_; ++i) column_[i] = covariance(i, seen);
    const T variance = column_[seen] + reading.variance;
    const T precision = 1 / variance;
    const T innovation = reading.value - mean_[seen];
    on_reading(variance, std::span<const T>(column_));
    for (std::size_t i = 0; i < size_; ++i) {
      const T gain = column_[i] * precision;
      mean_[i] += gain * innovation;
      for (std::size_t j = 0; j <= i && i != seen; ++j) {
        if (j != seen) covariance(i, j) += -gain * column_[j];
      }
      // The same as a product, in which nothing cancels when the reading is all but exact.
      covariance(i, seen) = gain * reading.variance;
    }
    return -0.5 * (log(variance) + square(innovation) * precision) - log_sqrt_two_pi;
  }

  std::size_t size_ = 0;
  std::vector<T> mean_, column_, covariance_, product_;
};

/// Draws the states given all the readings, by Durbin and Koopman's (2002) simulation smoother: a path from
/// the model, corrected by the smoothed mean of what its own readings would have missed.
class SimulationSmoother {
 public:
  /// A row for each time. It holds until the next call.
  const Matrix& draw(std::span<const LinearStep<double>> steps, Random& random);

 private:
  void simulate(std::span<const LinearStep<double>> steps, Random& random);
  void weigh_innovations(std::span<const LinearStep<double>> steps);
  void add_smoothed_means(std::span<const LinearStep<double>> steps);

  KalmanFilter<double> filter_;
  Matrix states_;
  /// For each reading: its Kalman gain, its variance, and its innovation.
  std::vector<double> gains_, variances_, innovations_;
  /// For each time, the weighted sum of its own and later innovations.
  Matrix weighted_;
  std::vector<double> mean_, work_;
};

}  // namespace rookery
