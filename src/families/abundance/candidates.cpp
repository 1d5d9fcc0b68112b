#include "families/abundance/candidates.hpp"

#include "families/abundance/fishery.hpp"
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

/// The models that forecast real series best, with prior weights that favour neither density dependence nor
/// its absence.
struct ForecastingKind {
  std::string_view name, law, error;
  bool wandering_capacity, changing_trend;
  double prior_weight;
};

/// Errors with a mean of 1 make most paths fall, the faster the noisier they are. In all three models that
/// would be too gloomy, and in none of them it would understate how often real populations decline.
constexpr std::array<ForecastingKind, 3> forecasting_kinds{
    {{"wandering capacity", "gompertz", "lognormal_median", true, false, 3},
     {"random walk", "random_drift", "lognormal_median", false, false, 2},
     {"changing trend", "random_drift", "lognormal", false, true, 1}}};

/// They must then all run from the table's first time, for which a late one would have no covariates.
void share_years(ModelSpec& model, const Dataset& data) {
  if (fitted_populations(data) > 1 && data.covariates().empty())
    std::get<AbundanceSpec>(model.options).process.value().dependence.correlation.emplace();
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
  if (law.parameters.empty()) return model;
  const ParameterInfo rate = law.parameters.front()({});
  if (populations > 1) set_entry(model.parameters, rate.name, {DefaultPrior{}, each});
  // Two populations say too little of how populations vary.
  if (populations > 2) model.parameters.back().entry.rule = default_random_effect(rate);
  return model;
}

std::optional<ModelSpec> forecasting_model(const Dataset& data, const std::string& name) {
  const auto* const kind = std::ranges::find(forecasting_kinds, name, &ForecastingKind::name);
  if (kind == forecasting_kinds.end()) return std::nullopt;
  ModelSpec model = usual_model(data, std::string(kind->law));
  model.name = name;
  model.prior_weight = kind->prior_weight;
  std::erase_if(model.parameters, [](const NamedEntry& entry) { return entry.name == "r"; });
  auto& spec = std::get<AbundanceSpec>(model.options);
  spec.scaled_errors = true;
  spec.process = {.error = std::string(kind->error),
                  .dependence = {false, kind->wandering_capacity, kind->changing_trend}};
  share_years(model, data);
  return model;
}

std::vector<ModelSpec> usual_models(const Dataset& data) {
  if (is_catch_only({}, data) && data.has(Role::harvest)) {
    const AbundanceSpec spec{
        .growth = "logistic", .process = ProcessSpec{}, .depletion_priors = {guessed_depletion(data)}};
    // Catches say nothing of the process error either, so it has a value that is usual for fish.
    return {{"catch only",
             spec,
             {{"depletion", {lognormal_around(starts_unharvested(data) ? 1 : 0.6, 0.2)}},
              {"sigma_proc", {Fixed{0.05}}}}}};
  }
  // A harvest needs a law with a surplus, and a covariate one with a mean growth rate to depart from.
  if (data.has_data() && !is_harvested(data) && data.covariates().empty())
    return mapped(forecasting_kinds, [&](const ForecastingKind& kind) {
      return forecasting_model(data, std::string(kind.name)).value();
    });
  Cells laws =
      looks_like_an_index(data) ? Cells{"logistic", "gompertz"} : Cells{"exponential", "ricker", "gompertz"};
  // Without density dependence, a population that loses half its number every year could only explode or
  // vanish.
  if (row_with_greater_harvest(data)) std::erase(laws, "exponential");
  return mapped(laws, [&](const std::string& growth) {
    ModelSpec model = usual_model(data, growth);
    // One law without density dependence stands against two with it.
    if (growth == "exponential") model.prior_weight = 2;
    share_years(model, data);
    return model;
  });
}

}  // namespace rookery::abundance
