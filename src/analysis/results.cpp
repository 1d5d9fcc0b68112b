#include "analysis/results.hpp"

#include "base/parallel.hpp"

namespace rookery {
namespace {

void look_ahead(SubjectResults& results, const ProjectionSettings& projection,
                const OutlookSettings& settings, const std::stop_token& stop) {
  const Subject& subject = results.subject;
  const Scenario no_harvest{"no harvest"};
  const std::vector<Scenario> scenarios =
      projection.scenarios.empty() ? std::vector{no_harvest} : projection.scenarios;
  const Futures futures(subject, projection, settings.seed, scenarios.size());
  const Projection unharvested = project(subject, futures, no_harvest);
  for (const Scenario& scenario : scenarios) {
    if (stop.stop_requested()) return;
    Projection managed = scenario == no_harvest ? unharvested : project(subject, futures, scenario);
    ScenarioResults one{{},
                        risk_of(managed),
                        outcomes_by_nature(managed, unharvested, futures.threshold()),
                        red_list(subject, futures, scenario, settings.advice.generation_time)};
    one.projection = std::move(managed);
    results.scenarios.push_back(std::move(one));
  }
  if (!stop.stop_requested()) results.safe_harvest = safe_harvest(futures, settings.advice.risk_limit);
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

OutlookSettings outlook_settings(const Project& project) {
  return {project.projection, project.advice, project.sampler.seed};
}

const SubjectResults* Results::find(std::string_view name) const {
  const auto found = std::ranges::find(subjects, name, &SubjectResults::name);
  return found == subjects.end() ? nullptr : &*found;
}

const SubjectResults* Results::leading() const {
  if (subjects.empty()) return nullptr;
  if (subjects.back().subject.is_average()) return &subjects.back();
  const auto trusted =
      std::ranges::find_if(subjects, [](const SubjectResults& s) { return s.subject.trusted(); });
  return trusted == subjects.end() ? &subjects.front() : &*trusted;
}

Results analyse(std::vector<NamedFit> fits, const OutlookSettings& settings, const Control& control) {
  Results results{settings, std::move(fits), {}, {}};
  results.standings = compare(results.fits);
  for (Subject& subject : subjects_of(results.fits, results.standings))
    results.subjects.push_back({std::move(subject)});
  control.tell({"Projecting", 1, no_value});
  parallel_for(results.subjects.size(), control.threads, [&](std::size_t i) {
    if (control.stop.stop_requested()) return;
    SubjectResults& one = results.subjects[i];
    one.summary = one.subject.summary();
    one.states = one.subject.states();
    one.expected_counts = one.subject.expected_counts();
    one.productivity = productivity_of(one.subject, settings.advice);
    if (settings.projection) look_ahead(one, *settings.projection, settings, control.stop);
  });
  return results;
}

}  // namespace rookery
