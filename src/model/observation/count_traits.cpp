#include "model/observation/count_traits.hpp"

#include <set>

#include "math/statistics.hpp"
#include "project/data_review.hpp"
#include "table/vocabulary.hpp"

namespace rookery {
namespace {

std::vector<double> positive_values(const Dataset& data, Role role) {
  std::vector<double> values;
  for (std::size_t i = 0; i < data.size(); ++i) {
    if (data.number(role, i) > 0) values.push_back(data.number(role, i));
  }
  return values;
}

}  // namespace

ObservationSpec suitable_observation(const Dataset& data) {
  const Cells empty = empty_series(data);
  const std::set<std::string_view> set_aside(empty.begin(), empty.end());
  const auto count = [&](std::size_t i) {
    return !empty.empty() && set_aside.contains(data.label(Role::population, i))
               ? no_value
               : data.number(Role::count, i);
  };
  const bool has_errors = any_row(
      data, [&](std::size_t i) { return data.number(Role::se, i) > 0 || data.number(Role::cv, i) > 0; });
  // Reported errors seldom cover all that makes surveys differ, so an extra error is estimated beside them.
  const SeMode se = has_errors ? SeMode::plus_extra : SeMode::ignore;
  if (!any_row(data, [&](std::size_t i) { return count(i) <= 0; })) return {"lognormal", std::nullopt, se};
  const bool whole =
      !any_row(data, [&](std::size_t i) { return count(i) < 0 || count(i) > std::floor(count(i)); });
  return whole && !has_errors ? ObservationSpec{"negative_binomial"}
                              : ObservationSpec{"normal", std::nullopt, se};
}

std::optional<std::size_t> row_with_greater_harvest(const Dataset& data) {
  for (std::size_t i = 0; i < data.size(); ++i) {
    if (data.number(Role::count, i) > 0 && data.number(Role::harvest, i) >= data.number(Role::count, i))
      return i;
  }
  return std::nullopt;
}

bool is_harvested(const Dataset& data) { return !positive_values(data, Role::harvest).empty(); }

bool looks_like_an_index(const Dataset& data) {
  const std::vector<double> counts = positive_values(data, Role::count);
  const std::vector<double> harvests = positive_values(data, Role::harvest);
  if (counts.empty() || harvests.empty()) return false;
  if (data.count_kind()) return data.count_kind() == CountKind::index;
  const std::string& name = data.column_name(Role::count);
  if (names_an_index(name) || data.has(Role::effort)) return true;
  if (!row_with_greater_harvest(data)) return false;
  // A salmon run can lose nine fish in ten to the catch, but no population bears much more year after year.
  constexpr double greatest_harvest_over_count = 20;
  const bool are_whole = std::ranges::all_of(counts, [](double count) { return count == std::floor(count); });
  return median(harvests) > greatest_harvest_over_count * median(counts) ||
         !(are_whole || names_animals(name));
}

bool starts_unharvested(const Dataset& data) {
  const std::vector<double> harvests = positive_values(data, Role::harvest);
  if (harvests.empty() || data.levels(Role::population).size() > 1 ||
      std::isnan(data.number(Role::harvest, 0)))
    return false;
  constexpr double first_steps = 3;
  constexpr double small_share = 0.1;
  const double until = data.number(Role::time, 0) + (first_steps - 0.5) * data.time_step();
  const double small_harvest = small_share * std::ranges::max(harvests);
  return !any_row(data, [&](std::size_t i) {
    return data.number(Role::time, i) < until && data.number(Role::harvest, i) > small_harvest;
  });
}

}  // namespace rookery
