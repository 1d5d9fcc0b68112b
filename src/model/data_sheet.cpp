#include "model/data_sheet.hpp"

#include <utility>

#include "base/text.hpp"

namespace rookery {

void DataSheet::set(Role role, std::size_t i, double value) {
  set_cell("", {data_->table_row(i), data_->table().index_of(data_->column_name(role)).value()}, value);
}

void DataSheet::set_count(const std::string& table, const Dataset& own, std::size_t i, double count,
                          bool is_additive) {
  if (own.number(Role::time, i) <= kept_until_) return;
  const auto put = [&](Role role, double value) {
    set_cell(table, {own.table_row(i), own.table().index_of(own.column_name(role)).value()}, value);
  };
  put(Role::count, count);
  const double factor = abs(count / own.number(Role::count, i));
  if (!positive.surrounds(factor)) return;
  if (own.has(Role::se) && !is_additive) put(Role::se, own.number(Role::se, i) * factor);
  if (own.has(Role::cv) && is_additive) put(Role::cv, own.number(Role::cv, i) / factor);
}

void DataSheet::set_cell(const std::string& table, CellPosition cell, double value) {
  set_text(table, cell,
           std::isnan(value) ? "" : exact_text(value == std::floor(value) ? value : rounded(value, 6)));
}

void DataSheet::set_text(const std::string& table, CellPosition cell, std::string text) {
  const auto [entry, is_new] = edited_.try_emplace({table, cell.column});
  if (is_new) entry->second = *table_named(table).columns[cell.column].cells;
  entry->second[rows_.contains(table) ? rows_.at(table)[cell.row] : cell.row] = std::move(text);
}

void DataSheet::pick_rows(const std::string& table, const std::vector<std::size_t>& rows) {
  if (rows_.contains(table))
    throw InputError(table, "histories with frequencies cannot be simulated for several sites.");
  apply_edits();
  table_named(table) = table_named(table).with_rows(rows);
}

void DataSheet::within(const Dataset& part, const RowsByTable& rows, const std::function<void()>& fill) {
  const Dataset* whole = std::exchange(data_, &part);
  rows_ = rows;
  fill();
  rows_.clear();
  data_ = whole;
}

void DataSheet::apply_edits() {
  for (auto& [place, cells] : edited_)
    table_named(place.first).columns[place.second].cells = std::move(cells);
  edited_.clear();
}

DataSpec DataSheet::finish() {
  apply_edits();
  return std::move(spec_);
}

}  // namespace rookery
