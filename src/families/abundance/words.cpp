#include "families/abundance/words.hpp"

#include "base/text.hpp"
#include "families/abundance/growth_laws.hpp"
#include "output/model_words.hpp"

namespace rookery::abundance {
namespace {

std::string competition_in_words(const Competition& competition) {
  if (!competition.within.empty()) return "within each " + competition.within;
  if (!competition.neighbours.empty()) return "between neighbours";
  return competition.matrix.empty() ? "among all" : "by a matrix";
}

std::string correlation_in_words(const Correlation& correlation) {
  if (correlation.factors != 0)
    return counted(static_cast<std::size_t>(std::abs(correlation.factors)), "common factor");
  return "good and bad years shared " +
         (correlation.within.empty() ? "by all" : "within each " + correlation.within);
}

}  // namespace

std::string options_in_words(const AbundanceSpec& spec) {
  std::vector<std::string> parts;
  if (spec.process) parts.push_back(error_in_words(spec.process->error, spec.process->robust, "process"));
  if (spec.process && spec.process->catastrophes) parts.emplace_back("catastrophes");
  const Dependence dependence = spec.dependence();
  if (dependence.autocorrelated) parts.emplace_back("autocorrelation");
  if (dependence.wandering_capacity) parts.emplace_back("a wandering capacity");
  if (dependence.changing_trend) parts.emplace_back("a changing trend");
  if (dependence.correlation) parts.push_back(correlation_in_words(*dependence.correlation));
  if (spec.observation)
    parts.push_back(error_in_words(spec.observation->error, spec.observation->robust, "observation"));
  constexpr std::array<std::string_view, 4> se_modes{"", "known standard errors",
                                                     "standard errors known up to a factor",
                                                     "an extra error beside the standard errors"};
  if (spec.observation && spec.observation->se != SeMode::ignore)
    parts.emplace_back(se_modes.at(static_cast<std::size_t>(spec.observation->se)));
  if (spec.lag > 1) parts.push_back(fmt::format("a lag of {}", spec.lag));
  if (!spec.covariates.empty()) parts.push_back("effects of " + listed(spec.covariates));
  for (const auto& changing : spec.change_points) parts.push_back("a change in " + listed(changing));
  if (spec.competition) parts.push_back("competition " + competition_in_words(*spec.competition));
  if (spec.dispersal) parts.push_back("dispersal " + competition_in_words(*spec.dispersal));
  for (const auto& [of, on, least] : spec.interactions)
    parts.push_back(fmt::format("an effect of {} on {}", of, on));
  if (!spec.populations_by.empty())
    parts.push_back(spec.populations_by == one_population ? "all series as one population"
                                                          : "one population for each " + spec.populations_by);
  if (!spec.harvest) parts.emplace_back("no harvest taken off");
  if (spec.harvest_cv) parts.push_back(fmt::format("a CV of {} in the harvests", *spec.harvest_cv));
  for (const auto& [time, lower, upper] : spec.depletion_priors)
    parts.push_back(fmt::format("a prior of {} to {} of K in {}", lower, upper, time_text(time)));
  if (!spec.use_counts) parts.emplace_back("no counts");
  const auto* law = std::get_if<std::string>(&spec.growth);
  const GrowthLaw* known = law == nullptr ? nullptr : find_named(growth_laws(), *law);
  if (parts.empty()) parts.emplace_back("no error");
  if (law != nullptr && *law == typed_law_name)
    return fmt::format("The law {}, with {}", spec.formula, listed(parts, 30));
  return fmt::format("{} with {}",
                     law == nullptr
                         ? "A growth law for each population"
                         : fmt::format("{} growth", known == nullptr ? std::string_view(*law) : known->label),
                     listed(parts, 30));
}

}  // namespace rookery::abundance
