#include "table/import.hpp"

#include "base/limits.hpp"
#include "base/text.hpp"
#include "table/encoding.hpp"
#include "table/file_grid.hpp"
#include "table/formats/formats.hpp"
#include "table/formats/stock_files.hpp"
#include "table/meaning/count_columns.hpp"
#include "table/meaning/steps.hpp"
#include "table/missing_codes.hpp"
#include "table/number_format.hpp"
#include "table/reshape.hpp"
#include "table/structure.hpp"

namespace rookery {
namespace {

std::string source_name(const Path& path) { return as_valid_utf8(to_utf8(path.filename())); }

/// Returns the names of a workbook's sheets.
Cells read_cells(Reading& reading, std::string_view bytes, const std::string& source) {
  FileGrid file = read_grid(bytes, source, reading.used, reading.notes);
  for (const auto special_table : {christmas_count_table, dlmtool_table}) {
    std::optional<Table> table =
        reading.used.header_line ? std::nullopt : special_table(file.grid, reading.notes);
    if (!table) continue;
    reading.table = std::move(*table);
    return file.sheets;
  }
  StructuredTable structured = find_structure(std::move(file.grid), reading.used.header_line, reading.notes);
  reading.table = std::move(structured.table);
  reading.used.header_line = structured.header_line;
  reading.ignored.insert(reading.ignored.end(), structured.hidden.begin(), structured.hidden.end());
  return file.sheets;
}

void stack_years(Reading& reading) {
  const bool is_named = reading.column(Role::time) != nullptr || reading.column(Role::count) != nullptr;
  if (reading.used.layout != Layout::years_across &&
      (reading.used.layout || is_named || !has_years_across(reading.table)))
    return;
  reading.used.layout = Layout::years_across;
  reading.note("has its years across the top; they are read as rows (--layout).");
  if (has_variables_down(reading.table)) {
    reading.rows_were_species = meaning_of(reading.table.columns.front().name).role == Role::species;
    reading.table = transposed(reading.table);
    return;
  }
  Reshaped reshaped = from_years_across(reading.table, reading.skips_empty_years);
  reading.table = std::move(reshaped.table);
  reading.roles.merge(reshaped.roles);
}

void join_files(Reading& reading, const Path& path) {
  const bool was_asked = !reading.choices.read.join.empty();
  if (contains(reading.used.join, "none") ||
      (!was_asked && (reading.choices.is_complete || reading.choices.read.layout)))
    return;
  const Cells files = was_asked ? reading.used.join : sibling_files(path);
  if (files.empty()) return;
  try {
    std::vector<Table> others;
    Problems notes;
    for (const std::string& file : files) {
      std::error_code ignored;
      const Path beside = path.parent_path() / path_from_utf8(file);
      const Path own = std::filesystem::exists(beside, ignored) ? beside : path_from_utf8(file);
      Reading other({}, {.read = {.decimal = reading.used.decimal, .missing = reading.used.missing}});
      read_cells(other, read_file(own, limits::file_bytes), source_name(own));
      settle_numbers(other.table, other.used, other.used.separator, other.notes);
      others.push_back(std::move(other.table));
      merge(notes, other.notes);
    }
    if (const std::optional<std::string> fault = join_stock_files(reading, others))
      throw InputError("--join", *fault);
    reading.used.join = files;
    merge(reading.notes, notes);
  } catch (const InputError& error) {
    if (was_asked) throw;
    reading.note(
        fmt::format("is read without {}, which may belong to it. {}", quoted_list(files), error.what()));
  }
}

/// Spreadsheets often hold rows with no count, which lack their time or their place too. `label` is either.
void drop_rows_without_data(Reading& reading, Role label) {
  if (reading.choices.is_complete || reading.column(label) == nullptr ||
      reading.column(Role::count) == nullptr)
    return;
  std::vector<std::size_t> kept;
  Cells dropped;
  for (std::size_t row = 0; row < reading.table.rows(); ++row) {
    const auto has = [&](Role role) {
      return reading.column(role) != nullptr && !(*reading.column(role)->cells)[row].empty();
    };
    if (has(label) || has(Role::count) || has(Role::harvest)) {
      kept.push_back(row);
    } else {
      dropped.push_back(reading.table.row_name(row));
    }
  }
  if (dropped.empty() || kept.empty()) return;
  reading.table = reading.table.with_rows(kept);
  reading.note(fmt::format("rows with neither a {} nor a count are set aside: {}.", name_of(label),
                           listed(distinct(dropped))));
}

void ask_about_codes(Reading& reading) {
  for (TableQuestion& question :
       questions_about_codes(reading.table, reading.roles, reading.kept_rows(), reading.used.not_missing)) {
    const CellPosition cell = question.problem.cell.value_or(CellPosition{});
    const bool is_negative = parse_number(reading.table.cell(cell.row, cell.column)).value_or(0) < 0;
    if (reading.choices.batch_by.empty() || is_negative) {
      reading.questions.push_back(std::move(question));
      continue;
    }
    // Among thousands of series, one odd cell must not hold up the rest.
    question.problem.severity = Severity::warning;
    reading.notes.push_back(std::move(question.problem));
  }
}

Import interpreted(Reading reading) {
  Cells numeric_columns = names_in(reading.table.columns);
  std::erase_if(numeric_columns, [&](const std::string& name) { return !reading.holds_numbers(name); });
  if (!reading.used.layout && !reading.is_chosen(Role::count) && !reading.choices.is_complete)
    stack_months(reading);
  find_time(reading);
  find_counts(reading);
  // Until the count is known, any column of numbers could pass for its error or for a label.
  const bool lacks_count = !reading.questions.empty();
  if (!lacks_count) find_companions(reading);
  drop_rows_without_data(reading, Role::time);
  if (!lacks_count) find_series(reading);
  drop_rows_without_data(reading, Role::population);
  drop_total_series(reading);
  combine_rows(reading);
  std::erase_if(reading.roles, [](const auto& entry) { return entry.second.empty(); });
  if (!reading.choices.is_complete && !lacks_count) ask_about_codes(reading);
  settle_scales(reading);
  std::erase_if(reading.roles, [](const auto& entry) { return entry.second.empty(); });
  reading.used.layout = reading.used.layout.value_or(Layout::rows);
  return {.table = std::move(reading.table),
          .roles = std::move(reading.roles),
          .used = std::move(reading.used),
          .sheets = {},
          .notes = std::move(reading.notes),
          .questions = std::move(reading.questions),
          .time = reading.time,
          .covariates = reading.choices.covariates,
          .numeric_columns = std::move(numeric_columns)};
}

/// `path` is empty for bytes that are in no file.
Import import_from(std::string_view bytes, const std::string& source, const Path& path,
                   const TableChoices& choices) {
  if (std::optional<Import> histories = import_mark_file(bytes, source)) return std::move(*histories);
  Reading reading({}, choices);
  Cells sheets = read_cells(reading, bytes, source);
  apply_scheme(reading);
  stack_years(reading);
  settle_numbers(reading.table, reading.used, reading.used.separator, reading.notes);
  if (!path.empty()) join_files(reading, path);
  Import import = interpreted(std::move(reading));
  import.sheets = std::move(sheets);
  return import;
}

}  // namespace

Import read_table(const Path& path, const TableChoices& choices) {
  return import_from(read_file(path, limits::file_bytes), source_name(path), path, choices);
}

Import read_table(std::string_view bytes, const std::string& source, const TableChoices& choices) {
  return import_from(bytes, source, {}, choices);
}

Import interpret_table(Table table, TableChoices choices) {
  choices.read.layout = Layout::rows;
  return interpreted({std::move(table), std::move(choices)});
}

}  // namespace rookery
