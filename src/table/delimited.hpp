#pragma once

#include "table/grid.hpp"

namespace rookery {

/// Throws InputError for too many lines. It works on a file's raw bytes, so that the refusal comes at once.
void check_line_count(std::string_view bytes, const std::string& source);

/// Cuts UTF-8 text into cells, by RFC 4180's quoting rules and with any line end.
Grid split_text(std::string_view text, std::optional<Separator> separator, const std::string& source);

}  // namespace rookery
