#include "table/workbook/sheet.hpp"

#include <set>
#include <utility>

#include "base/text.hpp"
#include "table/encoding.hpp"
#include "table/numbers.hpp"
#include "table/times.hpp"
#include "table/vocabulary.hpp"

namespace rookery::workbook {
namespace merging {
namespace {

bool is_date_or_season(std::string_view cell) { return parse_season(cell) || parse_date(cell); }

/// What is known of a column, to tell whether its numbers name rows or measure something.
struct Profile {
  /// The last text above its first value.
  std::string heading;
  std::size_t values = 0;
  std::size_t times = 0;
  std::size_t whole_numbers = 0;
  /// Its first value is one of a row of years, so the others are that year's counts.
  bool under_a_year = false;
  /// The numbers that are merged down, and the rows that they take up.
  std::size_t merges = 0;
  std::size_t merged_rows = 0;
  std::set<std::string> merged_values;

  [[nodiscard]] std::optional<Role> named_role() const {
    const HeaderMeaning meaning = meaning_of(heading);
    return meaning.exact ? meaning.role : std::nullopt;
  }

  [[nodiscard]] bool is_named_as_measure() const {
    const std::optional<Role> role = named_role();
    return under_a_year || (role && role != Role::time && !holds_labels(*role));
  }

  [[nodiscard]] bool holds_times() const { return values > 0 && times == values && !is_named_as_measure(); }

  /// Identifiers are merged as a rule, and counts only here and there.
  [[nodiscard]] bool could_identify() const {
    return whole_numbers == values && !is_named_as_measure() && merged_rows >= values - merges;
  }

  [[nodiscard]] bool is_named_as_identifier() const {
    const std::vector<std::string> words = split(folded(heading), ' ');
    return !words.empty() && (words.front() == "id" || words.back() == "id" || words.back() == "code");
  }

  /// As the plots do, when each year has a block of rows.
  [[nodiscard]] bool comes_round_again() const { return 2 * merged_values.size() <= merges; }
};

bool is_row_of_years(const Cells& cells) {
  std::size_t years = 0;
  for (const std::string& cell : cells) {
    if (kind_of(cell) != CellKind::value) continue;
    if (!parse_year(cell)) return false;
    ++years;
  }
  return years >= 2;
}

/// With a heading over each, numbers that all look like years are a year and its counts.
bool is_under_headings(const Cells& cells, const std::vector<Profile>& columns) {
  for (std::size_t c = 0; c < cells.size(); ++c) {
    if (kind_of(cells[c]) == CellKind::value && columns[c].heading.empty()) return false;
  }
  return true;
}

std::string area_name(const Area& area) {
  return cell_name({area.rows.first, area.columns.first}) + ":" +
         cell_name({area.rows.last, area.columns.last});
}

class Settler {
 public:
  explicit Settler(Sheet& sheet) : sheet_(sheet) {}

  void settle() {
    for (const Area& area : sheet_.merged) clear_covered(area);
    find_keys();
    for (const Area& area : sheet_.merged) {
      const std::string text = first_text(area);
      const bool down = area.rows.last > area.rows.first;
      if (text.empty() || (!down && area.columns.last == area.columns.first)) continue;
      const bool heads_columns = !down && years_row_ == area.rows.first;
      if (kind_of(text) != CellKind::value || is_date_or_season(text) || keys_.contains(area.columns.first)) {
        fill_down(area, text);
      } else if (!heads_columns) {
        kept_once_.push_back(area_name(area));
      }
    }
    tell(Severity::note, filled_,
         "merged cells were filled down, so that each row has its label or time: {}.");
    tell(Severity::warning, kept_once_,
         "a number that is merged over several cells is read once, in the first of them, and the others are "
         "left empty: {}.");
    tell(Severity::warning, covered_,
         "merged cells cover other values, which a spreadsheet does not show and which are not read: {}.");
  }

 private:
  [[nodiscard]] std::string first_text(const Area& area) const {
    const auto row = sheet_.rows.find(area.rows.first);
    const bool present = row != sheet_.rows.end() && area.columns.first < row->second.size();
    return present ? row->second[area.columns.first] : "";
  }

  /// Visits only the rows that hold something. Areas never overlap in a sound file; the budget stops one in
  /// which they all do.
  template <class Visit>
  void for_rows(const Area& area, Visit visit) {
    for (auto row = sheet_.rows.lower_bound(area.rows.first);
         row != sheet_.rows.end() && row->first <= area.rows.last; ++row) {
      sheet_.budget().spend(sizeof(std::string));
      visit(row->first, row->second);
    }
  }

  /// The cells under a merge can keep their old values, often copies of the first.
  void clear_covered(const Area& area) {
    const std::string shown = first_text(area);
    sheet_.budget().spend(shown.size());
    bool differs = false;
    for_rows(area, [&](std::size_t row, Cells& cells) {
      for (std::size_t c = area.columns.first; c <= area.columns.last && c < cells.size(); ++c) {
        if (row == area.rows.first && c == area.columns.first) continue;
        sheet_.budget().spend(1);
        const std::string covered = std::exchange(cells[c], "");
        differs = differs || (!covered.empty() && covered != shown);
      }
      while (!cells.empty() && cells.back().empty()) cells.pop_back();
    });
    if (differs) covered_.push_back(area_name(area));
  }

  std::vector<Profile> profiles() {
    std::vector<Profile> columns;
    bool in_headings = true;
    for (const auto& [row, cells] : sheet_.rows) {
      if (cells.size() > columns.size()) columns.resize(cells.size());
      const bool years_across = in_headings && is_row_of_years(cells) && !is_under_headings(cells, columns);
      if (years_across) years_row_ = row;
      std::size_t values = 0;
      for (std::size_t c = 0; c < cells.size(); ++c) {
        Profile& column = columns[c];
        const CellKind kind = kind_of(cells[c]);
        if (kind == CellKind::text && column.values == 0) column.heading = cells[c];
        if (kind != CellKind::value) continue;
        ++values;
        ++column.values;
        column.under_a_year = column.under_a_year || years_across;
        if (parse_year(cells[c]) || parse_date(cells[c])) ++column.times;
        if (std::ranges::all_of(cells[c], is_digit)) ++column.whole_numbers;
      }
      in_headings = in_headings && values < 2;
    }
    for (const Area& area : sheet_.merged) {
      std::string text = first_text(area);
      if (area.rows.last == area.rows.first || kind_of(text) != CellKind::value) continue;
      Profile& column = columns.at(area.columns.first);
      ++column.merges;
      column.merged_rows += area.rows.last - area.rows.first + 1;
      column.merged_values.insert(std::move(text));
    }
    return columns;
  }

  /// Finds the columns whose numbers say which row this is: the times, and the leading identifiers.
  void find_keys() {
    const std::vector<Profile> columns = profiles();
    // Counts can lie between 1500 and 2200 too, so only one column is taken for the years by its contents.
    auto years = std::ranges::find_if(columns, [](const Profile& c) {
      return c.holds_times() && meaning_of(c.heading).role == Role::time;
    });
    if (years == columns.end()) years = std::ranges::find_if(columns, &Profile::holds_times);
    std::optional<std::size_t> first_time;
    std::vector<std::size_t> others;
    for (std::size_t c = 0; c < columns.size(); ++c) {
      if (columns[c].values == 0) continue;
      if (std::cmp_equal(c, years - columns.begin()) || columns[c].named_role() == Role::time) {
        keys_.insert(c);
        first_time = first_time.value_or(c);
      } else if (columns[c].is_named_as_identifier()) {
        keys_.insert(c);
      } else {
        others.push_back(c);
      }
    }
    // The last column of numbers is left to be the count.
    for (std::size_t i = 0; i + 1 < others.size(); ++i) {
      const Profile& column = columns[others[i]];
      const bool before_time = first_time && others[i] < *first_time;
      // After the time is where counts usually stand, so more is asked of an identifier there.
      if (column.could_identify() && (before_time || !first_time || column.comes_round_again())) {
        keys_.insert(others[i]);
      } else if (!before_time) {
        break;
      }
    }
  }

  /// A row with nothing else in it stays blank, as under a tall title.
  void fill_down(const Area& area, const std::string& text) {
    bool filled = false;
    for_rows(area, [&](std::size_t row, const Cells& cells) {
      if (row == area.rows.first || cells.empty()) return;
      sheet_.budget().spend(text.size());
      sheet_.put({row, area.columns.first}, text);
      filled = true;
    });
    if (filled) filled_.push_back(area_name(area));
  }

  void tell(Severity severity, const std::vector<std::string>& areas,
            fmt::format_string<std::string> message) {
    if (!areas.empty())
      sheet_.notes.push_back({severity, sheet_.source(), fmt::format(message, listed(areas))});
  }

  Sheet& sheet_;
  std::set<std::size_t> keys_;
  std::optional<std::size_t> years_row_;
  std::vector<std::string> filled_;
  std::vector<std::string> kept_once_;
  std::vector<std::string> covered_;
};

}  // namespace
}  // namespace merging

void settle_merged_cells(Sheet& sheet) {
  if (!sheet.merged.empty()) merging::Settler(sheet).settle();
}

}  // namespace rookery::workbook
