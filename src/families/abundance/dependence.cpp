#include "families/abundance/dependence.hpp"

#include "base/text.hpp"
#include "families/abundance/competition.hpp"

namespace rookery::abundance {
namespace {

constexpr int most_factors = 4;

std::string loading_name(std::size_t factor, const Series& series) {
  return fmt::format("loading_{}[{}]", factor + 1, series.name);
}

bool has_free_loadings(const Dependence& dependence) {
  return dependence.correlation && dependence.correlation->factors > 0;
}

}  // namespace

void check_dependence(const AbundanceSpec& spec, const ErrorStructure& errors, const Dataset& data,
                      const std::string& path) {
  const Dependence dependence = spec.dependence();
  if (!dependence.any()) return;
  const std::string place = path + ".process";
  constexpr std::string_view options =
      "autocorrelation, shared years, a wandering capacity or a changing trend";
  if (errors.catastrophes)
    throw InputError(place + ".catastrophes", "cannot go with {}. Compare the two as separate models.",
                     options);
  if (!errors.observation && data.has_data())
    throw InputError(
        path + ".observation",
        "a model with {} needs an observation error. If the counts are exact, fix sigma_obs near 0.",
        options);
  if ((dependence.autocorrelated || dependence.correlation) && !errors.process.is_lognormal())
    throw InputError(place + ".error",
                     "errors that are autocorrelated or shared must be lognormal, and not robust.");
}

FactorPattern resolve_factors(const Dependence& dependence, const std::vector<PopulationRows>& populations,
                              const Dataset& data, const std::string& path, Problems& problems) {
  FactorPattern pattern{std::vector<std::vector<std::size_t>>(populations.size())};
  if (!dependence.correlation) return pattern;
  const std::string place = path + ".process.correlation";
  if (populations.size() < 2) {
    problems.warn(place, "has no effect, since there is only one population.");
    return pattern;
  }
  const Correlation& correlation = *dependence.correlation;
  if (correlation.factors != 0) {
    const int most = std::min(most_factors, static_cast<int>(populations.size() - 1) / 2);
    if (most == 0)
      throw InputError(place + ".factors", R"(needs three populations or more. For two, use "all".)");
    if (correlation.factors < 0 || correlation.factors > most)
      throw InputError(place + ".factors", "must be from 1 to {} for {} populations.", most,
                       populations.size());
    pattern.count = static_cast<std::size_t>(correlation.factors);
    // A triangle of zeros keeps the factors from rotating (Geweke and Zhou 1996).
    for (std::size_t p = 0; p < populations.size(); ++p) {
      for (std::size_t factor = 0; factor < std::min(pattern.count, p + 1); ++factor)
        pattern.factors_of[p].push_back(factor);
    }
    return pattern;
  }
  const Cells groups = correlation.within.empty()
                           ? Cells(populations.size())
                           : groups_in(correlation.within, populations, data, place + ".within");
  const Cells names = distinct(groups);
  pattern.count = names.size();
  for (std::size_t p = 0; p < groups.size(); ++p)
    pattern.factors_of[p] = {static_cast<std::size_t>(std::ranges::find(names, groups[p]) - names.begin())};
  return pattern;
}

std::vector<ParameterInfo> dependence_parameters(const Dependence& dependence, bool has_capacity,
                                                 const DataScale& scale, const Series& series,
                                                 std::size_t index, std::span<const std::size_t> factors) {
  // These priors were chosen by forecasts of real series; see docs/forecasts.md.
  std::vector<ParameterInfo> infos;
  if (dependence.wandering_capacity && has_capacity)
    infos.push_back({"sigma_K", "Wandering of the capacity",
                     "The SD of the change in the log capacity in one step.", positive,
                     lognormal_around(0.3 * scale.variability, 0.7)});
  if (dependence.changing_trend) {
    infos.push_back({"sigma_trend", "Spread of the trend",
                     "How far the trend strays, in the long run, as an SD of the log change in one step.",
                     positive, lognormal_around(0.07 * scale.variability, 1.2)});
    infos.push_back({"phi_trend", "Persistence of the trend",
                     "The share of the trend that is left a step later.", unit_interval,
                     prior_spec("beta", {18, 2})});
  }
  if (dependence.autocorrelated)
    infos.push_back({"phi",
                     "Autocorrelation",
                     "The correlation between one step's process error and the next.",
                     {-1, 1},
                     prior_spec("normal", {0, 0.5})});
  for (const std::size_t factor : factors) {
    if (!has_free_loadings(dependence)) {
      infos.push_back({"rho", "Correlation between populations",
                       "How far they share their good and bad years, from 0 to 1.", unit_interval,
                       prior_spec("beta", {1.5, 1.5}), true});
      continue;
    }
    // A factor could change sign with all its loadings, so the first of them is positive.
    infos.push_back({loading_name(factor, series), fmt::format("Loading on factor {}", factor + 1),
                     "How strongly that common factor moves the population, where its own luck counts as 1.",
                     factor == index ? positive : any_number,
                     factor == index ? lognormal_around(0.8, 0.6) : prior_spec("normal", {0, 1})});
  }
  return infos;
}

DependenceLayout bind_dependence(const Dependence& dependence, bool has_capacity, const Series& series,
                                 std::span<const std::size_t> factors, const SlotFinder& finder) {
  const auto find = [&](bool is_used, const std::string& name) {
    return is_used ? finder.find(name, series.main_row()) : RegimeSlots{};
  };
  DependenceLayout layout{.sigma_capacity = find(dependence.wandering_capacity && has_capacity, "sigma_K"),
                          .sigma_trend = find(dependence.changing_trend, "sigma_trend"),
                          .phi_trend = find(dependence.changing_trend, "phi_trend"),
                          .phi = find(dependence.autocorrelated, "phi"),
                          .has_rho = !factors.empty() && !has_free_loadings(dependence),
                          .trend_is_of_capacity = has_capacity};
  for (const std::size_t factor : factors)
    layout.loadings.push_back({factor, find(true, layout.has_rho ? "rho" : loading_name(factor, series))});
  return layout;
}

}  // namespace rookery::abundance
