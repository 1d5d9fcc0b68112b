#include "families/abundance/layout.hpp"

#include "base/text.hpp"
#include "families/abundance/coupling.hpp"
#include "families/abundance/fishery.hpp"

namespace rookery::abundance {
namespace {

/// The name of each population's law. A law for each population is cut down to those in use.
Cells law_names(AbundanceSpec& spec, const std::vector<PopulationRows>& populations, const Dataset& data,
                const std::string& place) {
  if (const auto* name = std::get_if<std::string>(&spec.growth)) return Cells(populations.size(), *name);
  const GrowthByPopulation given = std::get<GrowthByPopulation>(spec.growth);
  for (const auto& [population, law] : given) check_population_name(data, population, place);
  Cells names;
  GrowthByPopulation used;
  for (const auto& [label, rows, weight] : populations) {
    if (!given.contains(label)) throw InputError(place, "gives no law for {}.", in_quotes(label));
    names.push_back(used[label] = given.at(label));
  }
  spec.growth = std::move(used);
  return names;
}

std::vector<GrowthLayout> resolve_laws(AbundanceSpec& spec, const Entries& entries,
                                       const std::vector<PopulationRows>& populations, const Dataset& data,
                                       const std::string& path) {
  const Cells names = law_names(spec, populations, data, path + ".growth");
  std::shared_ptr<const TypedLaw> typed;
  if (contains(names, typed_law_name)) {
    typed =
        std::make_shared<TypedLaw>(read_typed_law(spec.formula, spec.covariates, data, path + ".formula"));
  } else if (!spec.formula.empty()) {
    throw InputError(path + ".formula", R"(is used only with "growth": "formula".)");
  }
  std::vector<GrowthLayout> growths;
  for (const std::string& name : names) {
    GrowthLayout& own = growths.emplace_back(
        GrowthLayout{find_named(growth_laws(), name), static_cast<std::size_t>(spec.lag)});
    if (name == typed_law_name) own.law = &(own.typed = typed)->law;
    if (name == pella_tomlinson_by_share().name && find_named(entries, msy_share_name) != nullptr)
      own.law = &pella_tomlinson_by_share();
    if (own.law != nullptr) continue;
    const bool is_by_population = std::holds_alternative<GrowthByPopulation>(spec.growth);
    throw InputError(path + ".growth" + (is_by_population ? "." + populations[growths.size() - 1].label : ""),
                     "{} is not a known growth law.{}", in_quotes(name),
                     suggestion(name, names_in(growth_laws())));
  }
  return growths;
}

void warn_of_idle_options(const AbundanceSpec& spec, const std::vector<GrowthLayout>& growths,
                          const std::string& path, Problems& problems) {
  const bool feels_density = std::ranges::any_of(growths, &GrowthLayout::feels_density);
  const bool has_capacity =
      std::ranges::any_of(growths, [](const GrowthLayout& own) { return own.law->has_capacity(); });
  for (const auto& [key, is_idle] :
       {std::pair("lag", spec.lag > 1 && !feels_density),
        std::pair("competition", spec.competition && !feels_density),
        std::pair("process.wandering_capacity", spec.dependence().wandering_capacity && !has_capacity)}) {
    if (is_idle)
      problems.warn(fmt::format("{}.{}", path, key),
                    "has no effect, since this growth law has no density dependence to act on.");
  }
}

/// Hundreds of populations would otherwise bury every other message.
void keep_first_remarks(Problems& remarks) {
  constexpr std::size_t most_remarks = 8;
  if (remarks.size() <= most_remarks) return;
  remarks[most_remarks] = {
      remarks[most_remarks].severity, "data.columns.population",
      fmt::format("{} more remarks of these kinds are left out.", remarks.size() - most_remarks)};
  remarks.resize(most_remarks + 1);
}

}  // namespace

Layout make_layout(AbundanceSpec& spec, const Entries& entries, const ErrorStructure& errors,
                   const Dataset& data, const std::string& path, Problems& problems) {
  std::vector<PopulationRows> populations = populations_in(data);
  // The last one left keeps its name, so that the results say which it is.
  const bool are_named = populations.size() > 1 && spec.populations_by != one_population;
  if (populations.size() > 1) set_aside_empty(populations, data, true, problems);
  merge_series(spec, populations, data, path);
  Layout layout{.process = {resolve_laws(spec, entries, populations, data, path)},
                .has_counts_between_steps = data.has_times_between_steps()};
  warn_of_idle_options(spec, layout.process.populations, path, problems);
  if (spec.competition)
    layout.process.competition =
        resolve_competition(*spec.competition, populations, data, path + ".competition", problems);
  layout.process.factors = resolve_factors(spec.dependence(), populations, data, path, problems);
  const SeriesOptions options{.common_start = spec.competition || spec.dispersal ||
                                              !spec.interactions.empty() || layout.process.factors.count > 0,
                              .harvest = spec.harvest,
                              .covariates = spec.covariates,
                              .centres = spec.centres,
                              .harvest_steps = harvest_steps(spec, data, path, problems),
                              .counts = !is_catch_only(spec, data),
                              .merges_series = !spec.populations_by.empty()};
  Problems remarks;
  for (PopulationRows& population : populations) {
    if (!are_named) population.label.clear();
    layout.counts.push_back({errors, make_series(data, population, options, errors, path, remarks)});
  }
  std::ranges::stable_sort(remarks, std::greater{}, &Problem::severity);
  if (populations.size() > 1) keep_first_remarks(remarks);
  merge(problems, remarks);
  resolve_coupling(spec, entries, populations, data, path, layout);
  resolve_fishery(spec, path, layout);
  return layout;
}

}  // namespace rookery::abundance
