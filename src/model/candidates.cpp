#include "model/candidates.hpp"

#include <set>

#include "model/abundance/candidates.hpp"
#include "model/recruitment/build.hpp"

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
  return times_with_animals.size() > many_sites ||
         std::ranges::any_of(times_with_animals, [](const auto& site) { return site.second.size() < 2; });
}

std::vector<ModelSpec> site_candidates(const Dataset& /*data*/) { return {{"site trends", SiteTrendSpec{}}}; }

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

std::vector<ModelSpec> usual_candidates(const Dataset& data) {
  if (data.has(Role::recruits)) return recruitment::usual_candidates(data);
  return looks_like_site_counts(data) ? site_candidates(data) : abundance::usual_candidates(data);
}

}  // namespace rookery
