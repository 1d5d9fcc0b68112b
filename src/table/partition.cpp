#include "table/partition.hpp"

#include <unordered_map>

namespace rookery {

Partition::Partition(const Cells& cells, const std::vector<std::size_t>& rows) {
  std::unordered_map<std::string_view, std::uint32_t> numbers;
  groups_.reserve(rows.size());
  for (const std::size_t row : rows)
    groups_.push_back(
        numbers.try_emplace(cells[row], static_cast<std::uint32_t>(numbers.size())).first->second);
  size_ = numbers.size();
}

Partition Partition::crossed_with(const Partition& other) const {
  if (other.size_ <= 1 || repeats() == 0) return *this;
  Partition result(groups_.size());
  std::unordered_map<std::uint64_t, std::uint32_t> numbers;
  for (std::size_t i = 0; i < groups_.size(); ++i) {
    const std::uint64_t pair = std::uint64_t{groups_[i]} * other.size_ + other.groups_[i];
    result.groups_[i] = numbers.try_emplace(pair, static_cast<std::uint32_t>(numbers.size())).first->second;
  }
  result.size_ = numbers.size();
  return result;
}

}  // namespace rookery
