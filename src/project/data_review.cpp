#include "project/data_review.hpp"

#include <set>

#include "base/text.hpp"
#include "table/missing_codes.hpp"
#include "table/partition.hpp"
#include "table/vocabulary.hpp"

namespace rookery {
namespace {

/// The columns without a role that tell most of the repeated rows apart.
Cells columns_that_differ(const Dataset& data, const std::vector<std::size_t>& rows, const Partition& cells) {
  Cells names;
  for (const Column& column : data.table().columns) {
    if (!data.role_of(column.name) &&
        2 * cells.crossed_with({*column.cells, rows}).repeats() <= cells.repeats())
      names.push_back(in_quotes(column.name));
  }
  return names;
}

/// The counts, grouped by series and time.
struct CountGroups {
  /// Of the dataset, and the same of its table.
  std::vector<std::size_t> counted_rows;
  std::vector<std::size_t> rows;
  Partition cells{0};
};

/// Those that have a value in that role.
CountGroups count_groups(const Dataset& data, Role value = Role::count) {
  if (data.size() == 0 || !data.has(Role::time) || !data.has(value)) return {};
  CountGroups groups{data.all_rows(), {}};
  std::erase_if(groups.counted_rows, [&](std::size_t i) { return std::isnan(data.number(value, i)); });
  Cells times(data.table().rows());
  for (const std::size_t i : groups.counted_rows)
    times[groups.rows.emplace_back(data.table_row(i))] = exact_text(data.number(Role::time, i));
  groups.cells = {times, groups.rows};
  for (const Role role : {Role::population, Role::survey, Role::species}) {
    if (data.has(role))
      groups.cells = groups.cells.crossed_with(
          {*find_named(data.table().columns, data.column_name(role))->cells, groups.rows});
  }
  return groups;
}

std::optional<Problem> replicates_warning(const Dataset& data) {
  const auto [counted_rows, rows, cells] = count_groups(data);
  if (cells.repeats() == 0) return std::nullopt;
  std::size_t first = 0;
  while (cells.group_of(first) == first) ++first;
  std::string message = fmt::format(
      "{} has more than one count{}. Counts of one series at one time are taken as replicates, which are "
      "repeat counts of the same animals ({} in all).",
      time_text(data.number(Role::time, counted_rows[first])),
      data.levels(Role::population).size() > 1
          ? " at " + in_quotes(data.label(Role::population, counted_rows[first]))
          : "",
      cells.repeats());
  if (cells.crossed_with({*find_named(data.table().columns, data.column_name(Role::count))->cells, rows})
          .size() == cells.size())
    message +=
        " They all repeat the same numbers, so they may be rows that were entered twice; if so, leave them "
        "out.";
  message += " If they are parts of one count, add them up (--repeats sum).";
  if (const Cells others = columns_that_differ(data, rows, cells); !others.empty())
    message += fmt::format(
        " They differ in {}; if that names a series, make it part of the population (--population).",
        listed(others, 4));
  return data.problem_at(counted_rows[first], Role::time, message, Severity::warning);
}

std::optional<Problem> pooled_pairs_warning(const Dataset& data) {
  const auto [counted_rows, rows, cells] = count_groups(data, Role::recruits);
  if (cells.repeats() == 0) return std::nullopt;
  std::size_t first = 0;
  while (cells.group_of(first) == first) ++first;
  return data.problem_at(
      counted_rows[first], Role::time,
      fmt::format(
          "{} has more than one pair of spawners and recruits, and all are fitted by one curve. If they are "
          "of different stocks or surveys, keep one (--where), or fit each as a batch (--by).",
          time_text(data.number(Role::time, counted_rows[first]))),
      Severity::warning);
}

}  // namespace

DataSpec data_from(Import& import, const TableChoices& choices, std::string file) {
  DataSpec data{.file = std::move(file),
                .read = import.used,
                .table = import.table,
                .columns = import.roles,
                .where = choices.where,
                .time = import.time,
                .where_not = choices.where_not,
                .covariates = import.covariates};
  if (import.histories) data.tables.push_back({.name = "histories", .table = *import.histories});
  for (const Problem& note : import.notes) {
    if (note.severity == Severity::warning) data.doubts.push_back(note.text());
  }
  std::erase_if(import.notes, [](const Problem& note) { return note.severity == Severity::warning; });
  return data;
}

Cells empty_series(const Dataset& data) {
  if (!data.has(Role::population) || !data.has(Role::count)) return {};
  std::set<std::string_view> with_animals;
  for (std::size_t i = 0; i < data.size(); ++i) {
    if (data.number(Role::count, i) > 0) with_animals.insert(data.label(Role::population, i));
  }
  Cells names = with_animals.empty() ? Cells{} : data.levels(Role::population);
  std::erase_if(names, [&](const std::string& name) { return with_animals.contains(name); });
  return names;
}

Problem empty_series_warning(const Cells& names) {
  return {Severity::warning, "data.columns.population",
          fmt::format("{} {} no count above 0, and {} set aside.", listed(mapped(names, in_quotes), 5),
                      names.size() == 1 ? "has" : "have", names.size() == 1 ? "is" : "are")};
}

bool has_only_histories(const Dataset& data) {
  const std::vector<FurtherTable>& tables = data.further_tables();
  return tables.size() == 1 && tables.front().table.index_of("history") &&
         std::ranges::all_of(data.all_rows(),
                             [&](std::size_t i) { return std::isnan(data.number(Role::count, i)); });
}

bool has_replicates(const Dataset& data) { return count_groups(data).cells.repeats() > 0; }

Problems review(const DataSpec& spec, const Dataset& data) {
  Problems found;
  for (const std::string& doubt : spec.doubts) found.warn("", doubt);
  const bool has_declared_replicates = spec.read.repeats == Repeats::replicates;
  for (const auto check : {replicates_warning, pooled_pairs_warning}) {
    if (std::optional<Problem> warning = has_declared_replicates ? std::nullopt : check(data))
      found.push_back(std::move(*warning));
  }
  if (const Cells names = data.levels(Role::population);
      !data.has(Role::species) && names.size() > 1 &&
      meaning_of(data.column_name(Role::population)).role == Role::species)
    found.warn("data.columns.population",
               "the populations are different species ({}), and are added up in the total.",
               listed(names, 4));
  if (data.has(Role::count) && !data.has(Role::harvest) && !data.has(Role::weight) &&
      data.levels(Role::population).size() > 1 && names_an_index(data.column_name(Role::count))) {
    found.warn("data.columns.count",
               "{} is an index or a density, so the populations' total weighs them alike, whatever their "
               "real sizes. Read each on its own, or give them weights (--weight).",
               in_quotes(data.column_name(Role::count)));
  }
  for (const TableQuestion& question :
       questions_about_codes(spec.table, spec.columns, kept_rows(spec), spec.read.not_missing)) {
    const CellPosition cell = question.problem.cell.value_or(CellPosition{});
    found.push_back(spec.table.problem_at(cell,
                                          fmt::format("{} looks like a code for a missing value, but is "
                                                      "taken as a number. If it is a code, empty such cells.",
                                                      spec.table.cell(cell.row, cell.column)),
                                          Severity::warning));
  }
  return found;
}

std::optional<Problem> species_question(const Dataset& data) {
  const Cells species = data.levels(Role::species);
  if (species.size() < 2) return std::nullopt;
  const std::string& column = data.column_name(Role::species);
  return Problem{Severity::error, "data.columns.species",
                 fmt::format("the table holds {} species ({}), which are not added up or put in one model "
                             "unless you ask. Keep one (--where {}), "
                             "or fit each on its own, as a batch (--by {}). For one model of them all, take "
                             "the role of species away (--species none).",
                             species.size(), listed(species, 5), in_quotes(column + "=" + species.front()),
                             in_quotes(column))};
}

}  // namespace rookery
