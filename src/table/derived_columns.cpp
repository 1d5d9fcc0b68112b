#include "table/derived_columns.hpp"

#include <cmath>

#include "base/text.hpp"
#include "math/constants.hpp"
#include "table/structure.hpp"

namespace rookery {

Cells columns_named(const Table& table, const std::string& name) {
  if (table.index_of(name)) return {name};
  const Cells parts = split(name, '+');
  const auto is_known = [&](const std::string& part) { return table.index_of(part).has_value(); };
  return std::ranges::all_of(parts, is_known) ? parts : Cells{};
}

std::string name_for_several(const Cells& columns) { return join(columns, " + "); }

std::string add_column(Table& table, const std::string& name, Cells cells) {
  table.columns.push_back({name, std::move(cells)});
  make_names_unique(table.columns);
  return table.columns.back().name;
}

std::string combine_labels(Table& table, const Cells& columns) {
  std::string name = name_for_several(columns);
  if (table.index_of(name)) return name;
  Cells labels(table.rows());
  for (const std::string& column : columns) {
    const Cells& cells = *find_named(table.columns, column)->cells;
    for (std::size_t row = 0; row < labels.size(); ++row) {
      if (!cells[row].empty()) labels[row] += (labels[row].empty() ? "" : " / ") + cells[row];
    }
  }
  return add_column(table, name, std::move(labels));
}

std::string add_up(Table& table, const Cells& columns, bool needs_all) {
  std::string name = name_for_several(columns);
  if (table.index_of(name)) return name;
  const auto parts = mapped(columns, [&](const auto& own) { return *find_named(table.columns, own); });
  Cells sums(table.rows());
  for (std::size_t row = 0; row < sums.size(); ++row) {
    double sum = 0;
    std::size_t known = 0;
    for (const Column& part : parts) {
      const std::string& cell = (*part.cells)[row];
      const std::optional<double> number = parse_number(cell);
      // A faulty cell or a code for a missing value stands in the sum's place, where it will be reported.
      if (!cell.empty() && !(number >= 0.0)) sums[row] = cell;
      sum += number.value_or(0);
      known += number ? 1U : 0U;
    }
    if (sums[row].empty() && known >= (needs_all ? parts.size() : 1)) sums[row] = cell_for(sum);
  }
  name = add_column(table, name, std::move(sums));
  for (const Column& part : parts) {
    if (!part.doubt.empty()) table.columns.back().doubt = part.doubt;
  }
  return name;
}

std::vector<double> numbers_of(const Cells& cells) {
  return mapped(cells, [](const std::string& cell) { return parse_number(cell).value_or(no_value); });
}

std::string cell_for(double number) { return std::isfinite(number) ? exact_text(rounded(number, 13)) : ""; }

}  // namespace rookery
