#include "table/meaning/count_columns.hpp"

#include <cmath>
#include <numeric>

#include "base/text.hpp"
#include "table/reshape.hpp"

namespace rookery {
namespace {

/// Where times repeat: whole numbers that each recur at most times, as the numbers of sites do, or that never
/// change within a named place, as its altitude does.
bool labels_the_rows(const Reading& reading, const std::string& name, const Partition& times,
                     const Partition& places, const std::vector<std::size_t>& rows) {
  const Partition levels(reading.cells(name), rows);
  if (places.size() > 1 && 3 * places.size() <= rows.size() && places.determines(levels)) return true;
  const NumberProfile profile = reading.profile(name);
  if (profile.whole < 1 || profile.count < reading.table.rows() || profile.least <= 0) return false;
  return 3 * levels.size() <= rows.size() &&
         2 * levels.crossed_with(times).size() > levels.size() * times.size();
}

/// Fractions that seldom recur, unlike the numbers of plots such as 1.1 and 1.2.
bool are_measurements(const Reading& reading, const std::string& name) {
  const NumberProfile profile = reading.profile(name);
  return profile.whole < 1 && 3 * distinct(reading.cells(name)).size() > profile.count;
}

std::string name_of_keys(Layout layout, bool times_repeat) {
  if (layout == Layout::surveys_across) return name_of(Role::survey);
  if (layout == Layout::replicates_across) return "visit";
  return name_of(layout == Layout::species_across && times_repeat ? Role::species : Role::population);
}

Stack stack_of(const Table& table, std::string name, const std::map<std::string, std::string>& columns) {
  Stack stack{std::move(name)};
  for (const auto& [key, column] : columns) stack.columns[key] = table.index_of(column).value_or(0);
  return stack;
}

std::map<std::string, std::string> each_to_itself(const Cells& names) {
  std::map<std::string, std::string> pairs;
  for (const std::string& name : names) pairs[name] = name;
  return pairs;
}

}  // namespace

Cells possible_counts(const Reading& reading) {
  const Column* time = reading.column(Role::time);
  const bool times_repeat = time != nullptr && distinct(*time->cells).size() < reading.table.rows();
  Cells found = reading.free_columns([&](const std::string& name, const HeaderMeaning& meaning) {
    const bool has_other_role =
        meaning.role && !contains(std::array{Role::count, Role::population, Role::spawners}, *meaning.role);
    // "Colony" over numbers labels the colonies, where times repeat. "Area" over sizes measures them.
    const bool is_label = meaning.role == Role::population && meaning.exact && !names_a_size(name) &&
                          times_repeat && !are_measurements(reading, name);
    const bool is_first = name == reading.table.columns.front().name;
    return !has_other_role && !is_label && (meaning.topic == Topic::unknown || names_a_repeat(name)) &&
           reading.holds_numbers(name) &&
           !((is_first || is_placeholder(name)) && reading.numbers_the_rows(name));
  });
  std::vector<std::size_t> rows(reading.table.rows());
  std::iota(rows.begin(), rows.end(), 0);
  if (found.size() < 2 || !times_repeat) return found;
  const Partition times(*time->cells, rows);
  Partition places(rows.size());
  for (const std::string& name :
       reading.free_columns([&](const std::string&own, const HeaderMeaning&meaning) {
         return meaning.role == Role::population &&
                (meaning.topic == Topic::identifier || !reading.holds_numbers(own));
       }))
    places = places.crossed_with({reading.cells(name), rows});
  Cells counts = found;
  std::erase_if(counts, [&](const std::string& name) {
    return reading.meaning(name).role != Role::count && labels_the_rows(reading, name, times, places, rows);
  });
  return counts.empty() ? found : counts;
}

bool has_several_series(const Reading& reading) {
  const std::vector<std::size_t> rows = reading.kept_rows();
  return 4 * reading.groups_by({Role::time}, rows).repeats() > rows.size();
}

Cells columns_named_as(const Reading& reading, Role role) {
  return reading.free_columns([&](const std::string& name, const HeaderMeaning& meaning) {
    return meaning.role == role && reading.holds_numbers(name);
  });
}

std::map<std::string, std::string> companions_of(const Reading& reading, const Cells& counts, Role role) {
  std::map<std::string, std::string> pairs;
  const Cells candidates = reading.is_open(role) ? columns_named_as(reading, role) : Cells{};
  if (candidates.empty()) return pairs;
  std::multimap<std::string, std::string> by_subject;
  for (const std::string& name : candidates) by_subject.emplace(subject_of(name), name);
  const bool goes_by_place = (role == Role::se || role == Role::cv) && candidates.size() > 1;
  for (const std::string& count : counts) {
    const std::string subject = subject_of(count);
    const std::size_t next = reading.table.index_of(count).value_or(0) + 1;
    if (!subject.empty() && by_subject.count(subject) == 1) {
      pairs[count] = by_subject.find(subject)->second;
    } else if (goes_by_place && next < reading.table.columns.size() &&
               contains(candidates, reading.table.columns[next].name)) {
      pairs[count] = reading.table.columns[next].name;
    }
  }
  return pairs;
}

void stack_counts(Reading& reading, const Cells& counts, Layout layout, bool are_indices) {
  const Table& table = reading.table;
  if (counts.empty()) throw InputError(table.source, "has no columns of counts beside its times.");
  std::vector<Stack> stacks{stack_of(table, name_of(Role::count), each_to_itself(counts))};
  std::vector<Role> roles{Role::count};
  for (const Role role : {Role::se, Role::cv, Role::harvest, Role::effort}) {
    const std::map<std::string, std::string> pairs = companions_of(reading, counts, role);
    const bool is_standardised = role == Role::effort && (are_indices || names_an_index(counts.front()));
    // The catches of a stock's fleets are added up, whichever of them have an index.
    if (pairs.empty() || is_standardised || (role == Role::harvest && layout == Layout::surveys_across))
      continue;
    const bool is_logged = role == Role::se && logarithm_in(pairs.begin()->second) != Logarithm::none;
    stacks.push_back(stack_of(table, is_logged ? "se_log" : name_of(role), pairs));
    roles.push_back(role);
  }
  const bool times_repeat = has_several_series(reading);
  if (are_indices) stacks.front().name = "index";
  if (std::ranges::all_of(counts,
                          [](const std::string& name) { return logarithm_in(name) != Logarithm::none; }))
    stacks.front().name = "log count";
  reading.table = stacked(table, {name_of_keys(layout, times_repeat), counts}, stacks);
  reading.used.layout = layout;
  const std::vector<Column>& columns = reading.table.columns;
  const std::size_t keys = columns.size() - stacks.size() - 1;
  for (std::size_t k = 0; k < roles.size(); ++k) reading.roles[roles[k]] = columns[keys + 1 + k].name;
  if (layout == Layout::surveys_across) reading.roles[Role::survey] = columns[keys].name;
  if (layout == Layout::species_across) reading.roles.emplace(Role::species, columns[keys].name);
  if (layout == Layout::replicates_across)
    reading.used.repeats = reading.used.repeats.value_or(Repeats::replicates);
  if (layout == Layout::populations_across && !times_repeat)
    reading.roles[Role::population] = columns[keys].name;
}

bool stack_months(Reading& reading) {
  Cells months = names_in(reading.table.columns);
  std::erase_if(months, [](const std::string& name) {
    return !is_letter(name.front()) || !parse_date("15 " + name + " 2000");
  });
  constexpr std::size_t fewest_months = 3;
  if (months.size() < fewest_months) return false;
  reading.table = stacked(reading.table, {"month", months},
                          {stack_of(reading.table, name_of(Role::count), each_to_itself(months))});
  reading.roles[Role::count] = reading.table.columns.back().name;
  reading.note("has its months across the top; they are read as rows.");
  return true;
}

}  // namespace rookery
