#pragma once

#include <cmath>
#include <span>

#include "project/project.hpp"
#include "table/result_table.hpp"

namespace rookery {

/// The rows that a project uses, in order of time, with the columns that have a role read as numbers.
class Dataset {
 public:
  /// Unusable if it adds an error to `problems`.
  Dataset(const DataSpec& data, Problems& problems);

  [[nodiscard]] std::size_t size() const { return rows_.size(); }
  /// False for the one blank row of a project without data.
  [[nodiscard]] bool has_data() const { return !is_stand_in_; }
  [[nodiscard]] const Table& table() const { return table_; }
  [[nodiscard]] const std::vector<FurtherTable>& further_tables() const { return further_tables_; }
  [[nodiscard]] std::size_t table_row(std::size_t i) const { return rows_[i]; }
  [[nodiscard]] bool has(Role role) const { return columns_.contains(role); }
  [[nodiscard]] const std::string& column_name(Role role) const {
    return table_.columns[columns_.at(role)].name;
  }
  [[nodiscard]] double time_step() const { return time_step_; }
  /// Of counts, in a table whose harvests set the steps.
  [[nodiscard]] bool has_times_between_steps() const { return has_times_between_steps_; }
  [[nodiscard]] const Cells& covariates() const { return covariates_; }
  /// As the project states it, if it does.
  [[nodiscard]] std::optional<CountKind> count_kind() const { return count_kind_; }
  /// The effort at which sizes are given.
  [[nodiscard]] double reference_effort() const { return reference_effort_; }
  /// The log of a count's effort over that; 0 if no column has the role.
  [[nodiscard]] double log_effort(std::size_t i) const {
    return has(Role::effort) ? std::log(number(Role::effort, i) / reference_effort_) : 0;
  }
  /// NaN where the cell is empty or no column has the role.
  [[nodiscard]] double number(Role role, std::size_t i) const {
    return has(role) ? numbers_.at(role)[i] : no_value;
  }
  [[nodiscard]] const std::string& label(Role role, std::size_t i) const {
    return table_.cell(rows_[i], columns_.at(role));
  }
  [[nodiscard]] const std::string& cell(std::size_t i, std::size_t column) const {
    return table_.cell(rows_[i], column);
  }
  [[nodiscard]] std::optional<Role> role_of(std::string_view column) const;
  /// The column that has the role "population" or "survey", or else the column of that name.
  [[nodiscard]] std::optional<std::size_t> column_for(std::string_view grouping) const;
  /// The different labels of a role, if a column has it, in the table's order.
  [[nodiscard]] Cells levels(Role role) const;
  /// Any column of the table, for the same rows.
  [[nodiscard]] std::vector<double> numbers_in(std::size_t column, Problems& problems) const;
  /// Adds an error if, in a row that is `used`, the column's `values` have a stand-in such as −999.
  void check_for_codes(std::size_t column, std::span<const double> values, std::span<const std::size_t> used,
                       Problems& problems) const;
  [[nodiscard]] std::vector<std::size_t> all_rows() const;

  [[nodiscard]] Problem problem_at(std::size_t i, std::size_t column, std::string message,
                                   Severity severity = Severity::error) const;
  [[nodiscard]] Problem problem_at(std::size_t i, Role role, std::string message,
                                   Severity severity = Severity::error) const;

  /// The columns that have a role, under the role's name.
  [[nodiscard]] ResultTable tidy() const;

 private:
  void read_role(Role role, Problems& problems);
  void check_labels(Role role, Problems& problems) const;
  void settle_percent(std::vector<double>& cvs, Problems& problems) const;
  void settle_effort(std::optional<double> reference, Problems& problems);
  void sort_rows();

  Table table_;
  std::vector<FurtherTable> further_tables_;
  Cells covariates_;
  std::optional<CountKind> count_kind_;
  std::map<Role, std::size_t> columns_;
  std::vector<std::size_t> rows_;
  std::map<Role, std::vector<double>> numbers_;
  /// Those that lack an effort, by row.
  std::map<std::size_t, double> unused_counts_;
  double time_step_ = 1;
  double reference_effort_ = 1;
  bool has_times_between_steps_ = false;
  bool believes_codes_;
  bool is_stand_in_;
};

/// The project's own or, if it has none, the stand-in on which its models are built.
DataSpec data_or_stand_in(const Project& project);

Problem no_such_column(const Table& table, std::string place, const std::string& name);

/// The rows of the table that the filters and `exclude` keep. A filter on an unknown column keeps all.
std::vector<std::size_t> kept_rows(const DataSpec& data);

/// Only the rows in use, only the columns that have a role or are in `also`, and only those further tables.
DataSpec reduced(const DataSpec& data, const std::vector<std::string>& also,
                 const std::vector<std::string>& tables = {});

}  // namespace rookery
