#include "model/candidates.hpp"

#include <set>

#include "families/abundance/candidates.hpp"
#include "families/recruitment/build.hpp"
#include "project/data_review.hpp"

namespace rookery {
namespace {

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
  std::erase_if(times_with_animals, [](const auto& site) { return site.second.empty(); });
  return times_with_animals.size() > many_sites ||
         std::ranges::any_of(times_with_animals, [](const auto& site) { return site.second.size() < 2; });
}

std::vector<ModelSpec> site_candidates(const Dataset& data) {
  SiteTrendSpec spec;
  for (const std::string& column : data.covariates()) spec.covariates.push_back({column});
  if (!empty_series(data).empty()) spec.drop_empty_sites = true;
  return {{"site trends", spec}};
}

/// Survival and recapture, for a file that has capture histories and no counts.
std::vector<ModelSpec> recapture_candidates(const Dataset& data) {
  StageSpec spec{{}, {{"juvenile"}, {"adult", true}}};
  spec.sources = {
      {.name = "marks", .kind = SourceKind::histories, .table = data.further_tables().front().name}};
  spec.rates[Rate::survival] = {RateLayout::shared};
  return {{"recaptures", spec}};
}

/// With the error that suits the counts, if there are any.
StructuredSpec counted_structure(const Dataset& data) {
  bool has_counts = false;
  for (std::size_t i = 0; i < data.size(); ++i)
    has_counts = has_counts || !std::isnan(data.number(Role::count, i));
  if (!has_counts) return {};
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

bool has_only_histories(const Dataset& data) {
  const std::vector<FurtherTable>& tables = data.further_tables();
  return tables.size() == 1 && tables.front().table.index_of("history") &&
         std::ranges::all_of(data.all_rows(),
                             [&](std::size_t i) { return std::isnan(data.number(Role::count, i)); });
}

std::optional<ModelSpec> candidate_named(const std::string& name, const Dataset& data) {
  if (!data.has(Role::count) || !data.has(Role::time)) return std::nullopt;
  if (contains(Cells{"exponential", "ricker", "gompertz", "logistic"}, name))
    return abundance::usual_model(data, name);
  const ModelSpec sites = site_candidates(data).front();
  return name == sites.name ? std::optional(sites) : std::nullopt;
}

std::vector<ModelSpec> usual_candidates(const Dataset& data) {
  if (data.has(Role::recruits)) return recruitment::usual_candidates(data);
  if (has_only_histories(data)) return recapture_candidates(data);
  return looks_like_site_counts(data) ? site_candidates(data) : abundance::usual_candidates(data);
}

}  // namespace rookery
