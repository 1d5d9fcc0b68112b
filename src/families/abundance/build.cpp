#include "families/abundance/build.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "families/abundance/abundance_model.hpp"
#include "families/abundance/slots.hpp"

namespace rookery::abundance {
namespace {

/// Cuts a law for each population down to those in use.
std::vector<const GrowthLaw*> resolve_laws(AbundanceSpec& spec,
                                           const std::vector<PopulationRows>& populations,
                                           const Dataset& data, const std::string& place) {
  const auto law_named = [](const std::string& name, const std::string& at) {
    if (const GrowthLaw* law = find_named(growth_laws(), name)) return law;
    throw InputError(at, fmt::format("{} is not a known growth law.{}", in_quotes(name),
                                     suggestion(name, names_in(growth_laws()))));
  };
  if (const auto* name = std::get_if<std::string>(&spec.growth))
    return std::vector<const GrowthLaw*>(populations.size(), law_named(*name, place));
  const GrowthByPopulation given = std::get<GrowthByPopulation>(spec.growth);
  for (const auto& [population, law] : given) check_population_name(data, population, place);
  std::vector<const GrowthLaw*> laws;
  GrowthByPopulation used;
  for (const auto& [label, rows, weight] : populations) {
    if (!given.contains(label))
      throw InputError(place, fmt::format("gives no law for {}.", in_quotes(label)));
    laws.push_back(law_named(used[label] = given.at(label), fmt::format("{}.{}", place, label)));
  }
  spec.growth = std::move(used);
  return laws;
}

Community make_community(AbundanceSpec& spec, ErrorStructure structure, const Dataset& data,
                         const std::string& path, Problems& problems) {
  std::vector<PopulationRows> populations = populations_in(data);
  // The last one left keeps its name, so that the results say which it is.
  const bool are_named = populations.size() > 1;
  if (are_named) set_aside_empty(populations, data, true, problems);
  const std::vector<const GrowthLaw*> laws = resolve_laws(spec, populations, data, path + ".growth");
  for (const auto& [key, used] :
       {std::pair("lag", spec.lag > 1), std::pair("competition", spec.competition.has_value())}) {
    if (used && std::ranges::none_of(laws, &GrowthLaw::has_capacity)) {
      problems.push_back({Severity::warning, fmt::format("{}.{}", path, key),
                          "has no effect, since this growth law has no density dependence to act on."});
    }
  }
  Community community;
  if (spec.competition)
    community.competition = resolve_competition(*spec.competition, populations, data, path + ".competition", problems);
  Problems remarks;
  for (std::size_t p = 0; p < populations.size(); ++p) {
    structure.law = laws[p];
    if (!are_named) populations[p].label.clear();
    community.populations.push_back(
        {structure, make_series(data, populations[p], spec, structure, path, remarks)});
  }
  // Hundreds of populations would otherwise bury every other message.
  constexpr std::size_t most_remarks = 8;
  std::ranges::stable_sort(remarks, std::greater{}, &Problem::severity);
  if (populations.size() > 1 && remarks.size() > most_remarks) {
    remarks[most_remarks] = {
        remarks[most_remarks].severity, "data.columns.population",
        fmt::format("{} more remarks of these kinds are left out.", remarks.size() - most_remarks)};
    remarks.resize(most_remarks + 1);
  }
  merge(problems, remarks);
  return community;
}

InputError no_start(const AbundanceModel& model, const std::string& path) {
  std::string cause =
      "the counts are impossible at every value tried. Check that the priors and fixed values are in the "
      "counts' units.";
  if (const std::optional<JointDensity::Collapse> collapse = model.collapse()) {
    const auto& [name, timeline, first_state, weight] = model.populations()[collapse->population];
    const std::string time =
        time_text(timeline.times[collapse->step]) + (name.empty() ? "" : " at " + in_quotes(name));
    const double harvest = timeline.harvest[collapse->step];
    cause = harvest > 0
                ? fmt::format(
                      "no population that the priors allow survives the harvest of {} in {}. Check that "
                      "harvest and counts are in the same units; estimate q if the counts are an index; or "
                      "widen the priors on K, N0 and r.",
                      harvest, time)
                : fmt::format(
                      "every population that the priors allow has collapsed after {}. Check the priors on "
                      "r and K.",
                      time);
  }
  return {path + ".parameters", cause};
}

/// Whether every count has a standard error depends on the rows in use, so this entry's being idle is no
/// error.
Entries without_idle_sigma_obs(Entries entries, const ErrorStructure& structure, const ParameterPlan& plan,
                               const std::string& path, Problems& problems) {
  if (structure.se == SeMode::ignore || find_named(plan.infos, "sigma_obs") != nullptr) return entries;
  if (std::erase_if(entries, [](const NamedEntry& entry) { return entry.name == "sigma_obs"; }) > 0) {
    problems.push_back({Severity::note, path + ".parameters.sigma_obs",
                        "is not used, since every count has its own standard error."});
  }
  return entries;
}

void warn_of_pooled_surveys(const AbundanceModel& model, const std::string& path, Problems& problems) {
  const std::vector<Observation>& counts = model.observations();
  const auto mixed = std::ranges::adjacent_find(counts, [](const Observation& a, const Observation& b) {
    return a.population == b.population && a.survey != b.survey;
  });
  const auto has_own_scales = [](const PopulationLayout& population) {
    const std::vector<MethodSlots>& methods = population.regimes.front().methods;
    return std::ranges::adjacent_find(methods, std::not_equal_to{}, &MethodSlots::q) != methods.end();
  };
  if (mixed == counts.end() || std::ranges::any_of(model.community().populations, has_own_scales)) return;
  problems.push_back(
      {Severity::warning, path + ".parameters.q",
       fmt::format("the surveys {} and {} share one catchability, so they are taken to count in the "
                   "same units. If they do not, let q go by survey.",
                   in_quotes(mixed->survey), in_quotes(std::next(mixed)->survey))});
}

}  // namespace

void build(AbundanceSpec spec, const Entries& entries, const Dataset& data, const std::string& path,
           BuiltModel& built) {
  Problems& problems = built.problems;
  const ErrorStructure structure = resolve_errors(spec, data, path, problems);
  if (has_error(problems)) return;
  Community community = make_community(spec, structure, data, path, problems);
  const ParameterPlan plan = plan_parameters(spec, entries, community, data, path, problems);
  built.parameters = plan.infos;
  built.changeable = plan.changeable;
  if (has_error(problems)) return;
  ParameterTable table(plan.infos, without_idle_sigma_obs(entries, structure, plan, path, problems), data,
                       path + ".parameters", problems);
  if (has_error(problems)) return;
  for (PopulationLayout& population : community.populations) assign_slots(population, spec, plan, table, data);
  auto model = std::make_shared<AbundanceModel>(std::move(spec), std::move(community), std::move(table));
  if (model->coordinates().dimension() > 0 && model->starting_points().rows() == 0)
    throw no_start(*model, path);
  warn_of_pooled_surveys(*model, path, problems);
  built.model = std::move(model);
}

}  // namespace rookery::abundance
