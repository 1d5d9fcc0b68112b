#pragma once

#include <string_view>

namespace rookery {

/// Whether the bytes of an xls file hold a workbook made of whole records of lawful length. FreeXL trusts the
/// lengths that it reads and overruns its buffer on a damaged one, so it must see only files that pass.
bool is_well_framed_xls(std::string_view bytes);

}  // namespace rookery
