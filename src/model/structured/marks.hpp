#pragma once

#include "model/structured/source_table.hpp"
#include "model/structured/sources.hpp"

namespace rookery::structured {

/// Both fill in the source's data and content. They throw InputError.
void read_m_array(const SourceTable& table, const Classes& classes, Source& source);
void read_histories(const SourceTable& table, const Classes& classes, Source& source, Problems& remarks);

}  // namespace rookery::structured
