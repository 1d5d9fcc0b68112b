#include "model/abundance/candidates.hpp"

#include "model/abundance/growth_laws.hpp"
#include "table/vocabulary.hpp"

namespace rookery::abundance {
namespace {

template <class Condition>
bool any_row(const Dataset& data, Condition condition) {
  for (std::size_t i = 0; i < data.size(); ++i) {
    if (condition(i)) return true;
  }
  return false;
}

ObservationSpec suitable_observation(const Dataset& data) {
  const auto count = [&](std::size_t i) { return data.number(Role::count, i); };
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

}  // namespace

bool looks_like_an_index(const Dataset& data) {
  if (!data.has(Role::count) ||
      !any_row(data, [&](std::size_t i) { return data.number(Role::harvest, i) > 0; }))
    return false;
  return names_an_index(data.column_name(Role::count)) || any_row(data, [&](std::size_t i) {
           return data.number(Role::count, i) > 0 &&
                  data.number(Role::harvest, i) >= data.number(Role::count, i);
         });
}

std::vector<ModelSpec> usual_candidates(const Dataset& data) {
  const ObservationSpec observation = suitable_observation(data);
  const std::size_t populations = data.levels(Role::population).size();
  const Cells surveys = data.levels(Role::survey);
  const bool is_index = looks_like_an_index(data);
  const std::string each = populations > 1 ? name_of(Role::population) : "";
  Entries shared;
  if (is_index) shared = {{"q", {DefaultPrior{}, each}}, {"depletion", {DefaultPrior{}, each}}};
  if (surveys.size() > 1 && !(is_index && populations > 1)) {
    // Unless a harvest gives the scale, the first survey does.
    set_entry(shared, "q",
              {DefaultPrior{}, name_of(Role::survey),
               is_index ? Entries{} : Entries{{surveys.front(), {Fixed{1}}}}});
  }
  std::vector<ModelSpec> models;
  for (const std::string& growth :
       is_index ? Cells{"logistic", "gompertz"} : Cells{"exponential", "ricker", "gompertz"}) {
    models.push_back({growth,
                      AbundanceSpec{.growth = growth, .observation = observation, .process = ProcessSpec{}},
                      shared});
    const ParameterInfo rate = find_named(growth_laws(), growth)->parameters.front()({});
    if (populations > 1) set_entry(models.back().parameters, rate.name, {DefaultPrior{}, each});
    // Two populations say too little of how populations vary.
    if (populations > 2) models.back().parameters.back().entry.rule = default_random_effect(rate);
  }
  return models;
}

}  // namespace rookery::abundance
