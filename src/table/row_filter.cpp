#include "table/row_filter.hpp"

#include <numeric>
#include <unordered_set>

#include "base/text.hpp"

namespace rookery {

std::string comparable(const std::string& cell) {
  const std::optional<double> number = parse_number(cell);
  return number ? exact_text(*number) : cell;
}

std::vector<std::size_t> filtered_rows(const Table& table, const ValuesByColumn& where,
                                       const ValuesByColumn& where_not) {
  std::vector<std::size_t> rows(table.rows());
  std::iota(rows.begin(), rows.end(), 0);
  const auto apply = [&](const ValuesByColumn& filters, bool keeps) {
    for (const auto& [name, values] : filters) {
      const Column* column = find_named(table.columns, name);
      if (column == nullptr) continue;
      std::unordered_set<std::string> wanted;
      for (const std::string& value : values) wanted.insert(comparable(value));
      std::erase_if(
          rows, [&](std::size_t row) { return wanted.contains(comparable((*column->cells)[row])) != keeps; });
    }
  };
  apply(where, true);
  apply(where_not, false);
  return rows;
}

}  // namespace rookery
