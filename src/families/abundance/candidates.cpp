#include "families/abundance/candidates.hpp"

#include "families/abundance/growth_laws.hpp"
#include "model/observation/count_traits.hpp"
#include "model/populations.hpp"

namespace rookery::abundance {
namespace {

/// The number of populations that a model will have.
std::size_t fitted_populations(const Dataset& data) {
  if (data.levels(Role::population).size() < 2) return 1;
  try {
    std::vector<PopulationRows> populations = populations_in(data);
    Problems ignored;
    set_aside_empty(populations, data, true, ignored);
    return populations.size();
  } catch (const InputError&) {
    return data.levels(Role::population).size();  // the model will say what is wrong
  }
}

/// Those that have counts, in the table's order.
Cells counted_surveys(const Dataset& data) {
  Cells surveys = data.levels(Role::survey);
  std::erase_if(surveys, [&](const std::string& name) {
    return !any_row(data, [&](std::size_t i) {
      return data.label(Role::survey, i) == name && !std::isnan(data.number(Role::count, i));
    });
  });
  return surveys;
}

}  // namespace

ModelSpec usual_model(const Dataset& data, const std::string& growth) {
  const std::size_t populations = fitted_populations(data);
  const Cells surveys = counted_surveys(data);
  const bool is_index = looks_like_an_index(data);
  const std::string each = populations > 1 ? name_of(Role::population) : "";
  ModelSpec model{growth, AbundanceSpec{.growth = growth,
                                        .observation = suitable_observation(data),
                                        .process = ProcessSpec{},
                                        .covariates = data.covariates()}};
  if (!data.has_data()) std::get<AbundanceSpec>(model.options).observation.reset();
  const GrowthLaw& law = *find_named(growth_laws(), growth);
  if (is_index) model.parameters = {{"q", {DefaultPrior{}, each}}};
  if (is_index && law.has_capacity()) model.parameters.push_back({"depletion", {DefaultPrior{}, each}});
  if (is_index && law.has_capacity() && starts_unharvested(data))
    model.parameters.back().entry.rule = lognormal_around(1, 0.2);
  if (surveys.size() > 1 && !(is_index && populations > 1)) {
    // Unless a harvest gives the scale, the first survey does.
    set_entry(model.parameters, "q",
              {DefaultPrior{}, name_of(Role::survey),
               is_index ? Entries{} : Entries{{surveys.front(), {Fixed{1}}}}});
  }
  const ParameterInfo rate = law.parameters.front()({});
  if (populations > 1) set_entry(model.parameters, rate.name, {DefaultPrior{}, each});
  // Two populations say too little of how populations vary.
  if (populations > 2) model.parameters.back().entry.rule = default_random_effect(rate);
  return model;
}

std::vector<ModelSpec> usual_models(const Dataset& data) {
  Cells laws =
      looks_like_an_index(data) ? Cells{"logistic", "gompertz"} : Cells{"exponential", "ricker", "gompertz"};
  // Without density dependence, a population that loses half its number every year could only explode or
  // vanish.
  if (row_with_greater_harvest(data)) std::erase(laws, "exponential");
  return mapped(laws, [&](const std::string& growth) { return usual_model(data, growth); });
}

}  // namespace rookery::abundance
