#include <cmath>

#include "base/text.hpp"
#include "table/derived_columns.hpp"
#include "table/meaning/count_columns.hpp"
#include "table/meaning/steps.hpp"
#include "table/meaning/totals.hpp"

namespace rookery {
namespace {

/// The columns of that role, less those that are named after some other column of counts, as "wolf harvest"
/// is beside a count of moose. One that is named after the count itself stands alone.
Cells own_columns(const Reading& reading, Role role) {
  const Column* count = reading.column(Role::count);
  Cells found = columns_named_as(reading, role);
  if (count == nullptr || found.empty()) return found;
  Cells counts = possible_counts(reading);
  counts.push_back(count->name);
  const std::map<std::string, std::string> pairs = companions_of(reading, counts, role);
  const bool is_one_fleets = role == Role::harvest && names_an_index(count->name);
  if (is_one_fleets) return found;
  if (pairs.contains(count->name)) return {pairs.at(count->name)};
  for (const auto& [other, companion] : pairs) std::erase(found, companion);
  return found;
}

/// The only one, or the only one whose whole name is the role's.
std::optional<std::string> clearest(const Reading& reading, Cells columns) {
  if (columns.size() > 1)
    std::erase_if(columns, [&](const std::string& name) { return !reading.meaning(name).exact; });
  return columns.size() == 1 ? std::optional(columns.front()) : std::nullopt;
}

void find_errors(Reading& reading) {
  for (const Role role : {Role::se, Role::cv}) {
    if (!reading.is_open(role) || reading.column(Role::se) != nullptr || reading.column(Role::cv) != nullptr)
      continue;
    Cells columns = own_columns(reading, role);
    // The error of a catch or of a covariate is not that of the count.
    std::erase_if(columns, [&](const std::string& name) {
      const std::string lower = ascii_lower(name);
      const Topic topic = meaning_of(subject_of(name)).topic;
      return lower.find("catch") != std::string::npos || lower.find("harvest") != std::string::npos ||
             topic == Topic::condition || topic == Topic::auxiliary;
    });
    if (const std::optional<std::string> column = clearest(reading, columns)) {
      reading.roles[role] = *column;
    } else if (!columns.empty()) {
      reading.warn(fmt::format("{} are not used, since it is not clear which goes with the count (--{}).",
                               quoted_list(columns), name_of(role)));
    }
  }
}

/// As one catch in tonnes and in kilograms is.
bool are_proportional(const Reading& reading, const std::string& a, const std::string& b) {
  const std::vector<double> first = numbers_of(reading.cells(a));
  const std::vector<double> second = numbers_of(reading.cells(b));
  std::vector<double> ratios;
  for (std::size_t row = 0; row < first.size(); ++row) {
    if (first[row] > 0 && second[row] > 0) ratios.push_back(first[row] / second[row]);
  }
  return ratios.size() > 2 && std::ranges::max(ratios) < 1.02 * std::ranges::min(ratios);
}

bool differ_in_units(const Reading& reading, const Cells& columns) {
  const Cells units =
      split("t mt kg kt lb lbs tonnes tons pounds number numbers n no weight wt biomass", ' ');
  Cells found;
  for (const std::string& name : columns) {
    std::string spaced = ascii_lower(name);
    std::ranges::replace_if(
        spaced, [](char c) { return !is_letter(c); }, ' ');
    const Cells words = split(spaced, ' ');
    const auto unit = std::ranges::find_first_of(words, units);
    found.push_back(unit == words.end() ? "" : *unit);
  }
  const bool says_no_fleet =
      std::ranges::none_of(columns, names_a_fleet) && are_proportional(reading, columns[0], columns[1]);
  return distinct(found).size() > 1 || says_no_fleet;
}

void sum_harvests(Reading& reading, const Cells& columns) {
  reading.ignored.insert(reading.ignored.end(), columns.begin(), columns.end());
  reading.roles[Role::harvest] = add_up(reading.table, columns, false);
}

void find_harvest(Reading& reading) {
  if (!reading.is_open(Role::harvest)) {
    const Cells named = columns_named(reading.table, reading.roles.at(Role::harvest));
    if (named.size() > 1) sum_harvests(reading, named);
    return;
  }
  const Cells columns = own_columns(reading, Role::harvest);
  if (columns.size() < 2) {
    if (!columns.empty()) reading.roles[Role::harvest] = columns.front();
    return;
  }
  const std::vector<Total> totals = total_columns(reading, columns);
  const auto called_total = std::ranges::find_if(columns, names_a_total);
  if (!totals.empty() && totals.back().parts.size() + totals.size() == columns.size()) {
    reading.roles[Role::harvest] = totals.back().name;
    reading.note(fmt::format("{} is the sum of {}, and is the harvest.", in_quotes(totals.back().name),
                             quoted_list(totals.back().parts)));
  } else if (const auto one =
                 called_total != columns.end() ? std::optional(*called_total) : clearest(reading, columns)) {
    reading.roles[Role::harvest] = *one;
    reading.warn(fmt::format("of {}, only {} is taken as the harvest (--harvest).", quoted_list(columns),
                             in_quotes(*one)));
  } else if (!totals.empty() || differ_in_units(reading, columns)) {
    std::vector<TableAnswer> answers;
    for (const std::string& name : columns) answers.push_back(role_answer(name, Role::harvest, name));
    answers.push_back(role_answer("Their sum", Role::harvest, name_for_several(columns)));
    reading.ask(fmt::format("{} may be one harvest written in several ways. Choose one (--harvest), or write "
                            "{} for their sum.",
                            quoted_list(columns), in_quotes(name_for_several(columns))),
                std::move(answers));
  } else {
    sum_harvests(reading, columns);
    reading.warn(
        fmt::format("the harvest is the sum of {}. If they are not separate takes in the same units, choose "
                    "one (--harvest).",
                    quoted_list(columns)));
  }
}

void find_effort(Reading& reading) {
  const Column* count = reading.column(Role::count);
  if (!reading.is_open(Role::effort) || count == nullptr || names_an_index(count->name)) return;
  const std::vector<std::size_t> rows = reading.counted_rows();
  const auto varies = [&](const std::string& name) {
    return reading.holds_numbers(name) && Partition(reading.cells(name), rows).size() > 1;
  };
  Cells columns = own_columns(reading, Role::effort);
  std::erase_if(columns, std::not_fn(varies));
  // Beside a harvest, plain "effort" is as likely the hunters' or the fleet's as the surveyors'.
  const bool may_be_the_harvests = reading.column(Role::harvest) != nullptr;
  if (const std::optional<std::string> column = clearest(reading, columns); column && !may_be_the_harvests) {
    const std::vector<double> efforts = numbers_of(reading.cells(*column));
    if (2 * std::ranges::count_if(rows, [&](std::size_t row) { return efforts[row] > 0; }) >
        std::ssize(rows)) {
      reading.roles[Role::effort] = *column;
      reading.warn(
          fmt::format("{} is taken as the effort, so the expected count is in proportion to it. If the "
                      "counts allow for it "
                      "already, take that role away (--effort none).",
                      in_quotes(*column)));
      return;
    }
  }
  if (columns.empty())
    columns = reading.free_columns([&](const std::string& name, const HeaderMeaning& meaning) {
      return meaning.topic == Topic::possible_effort && varies(name);
    });
  if (!columns.empty())
    reading.warn(
        fmt::format("the counts are not adjusted for {}. If more effort means a higher count, give one "
                    "column that role (--effort).",
                    quoted_list(columns)));
}

}  // namespace

void find_companions(Reading& reading) {
  if (!reading.choices.is_complete) find_errors(reading);
  if (!reading.choices.is_complete || !reading.is_open(Role::harvest)) find_harvest(reading);
  if (!reading.choices.is_complete) find_effort(reading);
}

}  // namespace rookery
