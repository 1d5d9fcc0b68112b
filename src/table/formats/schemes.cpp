#include "base/text.hpp"
#include "table/derived_columns.hpp"
#include "table/encoding.hpp"
#include "table/formats/formats.hpp"
#include "table/reshape.hpp"

namespace rookery {
namespace {

/// The first column with one of those names, in any case and punctuation; "" if there is none.
std::string column_called(const Reading& reading, const Cells& names) {
  for (const std::string& name : names) {
    for (const Column& column : reading.table.columns) {
      if (folded(column.name) == name) return column.name;
    }
  }
  return "";
}

/// Gives a role, unless the user has given it or has another use for the column.
void suggest(Reading& reading, Role role, const std::string& column) {
  if (std::ranges::none_of(reading.roles, [&](const auto& held) { return held.second == column; }))
    reading.roles.emplace(role, column);
}

void ignore_all_but(Reading& reading, const Cells& columns) {
  for (const Column& column : reading.table.columns) {
    if (!contains(columns, column.name)) reading.ignored.push_back(column.name);
  }
}

/// No names; a site, a time that rises within it and a count; perhaps a weight, and then covariates'
/// categories.
bool apply_trim(Reading& reading) {
  const std::vector<Column>& columns = reading.table.columns;
  const auto is_plain = [&](const Column& column) { return reading.holds_numbers(column.name); };
  if (reading.used.header_line != 0 || columns.size() < 3 || !std::ranges::all_of(columns, is_plain))
    return false;
  const std::vector<double> sites = numbers_of(*columns[0].cells);
  const std::vector<double> times = numbers_of(*columns[1].cells);
  std::size_t changes = 0;
  for (std::size_t row = 1; row < sites.size(); ++row) {
    if (sites[row] == sites[row - 1] && !(times[row] > times[row - 1])) return false;
    changes += sites[row] == sites[row - 1] ? 0U : 1U;
  }
  const bool starts_with_years =
      std::ranges::all_of(*columns[0].cells,
                          [](const std::string& cell) { return parse_year(cell).has_value(); }) &&
      !parse_year(columns[1].cells->front());
  if (starts_with_years || 2 * (changes + 1) > sites.size() || reading.profile(columns[1].name).whole < 1)
    return false;
  suggest(reading, Role::population, columns[0].name);
  suggest(reading, Role::time, columns[1].name);
  suggest(reading, Role::count, columns[2].name);
  if (!contains(reading.used.not_missing, "-1")) reading.used.missing.emplace_back("-1");
  reading.note("is read as a TRIM file: site, time and count, with -1 for a missing count.");
  if (columns.size() == 3) return true;
  // Categories are numbered 1, 2, 3, so other numbers are weights.
  const NumberProfile fourth = reading.profile(columns[3].name);
  const bool is_weight =
      fourth.least > 0 &&
      (fourth.whole < 1 || fourth.greatest > static_cast<double>(distinct(*columns[3].cells).size()));
  if (reading.is_open(Role::weight))
    reading.warn(fmt::format(
        "{} is taken as {} (--weight).", in_quotes(columns[3].name),
        is_weight ? "the sites' weights" : "a covariate, which is not used, and not as the sites' weights"));
  if (is_weight) suggest(reading, Role::weight, columns[3].name);
  ignore_all_but(reading, {});
  return true;
}

bool apply_breeding_bird_survey(Reading& reading) {
  const std::string species = column_called(reading, {"aou"});
  const std::string route = column_called(reading, {"route"});
  const std::string year = column_called(reading, {"year"});
  std::string count = column_called(reading, {"speciestotal", "species total"});
  if (species.empty() || route.empty() || year.empty() ||
      (count.empty() && column_called(reading, {"stop50"}).empty()))
    return false;
  if (count.empty()) {
    Cells stops = names_in(reading.table.columns);
    std::erase_if(stops, [](const std::string& name) {
      return !ascii_lower(name).starts_with("stop") || !is_digit(name.back());
    });
    const Cells sums = reading.cells(add_up(reading.table, stops, true));
    if (stops.size() > 1) reading.table.columns.pop_back();
    count = add_column(reading.table, "SpeciesTotal", sums);
  }
  Cells place{column_called(reading, {"countrynum", "country num"}),
              column_called(reading, {"statenum", "state num", "state"})};
  std::erase_if(place, [&](const std::string& name) {
    return name.empty() || distinct(reading.cells(name)).size() < 2;
  });
  place.push_back(route);
  if (reading.is_chosen(Role::count))
    count = columns_named(reading.table, reading.roles.at(Role::count)).front();
  const std::size_t absences = fill_in_absences(reading.table, species, place, {year}, count);
  const std::string routes = combine_labels(reading.table, place);
  suggest(reading, Role::time, year);
  suggest(reading, Role::count, count);
  ignore_all_but(reading, {species, routes});
  reading.note(
      fmt::format("is a Breeding Bird Survey file. A species that is known from a route, but has no row in a "
                  "year when the route was run, is given a count of 0 ({}).",
                  counted(absences, "row")));
  if (distinct(reading.cells(species)).size() == 1)
    reading.warn(
        "has one species only, so a year in which a route was run without finding it cannot be told from a "
        "gap. Declines will be understated.");
  return true;
}

bool apply_ebird(Reading& reading) {
  const bool is_own_data = !column_called(reading, {"submission id"}).empty();
  const std::string count = column_called(reading, {is_own_data ? "count" : "observation count"});
  const std::string date = column_called(reading, {is_own_data ? "date" : "observation date"});
  const std::string species = column_called(reading, {"common name", "scientific name"});
  if (count.empty() || date.empty() || species.empty()) return false;
  suggest(reading, Role::count, count);
  suggest(reading, Role::time, date);
  reading.used.missing.emplace_back("X");
  ignore_all_but(reading, {species, column_called(reading, {"locality", "location", "locality id"})});
  reading.warn(
      "is an eBird extract, which lists only the visits that found the species. Without the others, and "
      "without an effort (--effort), "
      "a trend in these counts need not be a trend in the population.");
  return true;
}

bool apply_living_planet(Reading& reading) {
  const std::string species = column_called(reading, {"binomial"});
  const std::string id = column_called(reading, {"id"});
  if (species.empty() || id.empty()) return false;
  reading.skips_empty_years = true;
  if (has_years_across(reading.table)) ignore_all_but(reading, {species, id});
  reading.warn(
      "is a Living Planet table, in which each ID is a series in units of its own. A total of several has no "
      "meaning unless their units agree.");
  return true;
}

}  // namespace

void apply_scheme(Reading& reading) {
  if (reading.choices.is_complete) return;
  for (const auto apply : {apply_trim, apply_breeding_bird_survey, apply_ebird, apply_living_planet}) {
    reading.knows_absences = apply(reading);
    if (reading.knows_absences) return;
  }
}

}  // namespace rookery
