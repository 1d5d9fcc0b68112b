#pragma once

#include "families/structured/source_table.hpp"
#include "families/structured/sources.hpp"

namespace rookery::structured {

/// Animals released as a group, such as "adults", start in its first class.
std::size_t released_class(const SourceTable& table, const Classes& classes, std::size_t row);
/// Of an m-array: the columns whose names end in a number, under that time. A skipped time within them may
/// have none.
std::map<double, std::optional<std::size_t>> recapture_columns(const SourceTable& table);
bool is_among(Values times, double time, double step);
/// Of a history's occasion, from 1.
double time_of_occasion(const SourceTable& table, std::size_t occasion);

/// Both fill in the source's data and content. They throw InputError.
void read_m_array(const SourceTable& table, const Classes& classes, Source& source, Problems& remarks);
void read_histories(const SourceTable& table, const Classes& classes, Source& source, Problems& remarks);

}  // namespace rookery::structured
