#pragma once

#include "widgets/form.hpp"

/// The fields that the Data page and the import dialog have in common.
namespace rookery::ui {

struct DataAccess {
  std::function<const DataSpec&()> data;
  std::function<void(const QString& description, const std::function<void(DataSpec&)>& change)> edit;
  /// Columns of the file that can be the count, though the table has stacked them.
  std::function<Cells()> other_counts{};
};

/// The time, the count and what goes with it.
void add_count_fields(Form& form, const DataAccess& access);
/// The columns that name a series.
void add_series_fields(Form& form, const DataAccess& access);
/// Those for seasons and dates appear only if the time column holds them.
void add_time_fields(Form& form, const DataAccess& access);

/// A column's name, and under it its role.
std::string heading_of(const DataSpec& data, const std::string& column);

}  // namespace rookery::ui
