#pragma once

#include "table/grid.hpp"

namespace rookery {

std::vector<std::string_view> lines_of(std::string_view text);

/// The parts of a line between runs of at least `gap` spaces. Quotation marks hold words together.
Cells words_of(std::string_view line, std::size_t gap);

/// Reads text whose columns are set apart by spaces, aligned or not.
Grid split_aligned(std::string_view text, const std::string& source);

}  // namespace rookery
