#include "analysis/results.hpp"

#include <algorithm>

#include "base/parallel.hpp"

namespace rookery {
namespace {

/// `parts` holds each population if there are several, and last the whole.
void look_ahead(std::vector<SubjectResults>& parts, const ProjectionSettings& projection,
                const OutlookSettings& settings, const Control& control) {
  const Subject& whole = parts.back().subject;
  const Scenario no_harvest{"no harvest"};
  const std::vector<Scenario> scenarios =
      projection.scenarios.empty() ? std::vector{no_harvest} : projection.scenarios;
  const Futures futures(whole, projection, settings.seed,
                        scenarios.size() * (parts.size() > 1 ? 4 * parts.size() : 1));
  const std::vector<Projection> unharvested = project(whole, futures, no_harvest);
  for (const Scenario& scenario : scenarios) {
    if (control.stop.stop_requested()) return;
    std::vector<Projection> managed =
        scenario == no_harvest ? unharvested : project(whole, futures, scenario);
    const std::vector<std::optional<RedList>> lists =
        red_list(whole, futures, scenario, settings.advice.generation_time);
    for (std::size_t k = 0; k < parts.size(); ++k) {
      ScenarioResults one{{}, risk_of(managed[k]), outcomes_by_nature(managed[k], unharvested[k]), lists[k]};
      one.projection = std::move(managed[k]);
      parts[k].scenarios.push_back(std::move(one));
    }
  }
  std::vector<SafeHarvest> limits(whole.leading_model().populations().size());
  parallel_for(limits.size(), control.threads, [&](std::size_t p) {
    if (!control.stop.stop_requested())
      parts[p].safe_harvest = limits[p] = safe_harvest(parts[p].subject, futures, settings.advice.risk_limit);
  });
  if (whole.is_sum()) parts.back().safe_harvest = safe_for_each(limits);
}

SubjectResults results_for(const Subject& whole, const OutlookSettings& settings, const Control& control) {
  if (control.stop.stop_requested()) return {whole};
  std::vector<Course> courses = whole.courses();
  std::vector<Productivity> productivities = productivity_of(whole, settings.advice);
  std::vector<SubjectResults> parts;
  for (Subject& part : whole.parts()) {
    const std::size_t k = parts.size();
    parts.push_back({std::move(part),
                     {},
                     std::move(courses[k].states),
                     std::move(courses[k].expected_counts),
                     std::move(productivities[k])});
  }
  if (settings.projection && whole.leading_model().has_dynamics())
    look_ahead(parts, *settings.projection, settings, control);
  SubjectResults results = std::move(parts.back());
  parts.pop_back();
  results.populations = std::move(parts);
  results.summary = whole.summary();
  results.curves = curve_findings_of(whole);
  results.sites = site_findings_of(whole, settings.conditions);
  return results;
}

}  // namespace

Decision SubjectResults::decision(std::size_t scenario, const DecisionSettings& settings) const {
  auto effective_draws = static_cast<double>(subject.most_draws());
  for (const Subject::Member& member : subject.members()) {
    for (const ParameterSummary& parameter : member.fit->summary)
      effective_draws = std::fmin(effective_draws, parameter.convergence.ess_bulk);
  }
  return decide(scenarios.at(scenario).projection.trends, settings, effective_draws);
}

const SubjectResults& SubjectResults::part(std::string_view population) const {
  const Population* found = find_named(subject.leading_model().populations(), population);
  if (found == nullptr || populations.empty()) return *this;
  return populations[static_cast<std::size_t>(found - subject.leading_model().populations().data())];
}

OutlookSettings outlook_settings(const Project& project) {
  return {project.projection, project.advice, project.sampler.seed, project.conditions};
}

const SubjectResults* Results::find(std::string_view name) const {
  const auto found = std::ranges::find(subjects, name, &SubjectResults::name);
  return found == subjects.end() ? nullptr : &*found;
}

const SubjectResults* Results::leading() const {
  if (subjects.empty()) return nullptr;
  if (subjects.back().subject.is_average()) return &subjects.back();
  const auto merit = [&](const SubjectResults& s) {
    const auto i = static_cast<std::size_t>(&s - subjects.data());
    return std::pair(s.subject.trusted(),
                     i < standings.size() && standings[i].is_ranked() ? standings[i].probability : 0);
  };
  return &*std::ranges::max_element(subjects, {}, merit);
}

std::optional<double> Results::log_bayes_factor(std::size_t fit, std::size_t against) const {
  if (fit == against || standings[fit].group == 0 || standings[fit].group != standings[against].group)
    return std::nullopt;
  return fits[fit].fit->criteria.evidence.value - fits[against].fit->criteria.evidence.value;
}

std::vector<std::reference_wrapper<const SubjectResults>> Results::projected() const {
  std::vector<std::reference_wrapper<const SubjectResults>> all;
  for (const SubjectResults& subject : subjects) {
    if (!subject.scenarios.empty()) all.emplace_back(subject);
  }
  return all;
}

std::vector<std::reference_wrapper<const SubjectResults>> Results::parts() const {
  std::vector<std::reference_wrapper<const SubjectResults>> all;
  for (const SubjectResults& subject : subjects) {
    all.insert(all.end(), subject.populations.begin(), subject.populations.end());
    all.emplace_back(subject);
  }
  return all;
}

Results analyse(std::vector<NamedFit> fits, const OutlookSettings& settings, const Control& control) {
  Results results{settings, std::move(fits), {}, {}};
  results.standings = compare(results.fits);
  for (Subject& subject : subjects_of(results.fits, results.standings))
    results.subjects.push_back({std::move(subject)});
  control.tell({"Projecting", 1, no_value});
  const Control within{results.subjects.size() > 1 ? 1 : control.threads, control.stop};
  parallel_for(results.subjects.size(), control.threads, [&](std::size_t i) {
    results.subjects[i] = results_for(results.subjects[i].subject, settings, within);
  });
  return results;
}

}  // namespace rookery
