#pragma once

#include "inference/posterior.hpp"

namespace rookery {

/// As much of a series' posterior as a multi-species index needs.
struct SeriesHistory {
  /// Changes are whole numbers of this, which keeps the saved parts small.
  static constexpr double unit = 1e-4;

  std::int64_t first_year = 0;
  /// For each of some draws, the change in the log size from each whole year to the next.
  std::vector<std::vector<int>> changes{};

  [[nodiscard]] std::size_t years() const { return changes.empty() ? 0 : changes.front().size(); }
};

/// Over the whole years from its first count to its last, with the log size interpolated where a year is not
/// one of its times. Nothing if there are fewer than two such years or over a thousand, or it has no sizes
/// through time.
std::optional<SeriesHistory> history_of(const Posterior& posterior);

}  // namespace rookery
