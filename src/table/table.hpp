#pragma once

#include <map>
#include <string>
#include <vector>

#include "base/names.hpp"
#include "base/problem.hpp"
#include "base/shared.hpp"

namespace rookery {

using Cells = std::vector<std::string>;

struct Column {
  std::string name;
  /// Numbers have a decimal point and no grouping; a missing number is empty.
  Shared<Cells> cells;
  /// Why the column's numbers could not be settled, if so. Using the column is then an error.
  std::string doubt{};

  bool operator==(const Column&) const = default;
};

/// The user's data as named columns of text, all of one length.
struct Table {
  std::vector<Column> columns;
  /// The file that it was read from and each row's line there, for messages. Neither is saved or compared.
  std::string source{};
  Shared<std::vector<std::size_t>> lines{};

  [[nodiscard]] std::size_t rows() const { return columns.empty() ? 0 : columns.front().cells->size(); }
  [[nodiscard]] const std::string& cell(std::size_t row, std::size_t column) const {
    return (*columns[column].cells)[row];
  }
  [[nodiscard]] std::optional<std::size_t> index_of(std::string_view name) const;
  /// "line 7" or, where lines are not known, "row 6".
  [[nodiscard]] std::string row_name(std::size_t row) const;
  [[nodiscard]] Problem problem_at(CellPosition cell, std::string message,
                                   Severity severity = Severity::error) const;
  [[nodiscard]] Table with_rows(const std::vector<std::size_t>& kept) const;

  bool operator==(const Table& other) const { return columns == other.columns; }
};

/// The different values of `cells`, in order of first appearance.
Cells distinct(const Cells& cells);

enum class Role {
  time,
  count,
  se,
  cv,
  harvest,
  population,
  survey,
  spawners,
  recruits,
  effort,
  weight,
  species
};

constexpr auto names_of(Role /*tag*/) {
  return std::to_array<Named<Role>>({{Role::time, "time", "Time"},
                                     {Role::count, "count", "Count or index"},
                                     {Role::se, "se", "Standard error"},
                                     {Role::cv, "cv", "Coefficient of variation"},
                                     {Role::harvest, "harvest", "Harvest"},
                                     {Role::population, "population", "Population"},
                                     {Role::survey, "survey", "Survey"},
                                     {Role::spawners, "spawners", "Spawners"},
                                     {Role::recruits, "recruits", "Recruits"},
                                     {Role::effort, "effort", "Effort"},
                                     {Role::weight, "weight", "Weight"},
                                     {Role::species, "species", "Species"}});
}

constexpr bool holds_labels(Role role) {
  return role == Role::population || role == Role::survey || role == Role::species;
}

/// The name of the column that has each role.
using Roles = std::map<Role, std::string>;

}  // namespace rookery
