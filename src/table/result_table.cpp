#include "table/result_table.hpp"

#include <charconv>
#include <cmath>

#include "base/names.hpp"
#include "base/text.hpp"

namespace rookery {
namespace {

std::string styled(double number, NumberStyle style) {
  if (std::isnan(number)) return "";
  if (std::abs(number) >= 1e12) return rounded_text(number);
  switch (style) {
    case NumberStyle::exact:
      return rounded_text(number, 10);
    case NumberStyle::whole:
      return fmt::format("{:.0f}", number);
    case NumberStyle::one_decimal:
      return fmt::format("{:.1f}", number);
    case NumberStyle::two_decimals:
      return fmt::format("{:.2f}", number);
    case NumberStyle::three_decimals:
      return fmt::format("{:.3f}", number);
    case NumberStyle::probability:
      return percent_text(number);
    case NumberStyle::yes_no:
      return number != 0 ? "yes" : "no";
    case NumberStyle::general:
      break;
  }
  return rounded_text(number);
}

std::size_t width_of(const std::string& text) {
  return static_cast<std::size_t>(
      std::ranges::count_if(text, [](unsigned char c) { return (c & 0xC0U) != 0x80U; }));
}

}  // namespace

std::size_t ResultTable::index_of(std::string_view column) const {
  const ResultColumn* found = find_named(columns, column);
  if (found == nullptr) throw std::out_of_range(fmt::format("{} has no column {}", name, column));
  return static_cast<std::size_t>(found - columns.data());
}

double ResultTable::number(std::size_t row, std::string_view column) const {
  return std::get<double>(rows.at(row)[index_of(column)]);
}

std::string ResultTable::shown(std::size_t row, std::size_t column) const {
  const ResultCell& cell = rows[row][column];
  const double* value = std::get_if<double>(&cell);
  return value != nullptr ? styled(*value, columns[column].style) : std::get<std::string>(cell);
}

ResultTable ResultTable::with_columns(const std::vector<std::string>& kept) const {
  ResultTable result{name, {}, std::vector<std::vector<ResultCell>>(rows.size())};
  for (const std::string& column : kept) {
    const std::size_t index = index_of(column);
    result.columns.push_back(columns[index]);
    for (std::size_t row = 0; row < rows.size(); ++row) result.rows[row].push_back(rows[row][index]);
  }
  return result;
}

ResultTable ResultTable::where(std::string_view column, const std::string& text) const {
  ResultTable result{name, columns};
  const std::size_t index = index_of(column);
  for (std::size_t row = 0; row < rows.size(); ++row) {
    if (shown(row, index) == text) result.rows.push_back(rows[row]);
  }
  return result;
}

ResultTable as_result_table(std::string name, const Table& table) {
  ResultTable copy{std::move(name), {}, std::vector<std::vector<ResultCell>>(table.rows())};
  for (const Column& column : table.columns) {
    copy.columns.push_back({column.name, column.name});
    for (std::size_t row = 0; row < table.rows(); ++row) copy.rows[row].emplace_back((*column.cells)[row]);
  }
  return copy;
}

void append_csv_text(std::string& csv, std::string_view text, char separator) {
  const auto starts_formula = [](std::string_view start) {
    return !start.empty() && std::string_view("=+-@\t\r").find(start.front()) != std::string_view::npos;
  };
  const bool formula = (starts_formula(text) || starts_formula(trimmed(text))) && !parse_number(text);
  // A spreadsheet may split at any of these, whatever the separator, and would run what follows as a formula.
  const bool quote =
      text.find_first_of(std::string{separator, ',', ';', '\t', '"', '\n', '\r'}) != std::string_view::npos;
  if (quote) csv += '"';
  if (formula) csv += '\'';
  for (const char c : text) csv.append(c == '"' ? 2 : 1, c);
  if (quote) csv += '"';
}

void append_csv_number(std::string& csv, double number) {
  if (std::isinf(number)) csv += number > 0 ? "Inf" : "-Inf";
  if (std::isfinite(number)) fmt::format_to(std::back_inserter(csv), "{}", number == 0 ? 0.0 : number);
}

std::string to_csv(const ResultTable& table, char separator) {
  std::string csv;
  for (const ResultColumn& column : table.columns) {
    append_csv_text(csv, column.name, separator);
    csv += &column == &table.columns.back() ? '\n' : separator;
  }
  for (const auto& row : table.rows) {
    for (const ResultCell& cell : row) {
      if (const double* number = std::get_if<double>(&cell)) {
        append_csv_number(csv, *number);
      } else {
        append_csv_text(csv, std::get<std::string>(cell), separator);
      }
      csv += &cell == &row.back() ? '\n' : separator;
    }
  }
  return csv;
}

std::string to_aligned_text(const ResultTable& table) {
  const bool has_two_headings = std::ranges::any_of(
      table.columns, [](const auto& column) { return column.label.find('\n') != std::string::npos; });
  std::vector<std::string> lines(table.rows.size() + (has_two_headings ? 2 : 1));
  for (std::size_t column = 0; column < table.columns.size(); ++column) {
    const std::string& label = table.columns[column].label;
    const std::size_t line_break = label.find('\n');
    std::vector<std::string> cells{label.substr(0, line_break)};
    if (has_two_headings)
      cells.push_back(line_break == std::string::npos ? "" : label.substr(line_break + 1));
    for (std::size_t row = 0; row < table.rows.size(); ++row) cells.push_back(table.shown(row, column));
    const std::size_t width = width_of(std::ranges::max(cells, {}, width_of));
    const bool numbers = !table.rows.empty() && std::holds_alternative<double>(table.rows.front()[column]);
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const std::string padding(width - width_of(cells[i]), ' ');
      lines[i] += "  " + (numbers ? padding + cells[i] : cells[i] + padding);
    }
  }
  for (std::string& line : lines) line.erase(line.find_last_not_of(' ') + 1);
  return join(lines, "\n") + "\n";
}

}  // namespace rookery
