#include "table/numbers.hpp"

#include "base/text.hpp"
#include "table/times.hpp"

namespace rookery {
namespace {

bool take(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  return digits;
}

/// The digits before the decimal mark. Groups have three digits, and one number uses one group mark.
std::optional<std::string> take_whole_part(std::string_view& text, DecimalMark mark) {
  std::string digits(take_digits(text));
  if (digits.empty() || digits.size() > 3 || digits.front() == '0') return digits;
  for (const std::string_view group :
       {mark == DecimalMark::point ? "," : ".", " ", "\u00A0", "\u202F", "\u2009", "'", "’"}) {
    if (!text.starts_with(group)) continue;
    while (take(text, group)) {
      const std::string_view three = take_digits(text);
      if (three.size() != 3) return std::nullopt;
      digits += three;
    }
    break;
  }
  return digits;
}

}  // namespace

std::optional<std::string> plain_number(std::string_view cell, DecimalMark mark) {
  const bool percentage = cell.ends_with('%');
  if (percentage) cell = trimmed(cell.substr(0, cell.size() - 1));
  const bool negative = take(cell, "-") || take(cell, "−") || take(cell, "–");
  if (!negative) take(cell, "+");
  std::optional<std::string> number = take_whole_part(cell, mark);
  if (!number) return std::nullopt;
  if (take(cell, mark == DecimalMark::point ? "." : ",")) {
    if (const std::string_view decimals = take_digits(cell); !decimals.empty()) {
      *number = (number->empty() ? "0" : *number) + "." + std::string(decimals);
    }
  }
  if (number->empty() || !(cell.empty() || cell.front() == 'e' || cell.front() == 'E')) return std::nullopt;
  *number = (negative ? "-" : "") + *number + std::string(cell);
  const std::optional<double> value = parse_number(*number);
  if (!value) return std::nullopt;
  return percentage ? exact_text(rounded(*value / 100, 15)) : number;
}

bool spells_missing(std::string_view cell) {
  static const std::vector<std::string> spellings = split(
      "na|n/a|n.a.|n.a|n/d|nd|n.d.|#n/a|#na|#nv|#n/d|<na>|nan|null|none|missing|unknown|no data|nodata|no "
      "count|"
      "no survey|not counted|not surveyed|not available|nc|ns|na yet|n/a yet|k.a.|n.v.|s/d|s.d.|s.o.|\\n|"
      "-|--|---|–|—|−|.|..|...|…|?|*|:",
      '|');
  return cell.size() <= 16 && contains(spellings, ascii_lower(cell));
}

CellKind kind_of(std::string_view cell) {
  if (cell.empty()) return CellKind::empty;
  if (std::ranges::none_of(cell, is_digit)) return spells_missing(cell) ? CellKind::missing : CellKind::text;
  const bool value = parse_number(cell) || plain_number(cell, DecimalMark::point) ||
                     plain_number(cell, DecimalMark::comma) || parse_season(cell) || parse_date(cell);
  return value ? CellKind::value : CellKind::text;
}

}  // namespace rookery
