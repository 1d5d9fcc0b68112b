#include "model/abundance/candidates.hpp"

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
  const auto model = [&](std::string name, std::string growth, Entries parameters = {}) {
    return ModelSpec{
        std::move(name),
        AbundanceSpec{.growth = std::move(growth), .observation = observation, .process = ProcessSpec{}},
        std::move(parameters)};
  };
  if (looks_like_an_index(data)) {
    const Entries index{{"q", {}}, {"depletion", {}}};
    return {model("logistic", "logistic", index), model("gompertz", "gompertz", index)};
  }
  return {model("exponential", "exponential"), model("ricker", "ricker"), model("gompertz", "gompertz")};
}

}  // namespace rookery::abundance
