#include "table/delimited.hpp"

#include "base/limits.hpp"
#include "base/text.hpp"
#include "table/aligned.hpp"
#include "table/numbers.hpp"

namespace rookery {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;

char character_of(Separator separator) {
  return std::string_view("\t;|, ").at(static_cast<std::size_t>(separator));
}

class RowScanner {
 public:
  RowScanner(std::string_view text, char separator) : rest_(text), stops_{separator, '\r', '\n'} {}

  [[nodiscard]] bool done() const { return rest_.empty(); }
  /// The line of a quotation mark that was never closed, or 0.
  [[nodiscard]] std::size_t open_quote() const { return open_quote_; }

  GridRow next_row() {
    GridRow row{++line_, {}};
    if (is_comment()) {
      row.cells.emplace_back(trimmed(take_until("\r\n")));
    } else {
      do {
        row.cells.push_back(next_cell());
      } while (row.cells.size() <= limits::columns && take(stops_.front()));
    }
    take('\r');
    take('\n');
    return row;
  }

 private:
  /// "# text" is a remark, while "#" or "#N/A" may be a cell.
  [[nodiscard]] bool is_comment() const {
    const std::string_view line = rest_.substr(0, rest_.starts_with("# ") ? rest_.find_first_of("\r\n") : 0);
    return !line.empty() && line.find(stops_.front()) == nowhere;
  }

  bool take(char c) {
    if (!rest_.starts_with(c)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  std::string_view take_until(std::string_view stops) {
    const std::string_view taken = rest_.substr(0, rest_.find_first_of(stops));
    rest_.remove_prefix(taken.size());
    return taken;
  }

  std::string next_cell() {
    while (take(' ')) {
    }
    if (rest_.starts_with("=\"")) take('=');  // Excel's way of keeping a number as text
    if (!take('"')) return std::string(trimmed(take_until(stops_)));
    const std::size_t first_line = line_;
    std::string cell;
    while (true) {
      const std::string_view part = take_until("\"");
      line_ +=
          static_cast<std::size_t>(std::max(std::ranges::count(part, '\n'), std::ranges::count(part, '\r')));
      cell += part;
      if (!take('"') && open_quote_ == 0) open_quote_ = first_line;
      if (!take('"')) break;
      cell += '"';
    }
    const std::string_view after = take_until(stops_);
    // A stray quotation mark would otherwise swallow the rows up to the next one.
    if (line_ != first_line && !trimmed(after).empty() && open_quote_ == 0) open_quote_ = first_line;
    return std::string(trimmed(cell + std::string(after)));
  }

  std::string_view rest_;
  std::string stops_;
  std::size_t line_ = 0;
  std::size_t open_quote_ = 0;
};

/// The share of digits that end up in clean values. Only the right separator leaves nearly all of them there.
double cleanness(std::string_view sample, Separator separator) {
  double clean = 0;
  double total = 0;
  const auto weigh = [&](const Cells& cells) {
    for (const std::string& cell : cells) {
      const auto digits = static_cast<double>(std::ranges::count_if(cell, is_digit));
      total += digits;
      // Only the right separator finds the quotation marks about a cell of several lines.
      const bool has_lines = cell.find_first_of("\r\n") != nowhere;
      if (cells.size() > 1 && digits > 0 && (has_lines || kind_of(cell) == CellKind::value)) clean += digits;
    }
  };
  if (separator == Separator::space) {
    for (const std::string_view line : lines_of(sample)) weigh(words_of(line, 1));
  } else {
    for (RowScanner scanner(sample, character_of(separator)); !scanner.done();)
      weigh(scanner.next_row().cells);
  }
  return total == 0 ? 0 : clean / total;
}

/// The column names and nearly every row have the same number of cells, and more than two.
bool cuts_evenly(std::string_view sample, Separator separator) {
  RowScanner scanner(sample, character_of(separator));
  const Cells names = scanner.next_row().cells;
  std::size_t rows = 0;
  std::size_t even = 0;
  for (; !scanner.done(); ++rows) even += scanner.next_row().cells.size() == names.size() ? 1U : 0U;
  return names.size() > 2 && std::ranges::count(names, CellKind::text, kind_of) >= 2 && rows > 1 &&
         10 * (even + 1) >= 9 * rows;
}

Separator likely_separator(std::string_view text) {
  const std::string_view sample = text.substr(0, 1U << 16U);
  const auto scores = mapped(names_of(Separator{}), [&](auto own) { return cleanness(sample, own.value); });
  const double best = std::ranges::max(scores);
  if (best == 0) return Separator::comma;
  // Tabs, semicolons and bars are rare inside cells, so they win unless they are far worse.
  for (const auto& [separator, name, label] : names_of(Separator{})) {
    const double needed = separator == Separator::comma ? 0.9 : 0.5;
    if (separator != Separator::space && scores[static_cast<std::size_t>(separator)] >= needed * best)
      return separator;
  }
  // Numbers in names and remarks can make spaces look better than they are.
  return cuts_evenly(sample, Separator::comma) ? Separator::comma : Separator::space;
}

/// Excel's first line, "sep=;".
std::optional<Separator> declared_separator(std::string_view& text) {
  for (const auto& [separator, name, label] : names_of(Separator{})) {
    for (const std::string_view quote : {"", "\""}) {
      const std::string line = fmt::format("{0}sep={1}{0}", quote, character_of(separator));
      if (ascii_lower(text.substr(0, line.size())) != line) continue;
      text.remove_prefix(line.size());
      return separator;
    }
  }
  return std::nullopt;
}

bool occurs_more_than(std::string_view text, char wanted, std::size_t limit) {
  std::size_t count = 0;
  for (std::size_t at = text.find(wanted); at != nowhere && count <= limit; at = text.find(wanted, at + 1))
    ++count;
  return count > limit;
}

}  // namespace

void check_line_count(std::string_view bytes, const std::string& source) {
  constexpr std::size_t headings = 1000;
  if (occurs_more_than(bytes, '\n', limits::rows + headings) ||
      occurs_more_than(bytes, '\r', limits::rows + headings)) {
    throw InputError(source, "the table has more than {} rows.", limits::rows);
  }
}

Grid split_text(std::string_view text, std::optional<Separator> separator, const std::string& source) {
  const std::optional<Separator> declared = declared_separator(text);
  if (!separator) separator = declared ? *declared : likely_separator(text);

  if (separator == Separator::space) return split_aligned(text, source);

  if (text.size() > limits::cells &&
      static_cast<std::size_t>(std::ranges::count(text, character_of(*separator))) > limits::cells) {
    throw InputError(source, "the table has more than {} cells.", limits::cells);
  }
  Grid grid{source, {}, separator};
  RowScanner scanner(text, character_of(*separator));
  while (!scanner.done()) grid.add(scanner.next_row());
  if (scanner.open_quote() != 0)
    throw InputError(grid.place(scanner.open_quote()),
                     "a quotation mark opens a cell here and never closes it.");
  return grid;
}

}  // namespace rookery
