#pragma once

#include "table/absences.hpp"
#include "table/grid.hpp"
#include "table/meaning/reading.hpp"

/// The files of the field's own programs and schemes, each recognised by its contents.
namespace rookery {

/// The counts of a Christmas Bird Count circle, from among the other tables of Audubon's export.
std::optional<Table> christmas_count_table(const Grid& grid, Problems& notes);

/// The time series of a DLMtool or MSEtool data file, which has a row for each quantity.
std::optional<Table> dlmtool_table(const Grid& grid, Problems& notes);

/// The capture histories of a MARK input file.
std::optional<Import> import_mark_file(std::string_view bytes, const std::string& source);

/// For TRIM, the Breeding Bird Survey, eBird and the Living Planet Index: says which columns matter, and what
/// their codes mean. It comes before the numbers are settled.
void apply_scheme(Reading& reading);

}  // namespace rookery
