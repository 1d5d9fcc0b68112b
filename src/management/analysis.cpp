#include "base/parallel.hpp"
#include "management/results.hpp"
#include "model/family.hpp"

namespace rookery {
namespace {

/// Each population if there are several, and last the whole.
std::vector<Assessment*> parts_of(Assessment& whole) {
  std::vector<Assessment*> parts = mapped(whole.populations, [](Assessment& own) { return &own; });
  parts.push_back(&whole);
  return parts;
}

void add_harvest_limits(Assessment& whole, const Control& control) {
  const ProjectionContext& context = *whole.context;
  const std::vector<Assessment*> parts = parts_of(whole);
  std::vector<HarvestLimits> limits(context.paths.populations());
  parallel_for(limits.size(), control.threads, [&](std::size_t p) {
    if (!control.stop.stop_requested())
      parts[p]->harvest_limits = limits[p] =
          harvest_limits_of(parts[p]->posterior, context.paths, context.unmanaged[p].long_term);
  });
  if (whole.posterior.is_sum())
    whole.harvest_limits = limits_for_each(limits, whole.posterior.leading_model());
}

/// All that does not depend on the scenarios.
Assessment assess(ProjectionPaths paths, const Control& control) {
  Assessment whole{paths.whole()};
  if (control.stop.stop_requested()) return whole;
  const Model& model = whole.posterior.leading_model();
  const ManagementSettings settings = paths.settings();
  const bool is_projected = settings.projection && model.dynamics() != nullptr;
  auto context = std::make_shared<ProjectionContext>(ProjectionContext{std::move(paths)});
  context->productivities = productivity_of(context->paths);
  context->pasts =
      model.dynamics() != nullptr ? pasts_of(context->paths) : std::vector<Past>(model.parts().size());
  if (is_projected) context->unmanaged = run_scenario(*context, {}, control.threads);
  whole.context = context;
  for (Posterior& part : whole.posterior.parts()) {
    if (part.part()) whole.populations.push_back({std::move(part)});
  }
  std::vector<TrajectorySummary> trajectories = whole.posterior.trajectories();
  for (std::size_t j = 0; Assessment * part : parts_of(whole)) {
    part->states = std::move(trajectories[j].states);
    part->expected_counts = std::move(trajectories[j].expected_counts);
    part->productivity = {context->productivities[j].reference, context->productivities[j].removal};
    part->past = context->pasts[j++];
    part->extinction = context->paths.extinction();
  }
  if (is_projected) add_harvest_limits(whole, control);
  whole.summary = whole.posterior.summary();
  family_of(model.options()).complete_assessment(whole, settings);
  return whole;
}

bool have_the_same_paths(Scenario one, const Scenario& other) {
  one.name = other.name;
  one.tune = other.tune;
  return one == other;
}

/// Replaces the scenarios that it has from an earlier analysis, and runs only those that are new.
void project(Assessment& whole, const std::vector<Scenario>& scenarios, const Control& control) {
  const ProjectionContext& context = *whole.context;
  const std::vector<Assessment*> parts = parts_of(whole);
  const auto earlier = mapped(parts, [](Assessment* part) { return std::exchange(part->scenarios, {}); });
  for (const Scenario& scenario : scenarios) {
    if (control.stop.stop_requested()) return;
    const auto is_same = [&](const ScenarioResults& own) {
      return have_the_same_paths(own.projection.scenario, scenario);
    };
    const auto known =
        static_cast<std::size_t>(std::ranges::find_if(earlier.back(), is_same) - earlier.back().begin());
    std::vector<ScenarioResults> results =
        mapped(std::span(earlier).first(known < earlier.back().size() ? parts.size() : 0),
               [&](const auto& own) { return own[known]; });
    if (results.empty())
      results = is_same(context.unmanaged.back()) ? context.unmanaged
                                                  : run_scenario(context, scenario, control.threads);
    for (std::size_t j = 0; j < parts.size(); ++j) {
      results[j].projection.scenario = scenario;
      parts[j]->scenarios.push_back(std::move(results[j]));
    }
    if (whole.scenarios.size() == 1 && (known > 0 || earlier.back().empty()) &&
        !whole.posterior.leading_model().has_data())
      whole.sensitivities = rate_sensitivities(context, whole.scenarios.front(), control.threads);
  }
}

/// The scenarios with their tuned numbers set.
std::vector<Scenario> tune_all(Results& results, std::vector<Scenario> scenarios, const Results& earlier,
                               const Control& control) {
  const std::shared_ptr<const ProjectionContext>& context = results.leading()->context;
  for (Scenario& scenario : scenarios) {
    if (!scenario.tune || context->unmanaged.empty()) continue;
    const std::vector<Limit> limits =
        scenario.tune->limits.empty() ? results.objectives.limits : scenario.tune->limits;
    const auto known = std::ranges::find_if(earlier.tuned, [&](const TunedScenario& own) {
      return own.asked == scenario && own.limits == limits && earlier.leading()->context == context;
    });
    scenario =
        results.tuned
            .emplace_back(known != earlier.tuned.end() ? *known
                                                       : tune_scenario(*context, scenario, limits, control))
            .found;
  }
  return scenarios;
}

/// A fit may be older than the project's model, and lack what a measure names. It is then not projected.
bool suits_all(const Assessment& whole, const std::vector<Scenario>& scenarios) {
  try {
    for (const Scenario& scenario : scenarios) {
      if (!whole.context->unmanaged.empty()) const ScenarioPaths planned(whole.context->paths, scenario);
    }
    return !whole.context->unmanaged.empty();
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace

Results analyse(std::vector<NamedFit> fits, const ManagementSettings& settings, const Control& control,
                const Results& earlier) {
  Results results{settings, std::move(fits), {}, {}};
  results.model_weights = compare(results.fits, settings.advice);
  for (Posterior& posterior : posteriors_of(results.fits, results.model_weights))
    results.assessments.push_back({std::move(posterior)});
  control.tell({"Projecting", 1, no_value});
  const Control within{results.assessments.size() > 1 ? 1 : control.threads, control.stop};
  parallel_for(results.assessments.size(), control.threads, [&](std::size_t i) {
    Assessment& own = results.assessments[i];
    ProjectionPaths paths(own.posterior, settings);
    const Assessment* known = earlier.find(own.name());
    own = known != nullptr && known->context && known->context->paths.is_like(paths)
              ? *known
              : assess(std::move(paths), within);
  });
  if (!settings.projection || results.assessments.empty() || control.stop.stop_requested()) return results;

  std::vector<Scenario> scenarios = settings.projection->scenarios;
  if (scenarios.empty()) scenarios.push_back({"no harvest"});
  results.objectives = settings.objectives.value_or(
      default_objectives(scenarios, settings.advice.risk_limit, results.leading()->extinction.is_defined()));
  if (suits_all(*results.leading(), scenarios))
    scenarios = tune_all(results, std::move(scenarios), earlier, control);
  parallel_for(results.assessments.size(), control.threads, [&](std::size_t i) {
    Assessment& own = results.assessments[i];
    project(own, suits_all(own, scenarios) ? scenarios : std::vector<Scenario>{}, within);
  });
  return results;
}

}  // namespace rookery
