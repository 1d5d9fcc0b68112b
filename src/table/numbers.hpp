#pragma once

#include <optional>
#include <string>

#include "table/read_options.hpp"

namespace rookery {

/// The number that `cell` is under that decimal mark, as text with a point and no grouping; nothing if it is
/// not one. A percentage is divided by 100.
std::optional<std::string> plain_number(std::string_view cell, DecimalMark mark);

/// NA, N/A, -, "." and their like. An empty cell is not counted as a spelling.
bool spells_missing(std::string_view cell);

enum class CellKind { empty, missing, value, text };

/// A value is a number under either decimal mark, a date or a season.
CellKind kind_of(std::string_view cell);

}  // namespace rookery
