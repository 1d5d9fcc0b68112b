#pragma once

#include <functional>

#include "table/read_options.hpp"
#include "table/row_filter.hpp"
#include "table/time_column.hpp"

namespace rookery {

/// What the user has said about a table. It is obeyed, and the rest is worked out from the file.
struct TableChoices {
  ReadOptions read{};
  /// A role chosen as "" is given to no column. "a + b" names several columns: for a label they are combined,
  /// and for a count or a harvest added.
  Roles roles{};
  Cells covariates{};
  ValuesByColumn where{};
  ValuesByColumn where_not{};
  TimeOptions time{};
  /// A batch will fit each value of this column on its own.
  std::string batch_by{};
  /// The roles come from a project, so no others are guessed and nothing is asked.
  bool is_complete = false;
};

struct TableAnswer {
  std::string label;
  std::function<void(TableChoices&)> apply;
};

/// Something that the file leaves open, and that would change the results.
struct TableQuestion {
  Problem problem;
  std::vector<TableAnswer> answers{};
};

}  // namespace rookery
