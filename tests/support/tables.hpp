#pragma once

#include <functional>

#include "support/command_line.hpp"
#include "support/testing.hpp"
#include "table/import.hpp"

namespace rookery::testing {

/// What `rookery import` made of a file.
struct Imported : CommandResult {
  /// The cells of a column of the tidy table, less the empty ones; none if there is no such column.
  [[nodiscard]] Cells column(const std::string& name) const {
    const Table table =
        read_table(out, "tidy",
                   {.read = {.separator = Separator::comma, .header_line = 1, .layout = Layout::rows},
                    .is_complete = true})
            .table;
    const Column* found = find_named(table.columns, name);
    Cells cells = found == nullptr ? Cells{} : *found->cells;
    std::erase(cells, "");
    return cells;
  }

  /// In alphabetical order.
  [[nodiscard]] Cells levels(const std::string& name) const {
    Cells labels = distinct(column(name));
    std::ranges::sort(labels);
    return labels;
  }

  [[nodiscard]] double sum(const std::string& name) const {
    double total = 0;
    for (const std::string& cell : column(name)) total += parse_number(cell).value_or(no_value);
    return total;
  }

  [[nodiscard]] std::string warnings() const {
    Cells lines = split(err, '\n');
    std::erase_if(lines, [](const std::string& line) { return !line.starts_with("warning:"); });
    return join(lines, "\n");
  }
};

inline Imported imported(std::string_view text, Cells flags = {}, std::string_view name = "t.csv") {
  const ScratchFolder scratch;
  flags.insert(flags.begin(), {"import", scratch.write(name, text)});
  return {run_command(flags)};
}

/// `heading`, and a row from `row(k)` for each k from 0 to before `count`.
inline std::string rows_of_text(std::string_view heading, int count,
                                const std::function<std::string(int)>& row) {
  std::string text = std::string(heading) + "\n";
  for (int k = 0; k < count; ++k) text += row(k) + "\n";
  return text;
}

/// An irregular count of about that size, the same for the same `k`.
inline int count_near(int size, int k) { return size + (k * 37 + 11) % 23 * size / 100; }

}  // namespace rookery::testing
