#pragma once

#include <algorithm>
#include <span>
#include <vector>

namespace rookery {

/// Rows of equal length, stored one after another: a row for each draw, as a rule.
class Matrix {
 public:
  Matrix() = default;
  Matrix(std::size_t rows, std::size_t columns, double fill = 0)
      : rows_(rows), columns_(columns), values_(rows * columns, fill) {}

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

  /// Takes as many values as there are columns.
  void add_row(std::span<const double> values) {
    values_.insert(values_.end(), values.begin(), values.begin() + static_cast<std::ptrdiff_t>(columns_));
    ++rows_;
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
