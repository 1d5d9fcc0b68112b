#include "model/starter.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "math/statistics.hpp"
#include "model/abundance/candidates.hpp"

namespace rookery {
namespace {

/// The last few that are recorded.
std::vector<double> latest(const Dataset& data, Role role) {
  std::vector<double> values;
  for (std::size_t i = data.size(); i-- > 0 && values.size() < 3;) {
    if (!std::isnan(data.number(role, i))) values.push_back(data.number(role, i));
  }
  return values;
}

}  // namespace

ProjectionSettings starter_projection(const Dataset& data) {
  ProjectionSettings projection{.years = data.time_step() < 1 ? 2 : 10 * data.time_step(),
                                .scenarios = {{"no harvest"}}};
  if (abs(std::remainder(projection.years / data.time_step(), 1)) > 0.01 ||
      projection.years > 100 * data.time_step()) {
    projection.years = 10 * data.time_step();
  }
  // One take, or one threshold, would not suit populations of different sizes.
  if (data.levels(Role::population).size() > 1) return projection;
  if (const double take = mean(latest(data, Role::harvest)); take > 0) {
    projection.scenarios.push_back({"half the recent harvest", rounded(take / 2, 3)});
    projection.scenarios.push_back({"the recent harvest", rounded(take, 3)});
  }
  // An index does not say what a size would be, so no threshold can be suggested for it.
  if (const double size = mean(latest(data, Role::count));
      size > 0 && !abundance::looks_like_an_index(data)) {
    projection.quasi_extinction = rounded(size / 5, 1);
  }
  return projection;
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
  if (dataset.has(Role::recruits)) {
    project.projection.reset();
    project.decision.reset();
    return project;
  }
  project.projection = starter_projection(dataset);
  if (abundance::looks_like_an_index(dataset)) {
    notes.push_back(
        {Severity::note, "data.columns.count",
         fmt::format(
             "{} is taken as an index in other units than the harvest, so catchability (q) is estimated.",
             in_quotes(dataset.column_name(Role::count)))});
  }
  return project;
}

}  // namespace rookery
