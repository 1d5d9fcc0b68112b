#include "model/by_step.hpp"

#include "base/text.hpp"
#include "model/populations.hpp"

namespace rookery {

std::vector<double> covariate_values(const Dataset& data, std::span<const std::size_t> used,
                                     const std::string& name, const std::string& place) {
  const std::optional<std::size_t> column = data.table().index_of(name);
  if (!column) throw InputError({no_such_column(data.table(), place, name)});
  Problems unreadable;
  std::vector<double> values = data.numbers_in(*column, unreadable);
  data.check_for_codes(*column, values, used, unreadable);
  throw_on_error(unreadable);
  return values;
}

std::vector<double> values_by_step(const Dataset& data, std::span<const std::size_t> rows,
                                   const Timeline& timeline, const std::string& column,
                                   const std::string& place) {
  // A column with a role has been read already, which counts when there are hundreds of populations.
  const std::optional<Role> role = data.role_of(column);
  const bool is_read = role && !holds_labels(*role);
  const std::vector<double> by_row =
      is_read ? std::vector<double>{} : covariate_values(data, rows, column, place);
  std::vector<double> values(timeline.times.size(), no_value);
  for (const std::size_t i : rows) {
    const double own = is_read ? data.number(*role, i) : by_row[i];
    double& value = values[step_in(timeline, data, i)];
    if (!std::isnan(value + own) && value != own) {
      throw InputError({data.problem_at(i, data.table().index_of(column).value_or(0),
                                        fmt::format("{} has two values, {} and {}. Give each time one.",
                                                    data.number(Role::time, i), value, own))});
    }
    value = std::fmax(value, own);
  }
  return values;
}

std::vector<double> harvests_by_step(const Dataset& data, std::span<const std::size_t> rows,
                                     const Timeline& timeline, const std::string& column,
                                     const std::string& place) {
  std::vector<double> takes = values_by_step(data, rows, timeline, column, place);
  for (const std::size_t i : rows) {
    const double take = takes[step_in(timeline, data, i)];
    if (take < 0)
      throw InputError({data.problem_at(i, data.table().index_of(column).value_or(0),
                                        fmt::format("a harvest cannot be negative, but is {}.", take))});
  }
  return takes;
}

Cells blank_times(const Timeline& timeline, Values values) {
  Cells times;
  for (std::size_t t = 0; t + 1 < values.size(); ++t) {
    if (std::isnan(values[t])) times.push_back(time_text(timeline.times[t]));
  }
  return times;
}

std::vector<double> spread_over(std::size_t steps, Values takes) {
  std::vector<double> parts(takes.size(), no_value);
  for (std::size_t from = 0; from < takes.size(); ++from) {
    for (std::size_t t = from; !std::isnan(takes[from]) && t < std::min(from + steps, takes.size()); ++t)
      parts[t] = std::fmax(0, parts[t]) + takes[from] / static_cast<double>(steps);
  }
  return parts;
}

std::string unrecorded_harvests(const Cells& times) {
  return fmt::format("no harvest is recorded for {}, so none is taken then.", listed(times, 5));
}

std::string missing_covariate(const std::string& column, const Cells& times) {
  return fmt::format("{} has no value for {}. A covariate needs one at every time but the last.",
                     in_quotes(column), listed(times, 5));
}

}  // namespace rookery
