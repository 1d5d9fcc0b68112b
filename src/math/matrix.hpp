#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "base/ranges.hpp"

namespace rookery {

/// Rows of equal length, stored one after another: a row for each draw, as a rule.
class Matrix {
 public:
  Matrix() = default;
  Matrix(std::size_t rows, std::size_t columns, double fill = 0)
      : rows_(rows), columns_(columns), values_(rows * columns, fill) {}

  static Matrix of_row(std::span<const double> row) {
    Matrix matrix(0, row.size());
    matrix.add_row(row);
    return matrix;
  }

  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t columns() const { return columns_; }
  [[nodiscard]] std::span<double> values() { return values_; }
  [[nodiscard]] std::span<const double> values() const { return values_; }
  [[nodiscard]] std::span<double> row(std::size_t i) { return values().subspan(i * columns_, columns_); }
  [[nodiscard]] std::span<const double> row(std::size_t i) const {
    return values().subspan(i * columns_, columns_);
  }
  double& operator()(std::size_t i, std::size_t j) { return values_[i * columns_ + j]; }
  double operator()(std::size_t i, std::size_t j) const { return values_[i * columns_ + j]; }

  [[nodiscard]] std::vector<double> column(std::size_t j) const {
    std::vector<double> result(rows_);
    for (std::size_t i = 0; i < rows_; ++i) result[i] = (*this)(i, j);
    return result;
  }

  /// At most `most` evenly spaced rows, cut to their first `width` columns.
  [[nodiscard]] Matrix thinned(std::size_t most, std::size_t width) const {
    Matrix result(0, width);
    const std::size_t count = std::min(most, rows_);
    for (std::size_t i = 0; i < count; ++i) result.add_row(row(i * rows_ / count));
    return result;
  }

  /// Keeps that many evenly spaced rows, and the room of the others.
  void thin_to(std::size_t count) {
    for (std::size_t i = 1; i < count && count < rows_; ++i)
      std::ranges::copy(row(i * rows_ / count), row(i).begin());
    rows_ = count;
    values_.resize(rows_ * columns_);
  }

  /// At most `most` rows, from `first` on.
  [[nodiscard]] Matrix some_rows(std::size_t first, std::size_t most) const {
    Matrix result(std::min(most, rows_ - first), columns_);
    std::ranges::copy(values().subspan(first * columns_, result.values_.size()), result.values_.begin());
    return result;
  }

  /// Takes as many values as there are columns.
  void add_row(std::span<const double> values) {
    values_.insert(values_.end(), values.begin(), values.begin() + static_cast<std::ptrdiff_t>(columns_));
    ++rows_;
  }

  /// For workspace: there are then at least that many rows.
  void make_room(std::size_t rows) {
    rows_ = std::max(rows_, rows);
    values_.resize(rows_ * columns_);
  }

  void reserve(std::size_t rows) { values_.reserve(rows * columns_); }

  void add_rows(const Matrix& other, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) add_row(other.row(i));
  }

  bool operator==(const Matrix&) const = default;

 private:
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  std::vector<double> values_;
};

}  // namespace rookery
