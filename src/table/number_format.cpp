#include "table/number_format.hpp"

#include <set>
#include <utility>

#include "base/text.hpp"
#include "table/numbers.hpp"

namespace rookery {
namespace {

/// For each kind of cell, the first row that has one.
struct Evidence {
  std::optional<std::size_t> point;
  std::optional<std::size_t> comma;
  /// Such as 1,234 or 1.234.
  std::optional<std::size_t> either;
  bool has_hundreds = false;
  bool has_ungrouped_thousands = false;
};

Evidence evidence_in(const Cells& cells) {
  Evidence evidence;
  for (std::size_t row = 0; row < cells.size(); ++row) {
    const std::string& cell = cells[row];
    if (cell.find_first_of(".,") == std::string::npos) {
      const bool digits = std::ranges::all_of(cell, is_digit);
      evidence.has_hundreds = evidence.has_hundreds || (digits && cell.size() == 3);
      evidence.has_ungrouped_thousands = evidence.has_ungrouped_thousands || (digits && cell.size() > 3);
      continue;
    }
    const bool by_point = plain_number(cell, DecimalMark::point).has_value();
    const bool by_comma = plain_number(cell, DecimalMark::comma).has_value();
    if (!by_point && !by_comma) continue;
    auto& first = by_point && by_comma ? evidence.either : (by_point ? evidence.point : evidence.comma);
    if (!first) first = row;
  }
  return evidence;
}

class NumberSettler {
 public:
  NumberSettler(Table& table, const ReadOptions& options, std::optional<Separator> separator, Problems& notes)
      : table_(table), options_(options), separator_(separator), notes_(notes) {}

  void settle() {
    std::map<std::size_t, Evidence> columns;
    for (std::size_t c = 0; c < table_.columns.size(); ++c) {
      if (!is_numeric(without_declared_codes(*table_.columns[c].cells))) continue;
      const Evidence& evidence = columns[c] = evidence_in(*table_.columns[c].cells);
      if (evidence.point) file_marks_.insert(DecimalMark::point);
      if (evidence.comma) file_marks_.insert(DecimalMark::comma);
    }
    for (const auto& [c, evidence] : columns) rewrite(c, mark_for(c, evidence));
    if (!spellings_.empty())
      notes_.note(table_.source, "read as missing: {}.", listed({spellings_.begin(), spellings_.end()}));
  }

 private:
  [[nodiscard]] std::string located(std::size_t row, std::size_t c) const {
    return fmt::format("{} on {}", in_quotes(table_.cell(row, c)), table_.row_name(row));
  }

  std::optional<DecimalMark> doubt(std::size_t c, std::string why) {
    table_.columns[c].doubt = std::move(why);
    return std::nullopt;
  }

  std::optional<DecimalMark> mark_for(std::size_t c, const Evidence& evidence) {
    if (options_.decimal) {
      const auto against = *options_.decimal == DecimalMark::point ? evidence.comma : evidence.point;
      // A workbook's own numbers have points, whatever was typed into its text cells.
      if (!against || (!separator_ && against == evidence.point)) return options_.decimal;
      return doubt(c, fmt::format("{} is not a number with a decimal {}.", located(*against, c),
                                  name_of(*options_.decimal)));
    }
    if (evidence.point && evidence.comma) {
      return doubt(c, fmt::format("{} needs a decimal point but {} a decimal comma. Write them in one way.",
                                  located(*evidence.point, c), located(*evidence.comma, c)));
    }
    if (evidence.comma) return DecimalMark::comma;
    if (evidence.point || !evidence.either) return DecimalMark::point;

    const std::string& cell = table_.cell(*evidence.either, c);
    const bool has_comma = cell.find(',') != std::string::npos;
    // 987 beside 1,234 is a count that passed a thousand, far more often than a fall to 1.234.
    const bool looks_grouped = evidence.has_hundreds && !evidence.has_ungrouped_thousands;
    const DecimalMark if_grouped = has_comma ? DecimalMark::point : DecimalMark::comma;
    if (file_marks_.size() == 1 && separator_ && (!looks_grouped || *file_marks_.begin() == if_grouped))
      return *file_marks_.begin();
    if (looks_grouped && has_comma && file_marks_.empty()) return if_grouped;
    if (!looks_grouped && !has_comma && separator_ == Separator::comma && file_marks_.empty())
      return DecimalMark::point;
    return doubt(
        c, fmt::format("{} could be {} or {}. Say which decimal mark the file uses (--decimal point, or "
                       "--decimal comma).",
                       located(*evidence.either, c), *plain_number(cell, DecimalMark::point),
                       *plain_number(cell, DecimalMark::comma)));
  }

  [[nodiscard]] Cells without_declared_codes(const Cells& cells) const {
    constexpr std::size_t enough = 5000;
    Cells rest;
    for (auto cell = cells.begin(); cell != cells.end() && rest.size() < enough; ++cell) {
      if (!cell->empty() && !contains(options_.missing, *cell)) rest.push_back(*cell);
    }
    return rest;
  }

  /// A code of −9 covers −9.0 too.
  [[nodiscard]] bool is_declared_missing(const std::string& cell) const {
    const auto value = [](const std::string& text) {
      const std::optional<std::string> number = plain_number(text, DecimalMark::point);
      return number ? parse_number(*number) : std::nullopt;
    };
    return std::ranges::any_of(options_.missing, [&](const std::string& code) {
      return code == cell || (value(code) && value(code) == value(cell));
    });
  }

  void rewrite(std::size_t c, std::optional<DecimalMark> mark) {
    Cells cells = *table_.columns[c].cells;
    bool told = false;
    for (std::size_t row = 0; row < cells.size(); ++row) {
      std::string& cell = cells[row];
      if (cell.empty()) continue;
      if ((!is_digit(cell.front()) && spells_missing(cell)) || is_declared_missing(cell)) {
        spellings_.insert(in_quotes(std::exchange(cell, "")));
      } else if (const auto number = mark ? plain_number(cell, *mark) : std::nullopt;
                 number && *number != cell) {
        if (parse_number(*number) != parse_number(cell) && !std::exchange(told, true)) {
          notes_.push_back(table_.problem_at(
              {row, c},
              fmt::format("{} is read as {}, and the rest of the column likewise.", in_quotes(cell), *number),
              Severity::note));
        }
        cell = *number;
      }
    }
    table_.columns[c].cells = std::move(cells);
  }

  Table& table_;
  const ReadOptions& options_;
  std::optional<Separator> separator_;
  Problems& notes_;
  std::set<DecimalMark> file_marks_;
  std::set<std::string> spellings_;
};

}  // namespace

void settle_numbers(Table& table, const ReadOptions& options, std::optional<Separator> separator,
                    Problems& notes) {
  NumberSettler(table, options, separator, notes).settle();
}

bool is_numeric(const Cells& cells) {
  constexpr std::size_t enough = 1000;
  std::size_t values = 0;
  std::size_t texts = 0;
  for (auto cell = cells.begin(); cell != cells.end() && values + texts < enough; ++cell) {
    const CellKind kind = kind_of(*cell);
    values += kind == CellKind::value ? 1U : 0U;
    texts += kind == CellKind::text ? 1U : 0U;
  }
  return values >= texts;
}

}  // namespace rookery
