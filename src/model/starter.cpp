#include "model/starter.hpp"

#include "base/text.hpp"
#include "math/statistics.hpp"
#include "model/observation/count_traits.hpp"
#include "model/scenario_plan.hpp"
#include "project/data_review.hpp"
#include "table/vocabulary.hpp"

namespace rookery {
namespace {

/// The mean of the last three.
double latest_count(const Dataset& data) {
  std::vector<double> values;
  // Counts of other surveys than the first are in other units than the sizes.
  const Cells surveys = data.levels(Role::survey);
  for (std::size_t i = data.size(); i-- > 0 && values.size() < 3;) {
    if (std::isnan(data.number(Role::count, i)) ||
        (surveys.size() > 1 && data.label(Role::survey, i) != surveys.front()))
      continue;
    values.push_back(data.number(Role::count, i) / exp(data.log_effort(i)));
  }
  return mean(values);
}

/// In a step, for a table of one population. Each survey's row repeats the year's harvest.
double latest_take(const Dataset& data) {
  std::map<double, double> by_time;
  for (std::size_t i = 0; i < data.size(); ++i) {
    if (!std::isnan(data.number(Role::harvest, i)))
      by_time[data.number(Role::time, i)] = data.number(Role::harvest, i);
  }
  // Harvests may be recorded less often than every step.
  const double spacing =
      by_time.size() < 2 ? data.time_step() : by_time.rbegin()->first - std::next(by_time.rbegin())->first;
  const double interval = data.time_step() < 1 && spacing < 1.01
                              ? std::round(spacing / data.time_step()) * data.time_step()
                              : data.time_step();
  return recent_take(mapped(by_time, [](const auto& take) { return take.second; }), interval) *
         data.time_step() / interval;
}

/// Says whether the counts are taken to be in the harvest's units, where that is not obvious.
void explain_units(Project& project, const Dataset& data, Problems& notes) {
  if (!data.has(Role::count)) {
    project.data.doubts.emplace_back(
        "The table has harvests and no counts. How depleted the stock is has been guessed from the last "
        "harvest, which is "
        "often wrong. Replace that prior on the Models page with what you know.");
    return;
  }
  const std::string name = in_quotes(data.column_name(Role::count));
  if (looks_like_an_index(data)) {
    if (starts_unharvested(data)) {
      notes.note("data.columns.harvest",
                 "the first harvests are under a tenth of the largest, so the stock is taken to start near "
                 "its capacity (the prior on depletion).");
    }
    const std::string message = fmt::format(
        "{} is taken as an index in other units than the harvest, so catchability (q) is estimated", name);
    if (data.count_kind() || names_an_index(data.column_name(Role::count)))
      return notes.note("data.columns.count", message + ".");
    project.data.doubts.push_back(message +
                                  ". If it is in the harvest's units, say so (--count-kind animals).");
  } else if (const std::optional<std::size_t> row = row_with_greater_harvest(data);
             row && !data.count_kind()) {
    project.data.doubts.push_back(
        fmt::format("The harvest of {} is no less than the count. {} is still taken to be in the harvest's "
                    "units, as an escapement is. If it is an index, say so (--count-kind index).",
                    time_text(data.number(Role::time, *row)), name));
  }
}

}  // namespace

ProjectionSettings starter_projection(const Dataset& data) {
  ProjectionSettings projection{.years = data.time_step() < 1
                                             ? (looks_like_an_index(data) && data.time_step() > 0.09 ? 10 : 2)
                                             : 10 * data.time_step(),
                                .scenarios = {{"no harvest"}}};
  if (abs(std::remainder(projection.years / data.time_step(), 1)) > 0.01 ||
      projection.years > 100 * data.time_step()) {
    projection.years = 10 * data.time_step();
  }
  if (latest_take(data) > 0) {
    projection.scenarios.push_back(harvest_as_now(data));
    projection.scenarios.push_back(harvest_as_now(data, "half the recent harvest", 0.5));
  }
  // One threshold would not suit populations of different sizes, and an index does not say what a size would
  // be.
  if (const double size = latest_count(data);
      size > 5 && data.levels(Role::population).size() <= 1 && !looks_like_an_index(data))
    projection.guessed_threshold = projection.quasi_extinction = rounded(size / 5, 1);
  return projection;
}

Scenario harvest_as_now(const Dataset& data, std::string name, double multiple) {
  if (data.levels(Role::population).size() > 1 || !data.has(Role::harvest))
    return {.name = std::move(name), .recent_harvest = multiple};
  return {std::move(name), rounded(multiple * std::fmax(0, latest_take(data)), 3)};
}

bool has_example_costs(const DecisionSettings& decision) {
  return !decision.accepted &&
         std::ranges::equal(decision.actions, starter_decision().actions, {}, &Action::costs, &Action::costs);
}

void apply_preset(DecisionSettings& decision, CostPreset preset) {
  const auto last_state = static_cast<double>(decision.states.size() - 1);
  const auto last_action = static_cast<double>(std::max<std::size_t>(2, decision.actions.size()) - 1);
  for (std::size_t a = 0; a < decision.actions.size(); ++a) {
    const double suited_state = std::round(static_cast<double>(a) * last_state / last_action);
    decision.actions[a].costs.clear();
    for (std::size_t s = 0; s < decision.states.size(); ++s) {
      const double boldness = suited_state - static_cast<double>(s);
      const double precautionary = boldness > 0 ? 2 * boldness : abs(boldness) / 2;
      decision.actions[a].costs.push_back(preset == CostPreset::equal ? std::min(1.0, abs(boldness))
                                                                      : precautionary);
    }
  }
}

DecisionSettings starter_decision() {
  DecisionSettings decision{{-0.02, 0.02},
                            {"declining", "stable", "increasing"},
                            {{"protect", {}}, {"monitor", {}}, {"relax", {}}}};
  apply_preset(decision, CostPreset::precautionary);
  return decision;
}

Project starter_project(DataSpec data, Problems& notes) {
  Project project{.data = std::move(data),
                  .projection = ProjectionSettings{.scenarios = {{"no harvest"}}},
                  .decision = starter_decision()};
  project.title = project.data.table.source;
  Problems faults;
  const Dataset dataset(project.data, faults);
  if (has_error(faults)) return project;
  project.models = usual_candidates(dataset);
  if (has_only_histories(dataset))
    project.data.doubts.emplace_back(
        "Capture histories alone tell survival and recapture. Sizes, fecundity and growth only repeat their "
        "priors, until counts are added.");
  if (dataset.has(Role::recruits) || has_only_histories(dataset)) {
    project.projection.reset();
    project.decision.reset();
    return project;
  }
  project.projection = starter_projection(dataset);
  // Forecast weights were tried on unharvested series. A floor under a model that a harvest refutes would set
  // the quota.
  if (!is_harvested(dataset) && dataset.covariates().empty())
    project.advice.weights = AdviceWeights::forecast;
  explain_units(project, dataset, notes);
  return project;
}

}  // namespace rookery
