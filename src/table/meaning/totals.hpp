#pragma once

#include "table/meaning/reading.hpp"

namespace rookery {

/// Values at the same times, with NaN for none.
struct NamedSeries {
  std::string name;
  std::vector<double> values;
};

struct Total {
  std::string name;
  Cells parts;
};

/// The series that are the sum of all the others, or of their neighbours on one side, with the grand total
/// last. One that is called a total may be inexact, or a mean.
std::vector<Total> totals_among(std::vector<NamedSeries> series);

/// The same for columns of the table.
std::vector<Total> total_columns(const Reading& reading, const Cells& columns);

}  // namespace rookery
