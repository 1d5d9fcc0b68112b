#include "pages/data_fields.hpp"

#include "document/edits.hpp"
#include "table/times.hpp"

namespace rookery::ui {
namespace {

std::string help_for(Role role) {
  constexpr std::array<std::string_view, 9> help{
      "The year, season or date of each count.",
      "The number counted, or an index such as a catch rate. An empty cell is a gap; 0 is a count.",
      "Each count's standard error, in the count's units.",
      "Each count's standard error divided by the count: 0.1 for 10%.",
      "What was removed after that time's count, in the population's units.",
      "Which population or site a row belongs to.",
      "Which survey a count comes from. Each can have its own catchability and error.",
      "The spawning stock, for stock and recruitment.",
      "The recruits that the spawners gave."};
  return std::string(help.at(static_cast<std::size_t>(role)));
}

template <class Value>
Binding<std::optional<Value>> time_binding(const DataAccess& access,
                                           std::optional<Value> TimeOptions::*member) {
  return {[=] { return access.data().time.*member; },
          [=](const std::optional<Value>& value) {
            access.edit("Change how time is read", [&](DataSpec& data) { data.time.*member = value; });
          }};
}

std::string first_time(const DataSpec& data) {
  const Column* column = data.columns.contains(Role::time)
                             ? find_named(data.table.columns, data.columns.at(Role::time))
                             : nullptr;
  return column == nullptr || column->cells->empty() ? "" : column->cells->front();
}

}  // namespace

void add_role_fields(Form& form, const DataAccess& access) {
  for (const auto& entry : names_of(Role{})) {
    const Role role = entry.value;
    form.only_if([=] {
      const Roles& roles = access.data().columns;
      return role < Role::spawners || roles.contains(role) || !roles.contains(Role::count);
    });
    form.add_choice(
        {role == Role::cv ? "CV" : qt(entry.label), "data.columns." + qt(entry.name), help_for(role)},
        [=] { return with_blank("None", options_from(names_in(access.data().table.columns))); },
        {[=] { return access.data().columns.contains(role) ? access.data().columns.at(role) : ""; },
         [=](const std::string& column) {
           access.edit("Change a column's role",
                       [&](DataSpec& data) { assign_role(data.columns, role, column); });
         }});
  }
  form.always();
}

void add_time_fields(Form& form, const DataAccess& access) {
  form.add_number(
      {"Time step", "data.time_step",
       "The length of one model step, in the time column's units. Rates are per step.", "Automatic"},
      time_binding(access, &TimeOptions::step));
  form.only_if([=] { return access.data().time.season_year || parse_season(first_time(access.data())); });
  form.add_enum<SeasonYear>(
      {"A season is", "data.season_year", "Which year a season such as 1998/99 counts as.", "Automatic"},
      time_binding(access, &TimeOptions::season_year));
  form.only_if([=] {
    return access.data().time.date_unit ||
           (parse_date(first_time(access.data())) && !parse_season(first_time(access.data())));
  });
  form.add_enum<DateUnit>({"Dates count in", "data.date_unit",
                           "Counts whose dates fall in the same unit are replicates.", "Automatic"},
                          time_binding(access, &TimeOptions::date_unit));
  form.always();
}

std::string heading_of(const DataSpec& data, const std::string& column) {
  const auto held =
      std::ranges::find_if(data.columns, [&](const auto& entry) { return entry.second == column; });
  // On one line, a name with its units would push the numbers out of a narrow table.
  std::string name = column;
  if (const std::size_t units = name.find(" ("); units != std::string::npos && name.size() > 12)
    name[units] = '\n';
  return name + "\n" + (held == data.columns.end() ? "" : "▸ " + name_of(held->first));
}

}  // namespace rookery::ui
