#include <cmath>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "table/aligned.hpp"
#include "table/delimited.hpp"
#include "table/encoding.hpp"
#include "table/formats/formats.hpp"

namespace rookery {
namespace {

struct Encounter {
  std::size_t line = 0;
  std::string history;
  std::vector<double> numbers;
};

/// With blanks for each comment, so that lines keep their numbers.
std::string without_comments(std::string_view bytes, const std::string& source) {
  std::string text(bytes.substr(bytes.starts_with("\xEF\xBB\xBF") ? 3 : 0));
  for (std::size_t open = text.find("/*"); open != std::string::npos; open = text.find("/*", open)) {
    const std::size_t close = text.find("*/", open + 2);
    if (close == std::string::npos) throw InputError(source, "a comment opens with /* and never closes.");
    for (; open < close + 2; ++open) text[open] = text[open] == '\n' || text[open] == '\r' ? text[open] : ' ';
  }
  return text;
}

std::vector<Encounter> encounters_in(std::string_view text, const std::string& source) {
  std::vector<Encounter> encounters;
  std::size_t line = 0;
  for (const std::string_view row : lines_of(text)) {
    const std::string place = fmt::format("{}, line {}", source, ++line);
    for (const std::string& statement : split(row, ';')) {
      const Cells words = words_of(statement, 1);
      if (words.empty() || words.front() == "\x1A") continue;
      Encounter& own = encounters.emplace_back(Encounter{line, words.front(), {}});
      for (std::size_t i = 1; i < words.size(); ++i) {
        const std::optional<double> number = parse_number(words[i]);
        if (!number)
          throw InputError(place,
                           "{} is not a number. A row holds a history, its frequencies and a semicolon.",
                           in_quotes(as_valid_utf8(words[i])));
        own.numbers.push_back(*number);
      }
      const Encounter& first = encounters.front();
      if (own.numbers.empty() || own.numbers.size() != first.numbers.size() ||
          own.history.size() != first.history.size())
        throw InputError(place,
                         "each row needs a history as long as the first row's, and as many frequencies.");
      if (own.history.empty() || own.history.find_first_not_of("01") != std::string::npos)
        throw InputError(place,
                         "{} is not a history of 0s and 1s. Only live recaptures in one state can be read.",
                         in_quotes(as_valid_utf8(own.history)));
    }
  }
  if (encounters.empty()) throw InputError(source, "has no capture histories.");
  return encounters;
}

/// The file does not say where the groups' frequencies end and the animals' covariates begin. Covariates come
/// with a row for each animal, so a column is one if it is not whole, or if every row has its one animal
/// already.
std::size_t groups_in(const std::vector<Encounter>& encounters) {
  std::size_t groups = 1;
  for (; groups < encounters.front().numbers.size(); ++groups) {
    const bool is_whole = std::ranges::all_of(
        encounters, [&](const Encounter& e) { return e.numbers[groups] == std::floor(e.numbers[groups]); });
    const bool is_complete = std::ranges::all_of(encounters, [&](const Encounter& e) {
      double animals = 0;
      for (std::size_t g = 0; g < groups; ++g) animals += std::abs(e.numbers[g]);
      return animals == 1;
    });
    if (!is_whole || is_complete) break;
  }
  return groups;
}

bool starts_with_a_history(std::string_view bytes) {
  const std::string_view row = trimmed(bytes.substr(0, bytes.find_first_of("\r\n")));
  const std::size_t end = row.find_first_not_of("01");
  return row.ends_with(';') && end >= 3 && (row[end] == ' ' || row[end] == '\t') &&
         std::ranges::count(row, ';') == 1;
}

}  // namespace

std::optional<Import> import_mark_file(std::string_view bytes, const std::string& source) {
  const bool opens_with_a_comment =
      trimmed(bytes.substr(0, 100)).starts_with("/*") && trimmed(bytes).ends_with(';');
  if (!ascii_lower(source).ends_with(".inp") && !opens_with_a_comment && !starts_with_a_history(bytes))
    return std::nullopt;
  check_line_count(bytes, source);
  const std::vector<Encounter> encounters = encounters_in(without_comments(bytes, source), source);
  const std::size_t groups = groups_in(encounters);
  const std::size_t occasions = encounters.front().history.size();
  if (occasions > limits::time_steps || encounters.size() * groups > limits::rows)
    throw InputError(source, "has too many occasions or histories.");
  Cells histories;
  Cells frequencies;
  Cells labels;
  std::vector<std::size_t> lines;
  for (const Encounter& own : encounters) {
    for (std::size_t g = 0; g < groups; ++g) {
      if (own.numbers[g] == 0) continue;
      histories.push_back(own.history);
      frequencies.push_back(exact_text(own.numbers[g]));
      labels.push_back(std::to_string(g + 1));
      lines.push_back(own.line);
    }
  }
  Cells times;
  while (times.size() < occasions) times.push_back(std::to_string(times.size() + 1));
  Import import{{{{"occasion", times}, {"count", Cells(occasions)}}, source},
                {{Role::time, "occasion"}, {Role::count, "count"}},
                {},
                {},
                {}};
  import.histories = Table{{{"history", histories},
                            {"frequency", frequencies},
                            { "group",
                              labels }},
                           source,
                           lines};
  const std::size_t covariates = encounters.front().numbers.size() - groups;
  import.notes.warn(source,
                    "is a MARK input file, and is read as live recaptures on {}, evenly spaced. Files of "
                    "dead recoveries or known fates look the same, and must not be fitted so.{}{}",
                    counted(occasions, "occasion"),
                    groups > 1 ? fmt::format(" Its {} groups share one survival.", groups) : "",
                    covariates > 0 ? fmt::format(" Each row ends in {}, taken as covariates and not used.",
                                                 counted(covariates, "number"))
                                   : "");
  return import;
}

}  // namespace rookery
