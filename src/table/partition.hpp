#pragma once

#include <cstdint>

#include "table/table.hpp"

namespace rookery {

/// Some rows of a table, in groups whose members agree in certain columns.
class Partition {
 public:
  /// All the rows in one group.
  explicit Partition(std::size_t rows) : groups_(rows), size_(rows > 0 ? 1 : 0) {}
  /// By the cells of one column.
  Partition(const Cells& cells, const std::vector<std::size_t>& rows);

  /// By the columns of both.
  [[nodiscard]] Partition crossed_with(const Partition& other) const;

  /// The number of groups.
  [[nodiscard]] std::size_t size() const { return size_; }
  /// The rows that are not the first of their group.
  [[nodiscard]] std::size_t repeats() const { return groups_.size() - size_; }
  /// Of the `i`th of the rows. Groups are numbered in order of first appearance.
  [[nodiscard]] std::size_t group_of(std::size_t i) const { return groups_[i]; }
  /// Rows that agree in this partition agree in `other` too.
  [[nodiscard]] bool determines(const Partition& other) const { return crossed_with(other).size() == size_; }

 private:
  std::vector<std::uint32_t> groups_;
  std::size_t size_ = 0;
};

}  // namespace rookery
