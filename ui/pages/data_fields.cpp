#include "pages/data_fields.hpp"

#include "base/text.hpp"
#include "document/edits.hpp"
#include "table/derived_columns.hpp"
#include "table/number_format.hpp"
#include "table/times.hpp"

namespace rookery::ui {
namespace {

std::string help_for(Role role) {
  constexpr std::array<std::string_view, names_of(Role{}).size()> help{
      "The year, season or date of each count.",
      "The number counted, or an index such as a catch rate. An empty cell is a gap; 0 is a count.",
      "Each count's standard error, in the count's units.",
      "Each count's standard error divided by the count: 0.1 for 10%.",
      "What was removed after that time's count, in the population's units.",
      "Which population or site a row belongs to.",
      "Which survey a count comes from. Each can have its own catchability and error.",
      "The spawning stock, for stock and recruitment.",
      "The recruits that the spawners gave.",
      "How hard each count was looked for, such as party hours. The expected count is in proportion to it.",
      "How many times each site counts in the total, as when it stands for others like it.",
      "Which species a row is of. Species are not put in one model while a column has this role."};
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

void add_role_field(Form& form, const DataAccess& access, Role role) {
  const auto choose = [=](const std::string& column) {
    access.edit("Change a column's role", [&](DataSpec& data) {
      // The species may be what names the populations.
      if (role == Role::species && !column.empty()) {
        data.columns[role] = column;
      } else {
        assign_role(data.columns, role, column);
      }
    });
  };
  const auto columns = [=] {
    Cells names = names_in(access.data().table.columns);
    if (role == Role::count && access.other_counts)
      std::ranges::move(access.other_counts(), std::back_inserter(names));
    return with_blank("None", options_from(distinct(names)));
  };
  form.add_choice(
      {role == Role::cv ? "CV" : qt(entry_of(role).label), "data.columns." + qt(name_of(role)),
       help_for(role)},
      columns,
      {[=] { return access.data().columns.contains(role) ? access.data().columns.at(role) : ""; }, choose});
}

/// Those that have no role.
Cells spare_columns(const DataSpec& data) {
  Cells names = names_in(data.table.columns);
  for (const auto& [role, name] : data.columns) {
    std::erase(names, name);
    for (const std::string& part : split(name, '+')) std::erase(names, part);
  }
  return names;
}

/// Joins one more column to those that have a role already.
void add_further_column(Form& form, const DataAccess& access, Role role, const FieldInfo& info) {
  form.only_if([=] { return access.data().columns.contains(role) && !spare_columns(access.data()).empty(); });
  form.add_choice(info,
                  [=] { return with_blank("No other column", options_from(spare_columns(access.data()))); },
                  {[] { return ""; },
                   [=](const std::string& column) {
                     if (column.empty()) return;
                     access.edit("Combine columns", [&](DataSpec& data) {
                       const Cells parts{data.columns.at(role), column};
                       data.columns[role] = holds_labels(role) ? combine_labels(data.table, parts)
                                                               : add_up(data.table, parts, false);
                     });
                   }});
  form.always();
}

}  // namespace

void add_count_fields(Form& form, const DataAccess& access) {
  for (const Role role : {Role::time, Role::count, Role::se, Role::cv, Role::harvest})
    add_role_field(form, access, role);
  add_further_column(form, access, Role::harvest,
                     {"    plus", "data.columns.harvest.more",
                      "Another fleet's catch, or another kind of take, to add to it."});
  add_role_field(form, access, Role::effort);
  for (const Role role : {Role::spawners, Role::recruits}) {
    form.only_if(
        [=] { return access.data().columns.contains(role) || !access.data().columns.contains(Role::count); });
    add_role_field(form, access, role);
  }
  const auto covariates = [=] {
    Cells names = spare_columns(access.data());
    std::erase_if(names, [&](const std::string& name) {
      return !is_numeric(*find_named(access.data().table.columns, name)->cells);
    });
    return options_from(names);
  };
  form.only_if([=] { return !covariates().empty(); });
  form.add_ticks({"Covariates", "data.columns.covariate",
                  "Columns, such as rainfall, whose effect the usual models will estimate."},
                 covariates,
                 {[=] { return access.data().covariates; },
                  [=](const Cells& names) {
                    access.edit("Change the covariates", [&](DataSpec& data) { data.covariates = names; });
                  }});
  form.always();
}

void add_series_fields(Form& form, const DataAccess& access) {
  add_role_field(form, access, Role::population);
  add_further_column(form, access, Role::population,
                     {"    and", "data.columns.population.more",
                      "Another column that helps to name a series, as the island does a numbered colony."});
  add_role_field(form, access, Role::survey);
  form.only_if([=] {
    return access.data().columns.contains(Role::population) || access.data().columns.contains(Role::species);
  });
  add_role_field(form, access, Role::species);
  add_role_field(form, access, Role::weight);
  form.always();
}

void add_time_fields(Form& form, const DataAccess& access) {
  form.add_number(
      {"Time step", "data.time_step",
       "The length of one model step, in the time column's units. Rates are per step.", "Automatic"},
      time_binding(access, &TimeOptions::step));
  form.only_if([=] {
    return access.data().time.season_year || access.data().time.first_month ||
           parse_season(first_time(access.data()));
  });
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
  const Binding<std::optional<int>> month = time_binding(access, &TimeOptions::first_month);
  form.add_whole(
      {"First month", "data.first_month",
       "The month in which a year begins. With 7, December and the next January are one winter.", "1"},
      {[month] { return month.get() ? std::optional<std::uint64_t>(*month.get()) : std::nullopt; },
       [month](const std::optional<std::uint64_t>& number) {
         month.set(number ? std::optional(converted<int>(*number)) : std::nullopt);
       }});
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
