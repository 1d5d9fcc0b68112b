#include "families/abundance/coupling.hpp"

#include "base/text.hpp"

namespace rookery::abundance {
namespace {

/// Fills in the size at which the acting population has no effect, and its least size, unless they are given.
/// So a model that is fitted to its own simulated counts keeps the two that made them.
void add_partner(Interaction& interaction, const Dataset& data, const std::string& place,
                 std::map<std::string, double>& centres, Layout& layout) {
  const auto index_of = [&](const std::string& name) {
    check_population_name(data, name, place);
    const auto found =
        std::ranges::find(layout.counts, name, [](const CountLayout& own) { return own.series.name; });
    if (found == layout.counts.end())
      throw InputError(place, "{} is not among the populations in use.", in_quotes(name));
    return static_cast<std::size_t>(found - layout.counts.begin());
  };
  const std::size_t source = index_of(interaction.of);
  const std::size_t target = index_of(interaction.on);
  std::vector<Partner>& partners = layout.process.populations[target].partners;
  if (source == target)
    throw InputError(place, "a population's effect on itself is its growth law's density dependence.");
  if (std::ranges::count(partners, source, &Partner::population) > 0)
    throw InputError(place, "is listed twice.");
  const auto logs_of = [&](std::size_t p) {
    return mapped(layout.counts[p].series.levels, &Logged<double>::log);
  };
  const std::vector<double> logs = logs_of(source);
  const double usual = centres.try_emplace(interaction.of, rounded(exp(mean(logs)), 6)).first->second;
  if (!(usual > 0)) throw InputError(place, "the centre of {} must be above 0.", in_quotes(interaction.of));
  const double least = interaction.least.value_or(rounded(exp(std::ranges::min(logs)) / 10, 6));
  if (!(least > 0)) throw InputError(place + ".least", "must be above 0.");
  interaction.least = least;
  partners.push_back({source, log(usual), log(least),
                      standard_deviation(logs) / std::max(1e-9, standard_deviation(logs_of(target))),
                      fmt::format("b[{} on {}]", interaction.of, interaction.on)});
}

void add_destinations(const CompetitionMatrix& links, ProcessLayout& process) {
  for (std::size_t p = 0; p < process.populations.size(); ++p) {
    std::vector<CompetitionMatrix::Entry>& own = process.populations[p].destinations =
        links.rows[links.row_of[p]];
    std::erase_if(own, [p](const CompetitionMatrix::Entry& link) { return link.population == p; });
    const double total = sum(mapped(own, &CompetitionMatrix::Entry::weight));
    for (CompetitionMatrix::Entry& link : own) link.weight /= total;
  }
}

}  // namespace

void merge_series(const AbundanceSpec& spec, std::vector<PopulationRows>& populations, const Dataset& data,
                  const std::string& path) {
  if (spec.populations_by.empty()) return;
  const std::string place = path + ".populations_by";
  if (populations.size() < 2)
    throw InputError(place, "needs several series, in a column with the role of population.");
  if (!spec.observation || data.levels(Role::survey).size() > 1 || data.has(Role::weight) ||
      (spec.harvest && data.has(Role::harvest)))
    throw InputError(place, "needs an observation error, and a table without surveys, weights or harvests.");
  if (spec.competition || spec.dispersal || !spec.interactions.empty() ||
      !std::holds_alternative<std::string>(spec.growth))
    throw InputError(place,
                     "cannot go with options that name the table's series: competition, dispersal, "
                     "interactions or a law for each.");
  const Cells groups = spec.populations_by == one_population
                           ? Cells(populations.size())
                           : groups_in(spec.populations_by, populations, data, place);
  const Cells names = distinct(groups);
  std::vector<PopulationRows> merged = mapped(names, [](const std::string& name) {
    return PopulationRows{name, {}};
  });
  for (std::size_t p = 0; p < populations.size(); ++p) {
    std::vector<std::size_t>& rows = std::ranges::find(merged, groups[p], &PopulationRows::label)->rows;
    rows.insert(rows.end(), populations[p].rows.begin(), populations[p].rows.end());
  }
  for (PopulationRows& own : merged) std::ranges::sort(own.rows);
  populations = std::move(merged);
}

ParameterEntry shares_of_merged_series(const Layout& layout) {
  Entries levels;
  for (const CountLayout& own : layout.counts) {
    const std::vector<Survey>& series = own.series.surveys;
    const std::vector<double> shares = softmax(mapped(series, &Survey::log_ratio));
    levels.push_back({series.front().name, {Fixed{rounded(shares.front(), 3)}}});
    for (std::size_t k = 1; k < series.size(); ++k)
      levels.push_back({series[k].name, {lognormal_around(shares[k], 1)}});
  }
  return {DefaultPrior{}, name_of(Role::population), std::move(levels)};
}

void resolve_coupling(AbundanceSpec& spec, const Entries& entries,
                      const std::vector<PopulationRows>& populations, const Dataset& data,
                      const std::string& path, Layout& layout) {
  layout.process.has_interactions = !spec.interactions.empty();
  layout.process.has_dispersal = spec.dispersal.has_value();
  if (!layout.process.has_interactions && !spec.dispersal) return;
  const std::string place = path + (spec.dispersal ? ".dispersal" : ".interactions");
  if (populations.size() < 2) throw InputError(place, "needs two populations or more.");
  if (spec.dispersal && layout.process.has_interactions)
    throw InputError(
        place, "is between populations of one species, and interactions are between species. Choose one.");
  const NamedEntry* q = find_named(entries, "q");
  if ((q != nullptr && q->entry != ParameterEntry{Fixed{1}} && data.levels(Role::survey).size() < 2) ||
      data.has(Role::weight))
    throw InputError(
        place,
        "needs the populations' sizes to be in the units of their counts. Leave q at 1, and use no weights.");
  for (std::size_t i = 0; i < spec.interactions.size(); ++i)
    add_partner(spec.interactions[i], data, fmt::format("{}[{}]", place, i), spec.centres, layout);
  Problems ignored;
  if (spec.dispersal)
    add_destinations(resolve_competition(*spec.dispersal, populations, data, place, ignored), layout.process);
}

std::vector<ParameterInfo> coupling_parameters(const GrowthLayout& growth, const DataScale& scale) {
  std::vector<ParameterInfo> infos = mapped(growth.partners, [&](const Partner& partner) {
    return ParameterInfo{partner.parameter, "Interaction",
                         "Doubling the first population multiplies the second's next size by 2 to this "
                         "power. It is below 0 for a predator's effect on its prey.",
                         any_number, prior_spec("normal", {0, rounded(0.3 * scale.step_years, 3)})};
  });
  if (!growth.destinations.empty())
    infos.push_back({"emigration", "Share that disperses", "Of a population, in each step.", unit_interval,
                     prior_spec("beta", {1, 9}), true});
  return infos;
}

}  // namespace rookery::abundance
