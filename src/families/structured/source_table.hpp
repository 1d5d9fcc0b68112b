#pragma once

#include "families/structured/classes.hpp"
#include "project/dataset.hpp"

namespace rookery::structured {

/// A quantity that a kind of source reads from a column.
struct Quantity {
  std::string_view name;
  std::string_view label;
  /// Other names by which its column is recognised.
  std::vector<std::string_view> synonyms;
  bool required = true;
};

const std::vector<Quantity>& quantities_of(SourceKind kind);

/// The column that the source names for a quantity or, failing that, the one that has a usual name for it.
std::optional<std::size_t> column_for(const Quantity& quantity, const SourceSpec& spec, const Table& table);

/// The first kind whose columns the table has, of those that it could be told by.
SourceKind likely_kind(const Table& table);

/// The rows in use of the main table, or the further table that the source names; nothing if there is none.
std::optional<Table> table_for(const SourceSpec& spec, const Dataset& data);

/// Reads a source's cells. Every function throws InputError, naming the cell or the key at fault.
class SourceTable {
 public:
  SourceTable(const SourceSpec& spec, const Classes& classes, const Dataset& data, std::string place);

  [[nodiscard]] const SourceSpec& spec() const { return spec_; }
  [[nodiscard]] const Table& table() const { return table_; }
  [[nodiscard]] const std::string& place() const { return place_; }
  [[nodiscard]] double step() const { return step_; }
  [[nodiscard]] bool has(std::string_view quantity) const { return columns_.contains(quantity); }
  [[nodiscard]] std::size_t column(std::string_view quantity) const { return columns_.at(quantity); }
  /// Those that hold no quantity.
  [[nodiscard]] std::vector<std::size_t> other_columns() const;

  [[nodiscard]] double number(std::size_t row, std::size_t column) const;
  /// Not negative; NaN for an empty cell.
  [[nodiscard]] double amount(std::size_t row, std::size_t column) const;
  [[nodiscard]] double whole(std::size_t row, std::size_t column) const;
  /// NaN also if no column has that quantity.
  [[nodiscard]] double whole(std::size_t row, std::string_view quantity) const;
  [[nodiscard]] double time(std::size_t row) const;
  /// For a table that numbers its occasions, the time of one; otherwise the number itself.
  [[nodiscard]] double time_of(double occasion) const;
  /// Those that a label stands for; nothing if it means none.
  [[nodiscard]] std::optional<Selection> classes_named(const std::string& label, bool young_allowed) const;
  /// By the class column or, without one, the source's classes or else `usual`.
  [[nodiscard]] Selection classes_at(std::size_t row, bool young_allowed, const Selection& usual) const;

  [[noreturn]] void refuse(std::size_t row, std::size_t column, const std::string& message) const;

 private:
  const SourceSpec& spec_;
  const Classes& classes_;
  std::string place_;
  double step_;
  Table table_;
  std::map<std::string_view, std::size_t> columns_;
};

}  // namespace rookery::structured
