#pragma once

#include "table/grid.hpp"

namespace rookery {

/// Cuts UTF-8 text into cells, by RFC 4180's quoting rules and with any line end.
Grid split_text(std::string_view text, std::optional<Separator> separator, const std::string& source);

}  // namespace rookery
