#include "model/starter.hpp"

#include <fmt/format.h>

#include <set>

#include "base/text.hpp"
#include "math/statistics.hpp"
#include "model/abundance/candidates.hpp"
#include "model/recruitment/build.hpp"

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

/// Whole counts at many sites, or at some that could have no dynamics of their own.
bool looks_like_site_counts(const Dataset& data) {
  constexpr std::size_t many_sites = 15;
  if (data.has(Role::harvest) || data.levels(Role::population).size() < 2) return false;
  std::map<std::string, std::set<double>> times_with_animals;
  for (std::size_t i = 0; i < data.size(); ++i) {
    const double count = data.number(Role::count, i);
    if (count < 0 || count > std::floor(count)) return false;
    std::set<double>& times = times_with_animals[data.label(Role::population, i)];
    if (count > 0) times.insert(data.number(Role::time, i));
  }
  return times_with_animals.size() > many_sites ||
         std::ranges::any_of(times_with_animals, [](const auto& site) { return site.second.size() < 2; });
}

std::vector<ModelSpec> site_candidates(const Dataset& /*data*/) { return {{"site trends", SiteTrendSpec{}}}; }

/// With the error that suits the counts, if there are any.
StructuredSpec counted_structure(const Dataset& data) {
  if (latest(data, Role::count).empty()) return {};
  return {.observation =
              std::get<AbundanceSpec>(abundance::usual_candidates(data).front().options).observation};
}

std::vector<ModelSpec> stage_candidates(const Dataset& data) {
  return {{"stages", StageSpec{counted_structure(data), {{"juvenile"}, {"subadult"}, {"adult", true}}}}};
}

std::vector<ModelSpec> age_candidates(const Dataset& data) {
  return {{"ages", AgeSpec{counted_structure(data)}}};
}

}  // namespace

const std::vector<Family>& families() {
  static const std::vector<Family> catalogue{
      {AbundanceSpec::family, "Population dynamics",
       "A growth law for one population or several, with errors, harvest and competition.",
       abundance::usual_candidates},
      {SiteTrendSpec::family, "Trends at many sites",
       "Whole counts at many sites, adjusted for the conditions under which they were made.",
       site_candidates},
      {StageSpec::family, "Stages",
       "A life cycle of stages, fitted to counts and to any marks, broods or samples that you have.",
       stage_candidates},
      {AgeSpec::family, "Ages", "A class for each age, from a few rates or from a schedule of them.",
       age_candidates},
      {StockRecruitSpec::family, "Stock and recruitment",
       "Recruits against spawners, or each count against the one before, by a formula or in any shape.",
       recruitment::usual_candidates}};
  return catalogue;
}

std::vector<ModelSpec> usual_candidates(const Dataset& data) {
  if (data.has(Role::recruits)) return recruitment::usual_candidates(data);
  return looks_like_site_counts(data) ? site_candidates(data) : abundance::usual_candidates(data);
}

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
