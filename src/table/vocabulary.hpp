#pragma once

#include "table/table.hpp"

namespace rookery {

/// What a column's name says about it, in the main European languages.
struct HeaderMeaning {
  std::optional<Role> role{};
  /// The whole name is the role's word, units aside; otherwise it only contains it.
  bool exact = false;
  /// A confidence limit, an identifier or the like: numbers that are no population's counts.
  bool auxiliary = false;
};

HeaderMeaning meaning_of(std::string_view header);

/// "Total", "Summe", "Mean" and their like.
bool names_a_total(std::string_view cell);
/// "CPUE", "index": counts in other units than the harvest's.
bool names_an_index(std::string_view header);
/// "V1", "column 2": a name that says nothing.
bool is_placeholder(std::string_view header);

}  // namespace rookery
