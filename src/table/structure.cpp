#include "table/structure.hpp"

#include <span>
#include <tuple>
#include <utility>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "table/numbers.hpp"
#include "table/times.hpp"
#include "table/vocabulary.hpp"

namespace rookery {
namespace {

/// Headings are looked for, and columns judged, within this many rows.
constexpr std::size_t rows_examined = 500;

std::size_t count_kind(const Cells& cells, CellKind kind) {
  return static_cast<std::size_t>(std::ranges::count(cells, kind, kind_of));
}

std::size_t filled(const Cells& cells) {
  return cells.size() - static_cast<std::size_t>(std::ranges::count(cells, ""));
}

const std::string& first_cell(const GridRow& row) { return row.cells.front(); }

bool is_wordy(std::string_view cell) {
  return std::ranges::count_if(cell, is_letter) >= 3 && kind_of(cell) == CellKind::text;
}

bool is_units(const Cells& cells) {
  return std::ranges::all_of(cells, [](const std::string& cell) {
    return cell.empty() || spells_missing(cell) || cell.starts_with('(') || cell.starts_with('[');
  });
}

/// "site, 1990, 1991, 1992": column names that are themselves values.
bool is_run_of_times(const Cells& cells) {
  std::vector<int> years;
  for (const std::string& cell : cells) {
    if (const std::optional<int> year = parse_year(cell)) years.push_back(*year);
  }
  const std::size_t values = count_kind(cells, CellKind::value);
  if (values >= 2 && kind_of(cells.front()) == CellKind::text) {
    const HeaderMeaning first = meaning_of(cells.front());
    if (first.exact && first.role == Role::time) return true;
  }
  if (years.size() < 2 || years.size() != values) return false;
  if (years.front() > years.back()) std::ranges::reverse(years);
  const auto irregular = [&](int a, int b) { return b <= a || b - a > (years.size() == 2 ? 1 : 25); };
  return std::ranges::adjacent_find(years, irregular) == years.end();
}

class StructureFinder {
 public:
  StructureFinder(Grid grid, Problems& notes) : grid_(std::move(grid)), notes_(notes) { judge_columns(); }

  StructuredTable find(std::optional<int> header_line) {
    const std::optional<std::size_t> header = header_line ? row_at(*header_line) : likely_header();
    if (header) names_ = grid_.rows[*header].cells;
    std::vector<GridRow> body;
    std::size_t end = grid_.rows.size();
    while (end > 0 && is_remark(grid_.rows[end - 1].cells)) --end;
    for (std::size_t i = 0; i < grid_.rows.size(); ++i) {
      if (i == header) continue;
      GridRow& row = grid_.rows[i];
      const bool outside = (header && i < *header) || i >= end || (body.empty() && is_remark(row.cells));
      if (outside || is_interruption(row.cells)) {
        // A lone word among the data may head a second series, which would now be pooled with the first.
        const bool is_doubtful = (!outside && filled(row.cells) == 1) || is_shaped_like_data(row.cells);
        set_aside(row, is_doubtful ? Severity::warning : Severity::note);
      } else {
        body.push_back(std::move(row));
      }
    }
    if (body.empty()) throw InputError(grid_.source, "has no rows of numbers.");
    const std::size_t line = header ? grid_.rows[*header].line : 0;
    fit_names(body, line);
    StructuredTable result{as_table(body), static_cast<int>(line)};
    for (const std::size_t c : grid_.hidden_columns) {
      if (c < names_.size())
        result.hidden.push_back(names_[c].empty() ? fmt::format("column {}", c + 1) : names_[c]);
    }
    return result;
  }

 private:
  [[nodiscard]] std::span<const GridRow> examined() const {
    return std::span(grid_.rows).first(std::min(rows_examined, grid_.rows.size()));
  }

  /// Sets the usual width of a row, and which columns hold values, from the rows richest in values.
  void judge_columns() {
    std::size_t least_values = 0;
    for (const GridRow& row : examined()) {
      least_values = std::max(least_values, std::min<std::size_t>(2, count_kind(row.cells, CellKind::value)));
    }
    if (least_values == 0)
      throw InputError(grid_.source, grid_.rows.empty() ? "is empty." : "has no rows of numbers.");
    std::map<std::size_t, std::size_t> widths;
    std::vector<int> balance;
    for (const GridRow& row : examined()) {
      if (count_kind(row.cells, CellKind::value) < least_values) continue;
      ++widths[row.cells.size()];
      balance.resize(std::max(balance.size(), row.cells.size()));
      for (std::size_t c = 0; c < row.cells.size(); ++c) {
        const CellKind kind = kind_of(row.cells[c]);
        balance[c] += kind == CellKind::value ? 3 : (kind == CellKind::text ? -2 : 0);
      }
    }
    width_ = std::ranges::max_element(widths, {}, [](const auto& w) {
               return std::pair(w.second, w.first);
             })->first;
    for (std::size_t c = 0; c < balance.size(); ++c) {
      if (balance[c] > 0) numeric_.push_back(c);
    }
    if (numeric_.empty()) throw InputError(grid_.source, "has no column of numbers.");
  }

  [[nodiscard]] std::size_t in_numeric_columns(const Cells& cells, CellKind kind) const {
    std::size_t count = 0;
    for (auto c = numeric_.begin(); c != numeric_.end() && *c < cells.size(); ++c)
      count += kind_of(cells[*c]) == kind ? 1U : 0U;
    return count;
  }

  [[nodiscard]] std::optional<std::size_t> row_at(int line) const {
    if (line == 0) return std::nullopt;
    const auto row = std::ranges::find(grid_.rows, static_cast<std::size_t>(line), &GridRow::line);
    if (row == grid_.rows.end()) throw InputError(grid_.source, "has no column names on line {}.", line);
    return row - grid_.rows.begin();
  }

  [[nodiscard]] std::optional<std::size_t> likely_header() const {
    std::optional<std::size_t> best;
    std::tuple<bool, bool, std::size_t, std::size_t, std::size_t> best_rank{};
    for (std::size_t i = 0; i < examined().size(); ++i) {
      const Cells& cells = grid_.rows[i].cells;
      const std::size_t words = in_numeric_columns(cells, CellKind::text);
      const std::size_t values = in_numeric_columns(cells, CellKind::value);
      if (values >= std::min<std::size_t>(2, numeric_.size()) && !(words > values && !best)) {
        const bool named = best &&
                           (std::get<2>(best_rank) >= 2 || filled(grid_.rows[*best].cells) + 1 >= width_) &&
                           std::get<1>(best_rank);
        if (!named && is_run_of_times(cells)) return i;
        if (!is_remark(cells)) break;
      }
      const bool enough_names =
          2 * words >= numeric_.size() && filled(cells) >= std::min<std::size_t>(2, width_);
      if (!enough_names || values > words) continue;
      const auto known = static_cast<std::size_t>(std::ranges::count_if(cells, [](const std::string& cell) {
        // A sentence that describes a column is not its name.
        constexpr std::size_t longest_name = 50;
        return cell.size() <= longest_name && meaning_of(cell).role.has_value();
      }));
      // Among equals, names that we know come before their units, and names that we do not come after a
      // title.
      const std::tuple rank(!is_units(cells), filled(cells) <= width_ || !grid_.separator, known,
                            filled(cells), known > 0 ? 0 : i);
      if (!best || rank > best_rank) std::tie(best, best_rank) = std::tie(i, rank);
    }
    return best;
  }

  /// It has numbers where the body has them, whatever its labels say.
  [[nodiscard]] bool is_shaped_like_data(const Cells& cells) const {
    const std::size_t key = numeric_.front();
    return in_numeric_columns(cells, CellKind::value) >= std::min<std::size_t>(2, numeric_.size()) &&
           (numeric_.size() > 1 || cells.size() == width_) && kind_of(cells[key]) != CellKind::text;
  }

  /// A title, a row of units or a note: words, or nothing, where the first number belongs and little else.
  [[nodiscard]] bool is_remark(const Cells& cells) const {
    if (is_shaped_like_data(cells)) return false;
    if (cells.front().starts_with("# ") || cells.front() == "#") return true;
    const std::size_t key = numeric_.front();
    const std::size_t values = in_numeric_columns(cells, CellKind::value);
    if (values == 0) {
      const bool named_but_uncounted = key > 0 && kind_of(cells.front()) == CellKind::text &&
                                       !is_units(cells) && in_numeric_columns(cells, CellKind::missing) > 0 &&
                                       in_numeric_columns(cells, CellKind::text) == 0;
      const bool mistyped =
          key < cells.size() && is_digit(cells[key][0]) && !is_wordy(cells[key]) && filled(cells) > 1;
      return !named_but_uncounted && !mistyped;
    }
    const bool labelled = cells.front().find(':') != std::string::npos && is_wordy(cells.front()) &&
                          std::ranges::count(examined(), cells.front(), first_cell) < 2;
    const bool sentence =
        key < cells.size() && is_wordy(cells[key]) && count_kind(cells, CellKind::text) > values;
    return labelled || sentence;
  }

  /// A total in place of a time, a repeat of the names, or a lone remark among the data. A row of numbers
  /// that is merely called a total stays, until its arithmetic shows it to be one.
  [[nodiscard]] bool is_interruption(const Cells& cells) const {
    const std::size_t key = numeric_.front();
    if (key == 0 && kind_of(cells.front()) == CellKind::value) return false;
    if (cells != names_ && is_shaped_like_data(cells) && !is_total_without_time(cells)) return false;
    if (cells == names_ || cells.front().starts_with("# ") || cells.front() == "#") return true;
    if (filled(cells) == 1 && kind_of(cells.front()) == CellKind::text) return true;
    const auto labels = std::span(cells).first(std::min(key + 1, cells.size()));
    return std::ranges::any_of(labels, [&](const std::string& cell) { return is_total(cell); });
  }

  [[nodiscard]] bool is_total_without_time(const Cells& cells) const {
    if (std::ranges::none_of(cells, [&](const std::string& cell) { return is_total(cell); })) return false;
    for (std::size_t c = 0; c < std::min(cells.size(), names_.size()); ++c) {
      const bool lacks_value = cells[c].empty() || spells_missing(cells[c]) || is_total(cells[c]);
      if (lacks_value && meaning_of(names_[c]).role == Role::time) return true;
    }
    return false;
  }

  [[nodiscard]] bool is_total(const std::string& cell) const {
    if (cell.empty() || !is_letter(cell.front())) return false;
    const auto [known, is_new] = totals_.try_emplace(cell);
    if (is_new) known->second = names_a_total(cell);
    return known->second;
  }

  void set_aside(const GridRow& row, Severity severity) {
    constexpr std::size_t most_listed = 20;
    Cells cells = row.cells;
    std::erase(cells, "");
    if (++set_aside_ <= most_listed) {
      notes_.push_back({severity, grid_.place(row.line),
                        fmt::format("not read as data (a title, units, a total or a note): {}.",
                                    in_quotes(join(cells, " ")))});
    } else if (set_aside_ == most_listed + 1) {
      notes_.warn(grid_.place(row.line), "this and later rows like those above are not read as data.");
    }
  }

  /// Makes the names and every row equally long, where that can be done without guessing what is in which
  /// column.
  void fit_names(std::vector<GridRow>& body, std::size_t header_line) {
    const bool spaced = grid_.separator == Separator::space;
    if (header_line != 0 && names_.size() + 1 == width_ && starts_with_row_numbers(body))
      names_.insert(names_.begin(), "row");
    if (spaced && names_.size() > width_) {
      const auto last = names_.begin() + static_cast<std::ptrdiff_t>(width_) - 1;
      *last = join(Cells(last, names_.end()), " ");
      names_.resize(width_);
      notes_.warn(grid_.place(header_line),
                  "there are more words than columns, so the last column is taken to be {}. Check that each "
                  "name is over its own numbers.",
                  in_quotes(names_.back()));
    }
    // In a workbook a cell's column is certain. In text, a stray separator would shift the cells after it.
    if (header_line == 0 && grid_.separator) names_.resize(width_);
    std::size_t short_line = 0;
    for (GridRow& row : body) {
      if (spaced && row.cells.size() > names_.size()) join_words(row);
      while (row.cells.size() > names_.size() && row.cells.back().empty() && row.cells.size() <= width_)
        row.cells.pop_back();
      const bool only_blanks_beyond =
          filled(row.cells) ==
          filled(Cells(row.cells.begin(), row.cells.begin() + static_cast<std::ptrdiff_t>(std::min(
                                                                  names_.size(), row.cells.size()))));
      if (!grid_.separator && row.cells.size() > names_.size()) names_.resize(row.cells.size());
      const bool unplaceable = spaced && row.cells.size() < names_.size() && row.cells.size() > 1;
      if (unplaceable || (row.cells.size() > names_.size() && !only_blanks_beyond)) refuse_width(row);
      if (grid_.separator && row.cells.size() < std::min(width_, filled(names_)) && short_line == 0)
        short_line = row.line;
    }
    if (short_line != 0) {
      notes_.warn(grid_.place(short_line),
                  "this row has fewer cells than others; those at its end are taken as empty.");
    }
  }

  /// Makes one cell of a name such as South Bay, if no other run of words could be what makes the row too
  /// long.
  void join_words(GridRow& row) {
    const auto both_words = [](const std::string& a, const std::string& b) {
      return kind_of(a) == CellKind::text && kind_of(b) == CellKind::text;
    };
    Cells cells = row.cells;
    for (auto word = std::ranges::adjacent_find(cells, both_words); word != cells.end();
         word = std::ranges::adjacent_find(cells, both_words)) {
      *word += " " + word[1];
      cells.erase(word + 1);
    }
    if (cells.size() != names_.size()) return;
    row.cells = std::move(cells);
    if (!std::exchange(joined_words_, true))
      notes_.note(grid_.place(row.line), "words that follow each other are read as one cell.");
  }

  [[noreturn]] void refuse_width(const GridRow& row) const {
    const std::string_view remedy =
        grid_.separator == Separator::space
            ? "Write NA in empty cells, and put names of several words in quotation marks."
            : "If a number or a name contains the separator, put it in quotation marks.";
    throw InputError(grid_.place(row.line), "this row has {}, but the table has {}. {}",
                     counted(row.cells.size(), "cell"), counted(names_.size(), "column"), remedy);
  }

  /// As R's write.table leaves them, without a name above.
  static bool starts_with_row_numbers(const std::vector<GridRow>& body) {
    std::size_t number = 0;
    return std::ranges::all_of(
        body, [&](const GridRow& row) { return row.cells.front() == std::to_string(++number); });
  }

  Table as_table(std::vector<GridRow>& body) const {
    if (body.size() * names_.size() > limits::cells)
      throw InputError(grid_.source, "the table has more than {} cells.", limits::cells);
    std::vector<Cells> columns(names_.size(), Cells(body.size()));
    std::vector<std::size_t> lines;
    for (GridRow& row : body) {
      for (std::size_t c = 0; c < std::min(names_.size(), row.cells.size()); ++c)
        columns[c][lines.size()] = std::move(row.cells[c]);
      lines.push_back(row.line);
      row.cells = Cells();
    }
    Table table{{}, grid_.source, std::move(lines)};
    for (std::size_t c = 0; c < names_.size(); ++c) {
      if (names_[c].empty() && filled(columns[c]) == 0) continue;
      table.columns.push_back(
          {names_[c].empty() ? fmt::format("column {}", c + 1) : names_[c], std::move(columns[c])});
    }
    make_names_unique(table.columns);
    return table;
  }

  Grid grid_;
  Problems& notes_;
  Cells names_;
  std::vector<std::size_t> numeric_;
  std::size_t width_ = 0;
  std::size_t set_aside_ = 0;
  bool joined_words_ = false;
  mutable std::map<std::string, bool> totals_;
};

}  // namespace

StructuredTable find_structure(Grid grid, std::optional<int> header_line, Problems& notes) {
  return StructureFinder(std::move(grid), notes).find(header_line);
}

void make_names_unique(std::vector<Column>& columns) {
  std::map<std::string, int> uses;
  for (std::size_t c = 0; c < columns.size(); ++c) {
    std::string& name = columns[c].name;
    std::ranges::replace_if(
        name, [](char letter) { return letter == '\n' || letter == '\r'; }, ' ');
    if (name.empty()) name = fmt::format("column {}", c + 1);
    while (++uses[name] > 1) name = fmt::format("{} ({})", name, uses[name]);
  }
}

}  // namespace rookery
