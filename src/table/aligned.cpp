#include "table/aligned.hpp"

#include "base/limits.hpp"
#include "base/text.hpp"
#include "table/numbers.hpp"

namespace rookery {
namespace {

using Splitter = std::function<Cells(std::string_view)>;

bool is_value(const std::string& cell) { return kind_of(cell) == CellKind::value; }

/// A row of the table's body, as against a heading or a sentence.
bool holds_data(std::string_view line) {
  const Cells words = words_of(line, 1);
  const auto values = static_cast<std::size_t>(std::ranges::count_if(words, is_value));
  return values > 0 && (is_value(words.front()) || (values >= 2 && 3 * values > words.size()));
}

/// The number of columns, if `split` gives it on every line and never leaves two numbers in one cell.
std::optional<std::size_t> common_width(const std::vector<std::string_view>& body, const Splitter& split) {
  std::optional<std::size_t> width;
  for (const std::string_view line : body) {
    const Cells cells = split(line);
    if (cells.size() < 2 || cells.size() != width.value_or(cells.size())) return std::nullopt;
    width = cells.size();
    for (const std::string& cell : cells) {
      if (cell.find(' ') != std::string::npos && !is_value(cell) && is_digit(cell.front()))
        return std::nullopt;
    }
  }
  return width;
}

/// Cuts at the positions that are blank on every line, which alone can place a cell that was left empty.
Splitter at_gutters(const std::vector<std::string_view>& body, std::size_t gap) {
  const auto characters = [](std::string_view line, const auto& visit) {
    std::size_t position = 0;
    for (std::size_t i = 0; i < line.size(); ++i) {
      if (i > 0 && (static_cast<unsigned char>(line[i]) & 0xC0U) != 0x80U) ++position;
      visit(position, line[i]);
    }
  };
  std::vector<bool> used;
  for (const std::string_view line : body) {
    used.resize(std::max(used.size(), line.size()));
    characters(line, [&](std::size_t position, char c) { used[position] = used[position] || c != ' '; });
  }
  std::vector<std::size_t> column_at(used.size());
  std::size_t columns = 0;
  for (std::size_t i = 0, blanks = gap; i < used.size(); ++i) {
    if (used[i] && blanks >= gap) ++columns;
    blanks = used[i] ? 0 : blanks + 1;
    column_at[i] = std::max<std::size_t>(columns, 1) - 1;
  }
  return [=](std::string_view line) {
    Cells cells(std::min(columns, limits::columns + 1));
    characters(line, [&](std::size_t position, char c) {
      cells[std::min(column_at[position], cells.size() - 1)] += c;
    });
    for (std::string& cell : cells) cell = std::string(trimmed(cell));
    return cells;
  };
}

}  // namespace

std::vector<std::string_view> lines_of(std::string_view text) {
  std::vector<std::string_view> lines;
  while (!text.empty()) {
    lines.push_back(text.substr(0, text.find_first_of("\r\n")));
    text.remove_prefix(lines.back().size());
    if (text.starts_with('\r')) text.remove_prefix(1);
    if (text.starts_with('\n')) text.remove_prefix(1);
  }
  return lines;
}

Cells words_of(std::string_view line, std::size_t gap) {
  Cells words;
  for (line = trimmed(line); !line.empty() && words.size() <= limits::columns; line = trimmed(line)) {
    const std::size_t closing = line.front() == '"' ? line.find('"', 1) : std::string_view::npos;
    if (closing != std::string_view::npos) {
      words.emplace_back(trimmed(line.substr(1, closing - 1)));
      line.remove_prefix(closing + 1);
      continue;
    }
    std::size_t end = 1;
    const auto gap_at = [&](std::size_t i) {
      return line[i] == '\t' || (line[i] == ' ' && (gap == 1 || line.substr(i, 2) == "  "));
    };
    while (end < line.size() && !gap_at(end)) ++end;
    words.emplace_back(trimmed(line.substr(0, end)));
    line.remove_prefix(end);
  }
  return words;
}

Grid split_aligned(std::string_view text, const std::string& source) {
  const std::vector<std::string_view> lines = lines_of(text);
  std::vector<std::string_view> body;
  std::vector<bool> is_data(lines.size());
  const auto first = std::ranges::find_if(lines, holds_data);
  const auto end = std::find_if(lines.rbegin(), lines.rend(), holds_data).base();
  for (auto line = first; line < end; ++line) {
    if (std::ranges::none_of(words_of(*line, 1), is_value)) continue;
    is_data[static_cast<std::size_t>(line - lines.begin())] = true;
    body.push_back(*line);
  }

  const Splitter at_wide_gaps = [](std::string_view line) { return words_of(line, 2); };
  const Splitter at_any_gap = [](std::string_view line) { return words_of(line, 1); };
  Splitter split = at_any_gap;
  std::size_t width = 0;
  for (const Splitter& candidate : {at_wide_gaps, at_any_gap, at_gutters(body, 2), at_gutters(body, 1)}) {
    if (const std::optional<std::size_t> common = width == 0 ? common_width(body, candidate) : std::nullopt) {
      split = candidate;
      width = *common;
    }
  }
  Grid grid{source, {}, Separator::space};
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const bool data = is_data[i];
    Cells cells = data ? split(lines[i]) : at_wide_gaps(lines[i]);
    if (!data && cells.size() != width) cells = at_any_gap(lines[i]);
    grid.add({i + 1, std::move(cells)});
  }
  return grid;
}

}  // namespace rookery
