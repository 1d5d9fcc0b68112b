#pragma once

#include <string>
#include <variant>
#include <vector>

#include "table/table.hpp"

namespace rookery {

/// A number (NaN where none applies) or text.
using ResultCell = std::variant<double, std::string>;

enum class NumberStyle {
  /// Three significant figures.
  general,
  /// As it is: a year, a count of things.
  exact,
  whole,
  one_decimal,
  two_decimals,
  three_decimals,
  probability,
  /// 1 or 0.
  yes_no,
};

struct ResultColumn {
  /// In CSV files.
  std::string name;
  /// On screen and in reports.
  std::string label;
  NumberStyle style = NumberStyle::general;
};

/// What the commands write and the window shows.
struct ResultTable {
  /// The file's name without ".csv".
  std::string name;
  std::vector<ResultColumn> columns;
  std::vector<std::vector<ResultCell>> rows{};

  /// Throws std::out_of_range if there is no such column.
  [[nodiscard]] std::size_t index_of(std::string_view column) const;
  [[nodiscard]] double number(std::size_t row, std::string_view column) const;
  /// A cell as people read it.
  [[nodiscard]] std::string shown(std::size_t row, std::size_t column) const;
  [[nodiscard]] ResultTable with_columns(const std::vector<std::string>& kept) const;
  [[nodiscard]] ResultTable where(std::string_view column, const std::string& text) const;
};

/// Every cell as the text that it is.
ResultTable as_result_table(std::string name, const Table& table);

/// UTF-8 with decimal points and every digit. Text that a spreadsheet would run as a formula gets an
/// apostrophe.
std::string to_csv(const ResultTable& table, char separator = ',');
void append_csv_text(std::string& csv, std::string_view text, char separator = ',');
void append_csv_number(std::string& csv, double number);

/// Aligned columns under their labels, for a terminal.
std::string to_aligned_text(const ResultTable& table);

}  // namespace rookery
