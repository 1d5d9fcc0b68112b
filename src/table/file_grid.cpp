#include "table/file_grid.hpp"

#include "base/text.hpp"
#include "table/delimited.hpp"
#include "table/encoding.hpp"
#include "table/numbers.hpp"
#include "table/workbook/sheet.hpp"
#include "table/workbook/workbook.hpp"

namespace rookery {
namespace file_grid {
namespace {

using workbook::Sheet;

Grid from_text(std::string_view bytes, const std::string& source, ReadOptions& options, Problems& notes) {
  check_line_count(bytes, source);
  const DecodedText text = decode(bytes, options.encoding, source);
  if (text.guessed)
    notes.note(source, "is not UTF-8, and is read as {}. If letters look wrong, choose another (--encoding).",
               text.encoding);
  options.encoding = text.encoding;
  return split_text(text.utf8, options.separator, source);
}

/// A formula without a value counts as a number, so that its sheet is not passed over for another.
bool holds_a_table(const Sheet& sheet) {
  return std::ranges::any_of(sheet.rows, [](const auto& row) {
    const Cells& cells = row.second;
    return std::ranges::count(cells, CellKind::value, kind_of) +
               std::ranges::count(cells, workbook::uncalculated) >=
           2;
  });
}

struct ChosenSheet {
  std::size_t index;
  Sheet sheet;
};

class SheetChooser {
 public:
  SheetChooser(workbook::Workbook& book, const std::string& source, Problems& notes)
      : book_(book), source_(source), notes_(notes), names_(names_in(book.entries())) {}

  ChosenSheet named(const std::string& wanted) {
    const auto name = std::ranges::find(names_, composed(wanted));
    if (name == names_.end())
      throw InputError(source_, "has no sheet {}. Its sheets are {}.", in_quotes(wanted), listed(names_));
    const auto index = static_cast<std::size_t>(name - names_.begin());
    return {index, book_.sheet(index)};
  }

  ChosenSheet unasked() {
    if (std::optional<ChosenSheet> shown = next_table(0, Visibility::shown)) {
      if (names_.size() > 1) {
        const std::string other = other_table(shown->index);
        notes_.push_back({other.empty() ? Severity::note : Severity::warning, source_,
                          fmt::format("of its sheets ({}), {} is read (--sheet).{}", listed(described()),
                                      in_quotes(names_[shown->index]), other)});
      }
      return std::move(*shown);
    }
    std::optional<ChosenSheet> hidden = next_table(0, Visibility::hidden);
    if (!hidden) throw InputError(source_, "has no sheet with a table of numbers.");
    const std::string name = in_quotes(names_[hidden->index]);
    if (const std::optional<ChosenSheet> second = next_table(hidden->index + 1, Visibility::hidden))
      throw InputError(source_, "has tables only in hidden sheets, such as {} and {}. Choose one (--sheet).",
                       name, in_quotes(names_[second->index]));
    notes_.warn(source_, "the sheet {} is hidden, but is read since no other holds a table.", name);
    return std::move(*hidden);
  }

 private:
  enum class Visibility { shown, hidden };

  [[nodiscard]] std::vector<std::string> described() const {
    std::vector<std::string> names = names_;
    for (std::size_t i = 0; i < names.size(); ++i) names[i] += book_.entries()[i].hidden ? " [hidden]" : "";
    return names;
  }

  std::optional<ChosenSheet> next_table(std::size_t from, Visibility visibility) {
    for (std::size_t i = from; i < names_.size(); ++i) {
      if (book_.entries()[i].hidden != (visibility == Visibility::hidden)) continue;
      if (Sheet sheet = book_.sheet(i); holds_a_table(sheet)) return ChosenSheet{i, std::move(sheet)};
    }
    return std::nullopt;
  }

  /// A sentence about the next visible sheet with a table, or nothing if there is none.
  std::string other_table(std::size_t chosen) {
    try {
      const std::optional<ChosenSheet> other = next_table(chosen + 1, Visibility::shown);
      return other ? fmt::format(" {} holds a table too.", in_quotes(names_[other->index])) : "";
    } catch (const InputError&) {
      // A fault in a sheet that is not used is no reason to refuse the one that is.
      return " A later sheet cannot be read, and may hold a table too.";
    }
  }

  workbook::Workbook& book_;
  const std::string& source_;
  Problems& notes_;
  std::vector<std::string> names_;
};

FileGrid from_workbook(workbook::Workbook& book, const std::string& source, ReadOptions& options,
                       Problems& notes) {
  if (book.entries().empty()) throw InputError(source, "has no sheets.");
  SheetChooser chooser(book, source, notes);
  ChosenSheet chosen = options.sheet ? chooser.named(*options.sheet) : chooser.unasked();
  options.sheet = book.entries()[chosen.index].name;
  return {workbook::finished_grid(std::move(chosen.sheet), notes), names_in(book.entries())};
}

}  // namespace
}  // namespace file_grid

FileGrid read_grid(std::string_view bytes, const std::string& source, ReadOptions& options, Problems& notes) {
  const std::unique_ptr<workbook::Workbook> book = workbook::open_workbook(bytes, source, options.encoding);
  FileGrid file = book ? file_grid::from_workbook(*book, source, options, notes)
                       : FileGrid{file_grid::from_text(bytes, source, options, notes)};
  options.separator = file.grid.separator;
  return file;
}

}  // namespace rookery
