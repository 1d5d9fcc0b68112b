#include "table/missing_codes.hpp"

#include <cmath>

#include "base/text.hpp"
#include "math/constants.hpp"
#include "table/numbers.hpp"
#include "table/partition.hpp"

namespace rookery {
namespace {

/// 99, 999.9, 8888 and the like.
bool is_run_of_one_digit(double value) {
  if (value < 99 || value > 1e10) return false;
  std::string digits = exact_text(value);
  std::erase(digits, '.');
  return digits.find_first_not_of('9') == std::string::npos ||
         (value >= 888 && digits.find_first_not_of('8') == std::string::npos);
}

/// Negative numbers are codes if they are few and whole, as differences and anomalies would not be.
std::vector<double> negative_codes(const std::vector<double>& values) {
  std::map<double, std::size_t> uses;
  for (const double value : values) {
    if (value < 0) ++uses[value];
  }
  constexpr std::size_t most_codes = 3;
  std::vector<double> codes;
  for (const auto& [value, count] : uses) {
    if (uses.size() > most_codes ||
        (value != std::floor(value) && !is_run_of_one_digit(-value) && value != -9.9 && value != -9.99))
      return {};
    codes.push_back(value);
  }
  return codes;
}

/// It lies well outside the other values of each series that has it, and of the whole column unless it
/// recurs.
bool stands_apart(double code, const std::vector<double>& values, const Partition& series) {
  struct Range {
    double least = infinity;
    double greatest = 0;
    std::size_t uses = 0;
  };
  std::vector<Range> ranges(series.size() + 1);
  for (std::size_t i = 0; i < values.size(); ++i) {
    for (Range* range : {&ranges[series.group_of(i)], &ranges.back()}) {
      if (values[i] == code) ++range->uses;
      if (!(values[i] >= 0) || is_run_of_one_digit(values[i])) continue;
      *range = {std::min(range->least, values[i]), std::max(range->greatest, values[i]), range->uses};
    }
  }
  // 99 is a usual count, so it must stand further off than longer codes.
  const double factor = code < 100 ? 3 : 1.5;
  const auto is_outside = [&](const Range& range) {
    return range.least < infinity && (code > factor * range.greatest || code * factor < range.least);
  };
  if (is_outside(ranges.back())) return true;
  std::size_t outside = 0;
  for (std::size_t s = 0; s < series.size(); ++s) outside += is_outside(ranges[s]) ? ranges[s].uses : 0;
  constexpr std::size_t few_series = 20;
  if (2 * outside > ranges.back().uses && (outside > 2 || series.size() <= few_series)) return true;
  // Among the data, it gives itself away by being far more common than the values about it.
  const auto near = std::ranges::count_if(
      values, [&](double value) { return value != code && std::abs(value - code) <= 0.05 * code; });
  return code > 100 && ranges.back().uses > 2 && static_cast<std::size_t>(near) < ranges.back().uses;
}

TableQuestion question_about(const Table& table, CellPosition cell, bool may_be_real) {
  const std::string& code = table.cell(cell.row, cell.column);
  TableQuestion question{table.problem_at(
      cell, parse_number(code)
                ? fmt::format(
                      "{0} looks like a code for a missing value. Declare the code (--missing={0}){1}.", code,
                      may_be_real ? fmt::format(", or say that it is a real number (--not-missing={})", code)
                                  : ", or empty such cells")
                : fmt::format("{} is not a number. If it stands for a missing value, declare it "
                              "(--missing={}); otherwise correct it.",
                              in_quotes(code), code))};
  question.answers.push_back(
      {code + " means no value", [code](TableChoices& choices) { choices.read.missing.push_back(code); }});
  if (may_be_real)
    question.answers.push_back({code + " is a real number",
                                [code](TableChoices& choices) { choices.read.not_missing.push_back(code); }});
  return question;
}

}  // namespace

std::vector<TableQuestion> questions_about_codes(const Table& table, const Roles& roles,
                                                 const std::vector<std::size_t>& rows,
                                                 const Cells& not_missing) {
  Partition series(rows.size());
  for (const Role role : {Role::population, Role::survey}) {
    if (const Column* column = roles.contains(role) ? find_named(table.columns, roles.at(role)) : nullptr)
      series = series.crossed_with({*column->cells, rows});
  }
  std::vector<TableQuestion> questions;
  Cells asked;
  std::ranges::transform(not_missing, std::back_inserter(asked), comparable);
  for (const auto& [role, name] : roles) {
    const std::optional<std::size_t> column = table.index_of(name);
    if (!column || role == Role::time || holds_labels(role) || !table.columns[*column].doubt.empty())
      continue;
    const auto ask = [&, &column = *column](std::size_t i, bool may_be_real) {
      constexpr std::size_t most_questions = 4;
      const std::string code = comparable(table.cell(rows[i], column));
      if (contains(asked, code) || questions.size() == most_questions) return;
      asked.push_back(code);
      questions.push_back(question_about(table, {rows[i], column}, may_be_real));
    };
    std::vector<double> values;
    std::map<double, std::size_t> suspects;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const std::string& cell = table.cell(rows[i], *column);
      values.push_back(parse_number(cell).value_or(no_value));
      if (values[i] < 0 || (values[i] > 0 && is_run_of_one_digit(values[i]))) suspects.emplace(values[i], i);
      if (!cell.empty() && !spells_missing(cell) &&
          (cell.starts_with('#') || std::ranges::none_of(cell, is_digit)))
        ask(i, false);
    }
    const std::vector<double> negatives = negative_codes(values);
    for (const auto& [code, first] : suspects) {
      if (code < 0 ? contains(negatives, code) : stands_apart(code, values, series)) ask(first, code > -99);
    }
  }
  return questions;
}

}  // namespace rookery
