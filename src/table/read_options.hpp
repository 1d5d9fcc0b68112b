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

enum class Layout {
  rows,
  years_across,
  populations_across,
  surveys_across,
  species_across,
  replicates_across
};

constexpr auto names_of(Layout /*tag*/) {
  return std::to_array<Named<Layout>>(
      {{Layout::rows, "rows", "A row for each count"},
       {Layout::years_across, "years_across", "Years across the top"},
       {Layout::populations_across, "populations_across", "A column for each population"},
       {Layout::surveys_across, "surveys_across", "A column for each survey or index"},
       {Layout::species_across, "species_across", "A column for each species"},
       {Layout::replicates_across, "replicates_across", "A column for each repeat count"}});
}

enum class CountScale { plain, ln, log10 };

constexpr auto names_of(CountScale /*tag*/) {
  return std::to_array<Named<CountScale>>({{CountScale::plain, "plain", "As they stand"},
                                           {CountScale::ln, "ln", "Natural logarithms"},
                                           {CountScale::log10, "log10", "Logarithms to base 10"}});
}

enum class ErrorScale { plain, log };

constexpr auto names_of(ErrorScale /*tag*/) {
  return std::to_array<Named<ErrorScale>>(
      {{ErrorScale::plain, "plain", "In the counts' units"}, {ErrorScale::log, "log", "On the log scale"}});
}

/// What it means that a species has no row for a visit on which others were counted.
enum class Absences { gaps, zeros };

constexpr auto names_of(Absences /*tag*/) {
  return std::to_array<Named<Absences>>(
      {{Absences::gaps, "gaps", "It was not counted"}, {Absences::zeros, "zeros", "None was found"}});
}

/// What several rows of one series at one time are.
enum class Repeats { replicates, sum };

constexpr auto names_of(Repeats /*tag*/) {
  return std::to_array<Named<Repeats>>(
      {{Repeats::replicates, "replicates", "Repeat counts of the same animals"},
       {Repeats::sum, "sum", "Parts of one count, to be added"}});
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
  /// Numbers that are real, although they look like codes for a missing value.
  std::vector<std::string> not_missing{};
  std::optional<CountScale> count_scale{};
  std::optional<ErrorScale> se_scale{};
  std::optional<Repeats> repeats{};
  std::optional<Absences> absences{};
  /// Files beside this one that hold the same stock's catches, indices or standard errors. "none" keeps them
  /// from being looked for.
  std::vector<std::string> join{};

  bool operator==(const ReadOptions&) const = default;
};

}  // namespace rookery
