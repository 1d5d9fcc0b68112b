#pragma once

#include <functional>

#include "project/dataset.hpp"

namespace rookery {

/// A project's tables while a model fills them with data of its own. Every row of the main one must be in
/// use.
class DataSheet {
 public:
  /// Only counts after `kept_until` are replaced. `data` is that of `spec`, and must outlive it.
  DataSheet(DataSpec spec, const Dataset& data, double kept_until = -infinity)
      : spec_(std::move(spec)), data_(&data), kept_until_(kept_until) {}

  [[nodiscard]] const Dataset& data() const { return *data_; }

  /// For each table's name, the rows that a part of it has.
  using RowsByTable = std::map<std::string, std::vector<std::size_t>>;
  /// Runs `fill` with `part` as the data, whose tables hold only those rows.
  void within(const Dataset& part, const RowsByTable& rows, const std::function<void()>& fill);

  /// For row `i` of the dataset.
  void set(Role role, std::size_t i, double value);
  /// For a row of the dataset of a table, with its standard error or CV kept on the scale of the model's.
  void set_count(const std::string& table, const Dataset& own, std::size_t i, double count, bool is_additive);
  /// An empty `table` is the main one. NaN empties the cell.
  void set_cell(const std::string& table, CellPosition cell, double value);
  void set_text(const std::string& table, CellPosition cell, std::string text);
  /// Of a further table: these of its rows, some perhaps twice, are from now on all that it has.
  void pick_rows(const std::string& table, const std::vector<std::size_t>& rows);

  [[nodiscard]] DataSpec finish();

 private:
  Table& table_named(const std::string& name) {
    return name.empty() ? spec_.table : find_named(spec_.tables, name)->table;
  }
  void apply_edits();

  DataSpec spec_;
  const Dataset* data_;
  RowsByTable rows_;
  double kept_until_;
  /// By table and column.
  std::map<std::pair<std::string, std::size_t>, Cells> edited_;
};

}  // namespace rookery
