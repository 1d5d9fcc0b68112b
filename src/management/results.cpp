#include "management/results.hpp"

#include <algorithm>

#include "base/parallel.hpp"
#include "model/family.hpp"

namespace rookery {
namespace {

/// `parts` holds each population if there are several, and last the whole.
void look_ahead(std::vector<Assessment>& parts, const ProjectionSettings& projection,
                const ManagementSettings& settings, const Control& control) {
  const Posterior& whole = parts.back().posterior;
  const Scenario no_harvest{"no harvest"};
  const std::vector<Scenario> scenarios =
      projection.scenarios.empty() ? std::vector{no_harvest} : projection.scenarios;
  const ProjectionPaths projection_paths(whole, projection, settings.seed,
                                         scenarios.size() * (parts.size() > 1 ? 4 * parts.size() : 1));
  const std::vector<Projection> unharvested = project(whole, projection_paths, no_harvest);
  for (const Scenario& scenario : scenarios) {
    if (control.stop.stop_requested()) return;
    std::vector<Projection> managed =
        scenario == no_harvest ? unharvested : project(whole, projection_paths, scenario);
    const std::vector<std::optional<RedList>> lists =
        red_list(whole, projection_paths, scenario, settings.advice.generation_time);
    for (std::size_t k = 0; k < parts.size(); ++k) {
      ScenarioResults one{{}, risk_of(managed[k]), outcomes_by_nature(managed[k], unharvested[k]), lists[k]};
      one.projection = std::move(managed[k]);
      parts[k].scenarios.push_back(std::move(one));
    }
  }
  std::vector<SafeHarvest> limits(whole.leading_model().populations().size());
  parallel_for(limits.size(), control.threads, [&](std::size_t p) {
    if (!control.stop.stop_requested())
      parts[p].safe_harvest = limits[p] =
          safe_harvest(parts[p].posterior, projection_paths, settings.advice.risk_limit);
  });
  if (whole.is_sum()) parts.back().safe_harvest = safe_for_each(limits);
}

Assessment results_for(const Posterior& whole, const ManagementSettings& settings, const Control& control) {
  if (control.stop.stop_requested()) return {whole};
  std::vector<TrajectorySummary> trajectories = whole.trajectories();
  std::vector<Productivity> productivities = productivity_of(whole, settings.advice);
  std::vector<Assessment> parts;
  for (Posterior& part : whole.parts()) {
    const std::size_t k = parts.size();
    parts.push_back({std::move(part),
                     {},
                     std::move(trajectories[k].states),
                     std::move(trajectories[k].expected_counts),
                     std::move(productivities[k])});
  }
  if (settings.projection && whole.leading_model().dynamics() != nullptr)
    look_ahead(parts, *settings.projection, settings, control);
  Assessment results = std::move(parts.back());
  parts.pop_back();
  results.populations = std::move(parts);
  results.summary = whole.summary();
  family_of(whole.leading_model().options()).complete_assessment(results, settings);
  return results;
}

}  // namespace

Decision Assessment::decision(std::size_t scenario, const DecisionSettings& settings) const {
  auto effective_draws = static_cast<double>(posterior.most_draws());
  for (const Posterior::Member& member : posterior.members()) {
    for (const ParameterSummary& parameter : member.fit->summary)
      effective_draws = std::fmin(effective_draws, parameter.convergence.ess_bulk);
  }
  return decide(scenarios.at(scenario).projection.trends, settings, effective_draws);
}

const Assessment& Assessment::part(std::string_view population) const {
  const Population* found = find_named(posterior.leading_model().populations(), population);
  if (found == nullptr || populations.empty()) return *this;
  return populations[static_cast<std::size_t>(found - posterior.leading_model().populations().data())];
}

ManagementSettings management_settings(const Project& project) {
  return {project.projection, project.advice, project.sampler.seed, project.conditions};
}

const Assessment* Results::find(std::string_view name) const {
  const auto found = std::ranges::find(assessments, name, &Assessment::name);
  return found == assessments.end() ? nullptr : &*found;
}

const Assessment* Results::leading() const {
  if (assessments.empty()) return nullptr;
  if (assessments.back().posterior.is_average()) return &assessments.back();
  const auto merit = [&](const Assessment& s) {
    const auto i = static_cast<std::size_t>(&s - assessments.data());
    return std::pair(s.posterior.trusted(), i < model_weights.size() && model_weights[i].is_ranked()
                                                ? model_weights[i].probability
                                                : 0);
  };
  return &*std::ranges::max_element(assessments, {}, merit);
}

std::optional<double> Results::log_bayes_factor(std::size_t fit, std::size_t against) const {
  if (fit == against || model_weights[fit].group == 0 ||
      model_weights[fit].group != model_weights[against].group)
    return std::nullopt;
  return fits[fit].fit->criteria.evidence.value - fits[against].fit->criteria.evidence.value;
}

std::vector<std::reference_wrapper<const Assessment>> Results::projected() const {
  std::vector<std::reference_wrapper<const Assessment>> all;
  for (const Assessment& assessment : assessments) {
    if (!assessment.scenarios.empty()) all.emplace_back(assessment);
  }
  return all;
}

std::vector<std::reference_wrapper<const Assessment>> Results::parts() const {
  std::vector<std::reference_wrapper<const Assessment>> all;
  for (const Assessment& assessment : assessments) {
    all.insert(all.end(), assessment.populations.begin(), assessment.populations.end());
    all.emplace_back(assessment);
  }
  return all;
}

Results analyse(std::vector<NamedFit> fits, const ManagementSettings& settings, const Control& control) {
  Results results{settings, std::move(fits), {}, {}};
  results.model_weights = compare(results.fits);
  for (Posterior& posterior : posteriors_of(results.fits, results.model_weights))
    results.assessments.push_back({std::move(posterior)});
  control.tell({"Projecting", 1, no_value});
  const Control within{results.assessments.size() > 1 ? 1 : control.threads, control.stop};
  parallel_for(results.assessments.size(), control.threads, [&](std::size_t i) {
    results.assessments[i] = results_for(results.assessments[i].posterior, settings, within);
  });
  return results;
}

}  // namespace rookery
