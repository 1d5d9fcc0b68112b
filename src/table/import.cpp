#include "table/import.hpp"

#include <fmt/format.h>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "table/delimited.hpp"
#include "table/encoding.hpp"
#include "table/number_format.hpp"
#include "table/numbers.hpp"
#include "table/reshape.hpp"
#include "table/roles.hpp"
#include "table/structure.hpp"
#include "table/vocabulary.hpp"
#include "table/workbook.hpp"

namespace rookery {
namespace {

bool holds_a_table(const Grid& grid) {
  const auto has_two_values = [](const GridRow& row) {
    return std::ranges::count(row.cells, CellKind::value, kind_of) >= 2;
  };
  return std::ranges::any_of(grid.rows, has_two_values);
}

class Importer {
 public:
  Importer(std::string source, const ReadOptions& options, Roles chosen)
      : source_(std::move(source)), chosen_(std::move(chosen)) {
    result_.used = options;
  }

  Import from_text(std::string_view bytes) {
    check_line_count(bytes, source_);
    const DecodedText text = decode(bytes, result_.used.encoding, source_);
    if (text.guessed)
      note(fmt::format("is not UTF-8, and is read as {}. If letters look wrong, choose another (--encoding).",
                       text.encoding));
    result_.used.encoding = text.encoding;
    return from_grid(split_text(text.utf8, result_.used.separator, source_));
  }

  Import from_workbook(Workbook& workbook) {
    const std::vector<std::string>& sheets = result_.sheets = workbook.sheet_names();
    const std::optional<std::string> wanted = result_.used.sheet;
    if (wanted && !contains(sheets, *wanted)) {
      throw InputError(
          source_, fmt::format("has no sheet {}. Its sheets are {}.", in_quotes(*wanted), listed(sheets)));
    }
    for (std::size_t i = 0; i < sheets.size(); ++i) {
      if (wanted && sheets[i] != *wanted) continue;
      Grid grid = workbook.sheet(i);
      if (!wanted && !holds_a_table(grid)) continue;
      if (!wanted && sheets.size() > 1)
        note(fmt::format("of its sheets ({}), {} is read (--sheet).", listed(sheets), in_quotes(sheets[i])));
      result_.used.sheet = sheets[i];
      return from_grid(std::move(grid));
    }
    throw InputError(source_, "has no sheet with a table of numbers.");
  }

 private:
  void note(std::string message) { result_.notes.push_back({Severity::note, source_, std::move(message)}); }

  Import from_grid(Grid grid) {
    ReadOptions& used = result_.used;
    Table& table = result_.table;
    used.separator = grid.separator;
    StructuredTable structured = find_structure(std::move(grid), used.header_line, result_.notes);
    table = std::move(structured.table);
    used.header_line = structured.header_line;

    if (used.layout == Layout::years_across ||
        (!used.layout && !names_chosen(Role::time) && has_years_across(table))) {
      stack_years();
    }
    settle_numbers(table, used, used.separator, result_.notes);
    if (used.layout == Layout::populations_across || (!used.layout && has_populations_across()))
      stack_populations();
    if (!used.layout) used.layout = Layout::rows;
    result_.roles = guess_roles(table, chosen_);
    return std::move(result_);
  }

  /// The user has given this role to a column of the file as it stands, so it needs no reshaping.
  [[nodiscard]] bool names_chosen(Role role) const {
    return chosen_.contains(role) && result_.table.index_of(chosen_.at(role));
  }

  void adopt(Reshaped reshaped) {
    result_.table = std::move(reshaped.table);
    chosen_.merge(reshaped.roles);
  }

  void stack_years() {
    result_.used.layout = Layout::years_across;
    note("has its years across the top; they are read as rows (--layout).");
    if (has_variables_down(result_.table)) {
      result_.table = transposed(result_.table);
    } else {
      adopt(from_years_across(result_.table, result_.notes));
    }
  }

  /// Roles without a count, so that every column that could be one stays a candidate.
  [[nodiscard]] Roles roles_beside_counts() const {
    Roles others = chosen_;
    others[Role::count] = others[Role::population] = "";
    return guess_roles(result_.table, others);
  }

  [[nodiscard]] bool has_populations_across() const {
    const Table& table = result_.table;
    if (names_chosen(Role::count) || (chosen_.contains(Role::count) && chosen_.at(Role::count) != "count"))
      return false;
    Roles unnamed = chosen_;
    unnamed.erase(Role::count);
    unnamed.erase(Role::population);
    const Roles roles = guess_roles(table, unnamed);
    const std::optional<std::size_t> time =
        roles.contains(Role::time) ? table.index_of(roles.at(Role::time)) : std::nullopt;
    if (roles.size() != 1 || !time || !identifies_rows(table, {*time})) return false;
    const std::vector<std::size_t> counts = possible_counts(table, roles);
    // Without names, the second column of numbers could as well be a standard error or a catch.
    const auto unclear = [&](std::size_t c) {
      const std::string& name = table.columns[c].name;
      return is_placeholder(name) || meaning_of(name).exact;
    };
    return counts.size() >= 2 && meaning_of(roles.at(Role::time)).role == Role::time &&
           std::ranges::none_of(counts, unclear);
  }

  void stack_populations() {
    result_.used.layout = Layout::populations_across;
    Roles others = roles_beside_counts();
    adopt(from_populations_across(result_.table, possible_counts(result_.table, others), result_.notes));
    chosen_.merge(others);
    if (const Column* names = find_named(result_.table.columns, chosen_.at(Role::population))) {
      note(fmt::format(
          "the columns {} are read as populations. If one of them is the count, choose it (--count).",
          listed(distinct(*names->cells))));
    }
  }

  std::string source_;
  Roles chosen_;
  Import result_;
};

}  // namespace

Import import_bytes(std::string_view bytes, const std::string& source, const ReadOptions& options,
                    const Roles& chosen) {
  Importer importer(source, options, chosen);
  return bytes.starts_with("PK\x03\x04") ? importer.from_workbook(*open_xlsx(bytes, source))
                                         : importer.from_text(bytes);
}

Import import_file(const Path& path, const ReadOptions& options, const Roles& chosen) {
  const std::string bytes = read_file(path, limits::file_bytes);
  const std::string source = as_valid_utf8(to_utf8(path.filename()));
  if (!bytes.starts_with("\xD0\xCF\x11\xE0")) return import_bytes(bytes, source, options, chosen);
  return Importer(source, options, chosen).from_workbook(*open_xls(path, bytes, source));
}

}  // namespace rookery
