#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/names.hpp"

namespace rookery {

enum class Separator { tab, semicolon, bar, comma, space };

constexpr auto names_of(Separator /*tag*/) {
  return std::to_array<Named<Separator>>({{Separator::tab, "tab", "Tabs"},
                                          {Separator::semicolon, "semicolon", "Semicolons"},
                                          {Separator::bar, "bar", "Vertical bars"},
                                          {Separator::comma, "comma", "Commas"},
                                          {Separator::space, "space", "Spaces"}});
}

enum class DecimalMark { point, comma };

constexpr auto names_of(DecimalMark /*tag*/) {
  return std::to_array<Named<DecimalMark>>(
      {{DecimalMark::point, "point", "Point (1,234.5)"}, {DecimalMark::comma, "comma", "Comma (1.234,5)"}});
}

enum class Layout { rows, years_across, populations_across };

constexpr auto names_of(Layout /*tag*/) {
  return std::to_array<Named<Layout>>(
      {{Layout::rows, "rows", "A row for each count"},
       {Layout::years_across, "years_across", "Years across the top"},
       {Layout::populations_across, "populations_across", "A column for each population"}});
}

/// How to read a file. What is left unset is worked out from the file.
struct ReadOptions {
  std::optional<std::string> sheet{};
  std::optional<std::string> encoding{};
  std::optional<Separator> separator{};
  std::optional<DecimalMark> decimal{};
  /// The line of the column names; 0 if there is none.
  std::optional<int> header_line{};
  std::optional<Layout> layout{};
  /// More spellings of a missing value, such as -999.
  std::vector<std::string> missing{};

  bool operator==(const ReadOptions&) const = default;
};

}  // namespace rookery
