#include "output/model_words.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "families/abundance/growth_laws.hpp"
#include "model/observation/error_forms.hpp"
#include "families/recruitment/curves.hpp"

namespace rookery {
namespace {

template <class Catalogue>
std::string label_in(const Catalogue& catalogue, const std::string& name) {
  const auto* entry = find_named(catalogue, name);
  return entry == nullptr ? name : std::string(entry->label);
}

std::string error_in_words(const auto& error, std::string_view kind) {
  std::string label = label_in(error_forms(), error.error);
  const bool proper_name =
      label.starts_with("Student") || label.starts_with("Laplace") || label.starts_with("Poisson");
  if (!proper_name) label.replace(0, 1, ascii_lower(label.substr(0, 1)));
  return fmt::format("{} {} error{}", label, kind,
                     error.robust.value_or(0) > 0 ? fmt::format(" (robust share {})", *error.robust) : "");
}

std::string competition_in_words(const Competition& competition) {
  if (!competition.within.empty()) return "within each " + competition.within;
  if (!competition.neighbours.empty()) return "between neighbours";
  return competition.matrix.empty() ? "among all" : "by a matrix";
}

std::string options_in_words(const AbundanceSpec& spec) {
  std::vector<std::string> parts;
  if (spec.process) parts.push_back(error_in_words(*spec.process, "process"));
  if (spec.process && spec.process->catastrophes) parts.emplace_back("catastrophes");
  if (spec.observation) parts.push_back(error_in_words(*spec.observation, "observation"));
  constexpr std::array<std::string_view, 4> se_modes{"", "known standard errors",
                                                     "standard errors known up to a factor",
                                                     "an extra error beside the standard errors"};
  if (spec.observation && spec.observation->se != SeMode::ignore)
    parts.emplace_back(se_modes.at(static_cast<std::size_t>(spec.observation->se)));
  if (spec.lag > 1) parts.push_back(fmt::format("a lag of {}", spec.lag));
  if (!spec.covariates.empty()) parts.push_back("effects of " + listed(spec.covariates));
  for (const auto& changing : spec.change_points) parts.push_back("a change in " + listed(changing));
  if (spec.competition) parts.push_back("competition " + competition_in_words(*spec.competition));
  if (!spec.harvest) parts.emplace_back("no harvest taken off");
  const auto* law = std::get_if<std::string>(&spec.growth);
  return fmt::format("{} with {}",
                     law == nullptr ? "A growth law for each population"
                                    : label_in(abundance::growth_laws(), *law) + " growth",
                     listed(parts, 30));
}

std::string options_in_words(const SiteTrendSpec& spec) {
  std::vector<std::string> parts{"Poisson-lognormal counts"};
  for (const SiteCovariate& covariate : spec.covariates) {
    const bool peaked = covariate.shape == CovariateShape::peak;
    parts.push_back(fmt::format(
        "a {} {}", peaked ? (covariate.drift ? "drifting peak in" : "peak in") : "linear effect of",
        covariate.column));
  }
  return fmt::format("A {} trend at each site, with {}", spec.quadratic ? "quadratic" : "log-linear",
                     listed(parts, 30));
}

std::string structure_in_words(const StructuredSpec& spec) {
  std::vector<std::string> parts;
  if (spec.constant_recruitment) parts.emplace_back("constant mean recruitment");
  if (spec.immigration) parts.emplace_back("immigration");
  if (spec.ordered_survival) parts.emplace_back("ordered survivals");
  for (const auto& [rate, schedule] : spec.rates) {
    if (schedule.by == RateLayout::smooth)
      parts.push_back("a smooth schedule of " + ascii_lower(entry_of(rate).label));
  }
  std::ranges::transform(spec.influences, std::back_inserter(parts), influence_in_words);
  if (spec.process) parts.push_back(error_in_words(*spec.process, "process"));
  if (spec.process && spec.process->catastrophes)
    parts.push_back("catastrophes" + (spec.struck.empty() ? "" : " among " + listed(spec.struck)));
  if (spec.lag > 1) parts.push_back(fmt::format("a lag of {}", spec.lag));
  for (const auto& changing : spec.change_points) parts.push_back("a change in " + listed(changing));
  std::vector<std::string> tables;
  if (spec.observation && spec.use_counts)
    tables.push_back(fmt::format("counts{} with {}",
                                 spec.counted.empty() ? "" : " of " + listed(spec.counted),
                                 error_in_words(*spec.observation, "observation")));
  for (const SourceSpec& source : spec.sources) {
    if (source.use) tables.push_back(in_quotes(source.name));
  }
  return fmt::format("{}, fitted to {}", parts.empty() ? "" : ", with " + listed(parts, 30),
                     listed(tables, 30));
}

std::string options_in_words(const StageSpec& spec) {
  return fmt::format("{} ({}){}", counted(spec.stages.size(), "stage"), listed(names_in(spec.stages), 5),
                     structure_in_words(spec));
}

std::string options_in_words(const AgeSpec& spec) {
  return fmt::format("Ages 1 to {}{}, adult from {}{}", spec.ages, spec.plus_group ? " and over" : "",
                     spec.maturity, structure_in_words(spec));
}

std::string options_in_words(const StockRecruitSpec& spec) {
  const recruitment::CurveForm* form = find_named(recruitment::curve_forms(), spec.curve);
  if (form == nullptr) return "An unknown recruitment curve";
  return fmt::format("{} recruitment, with ln(R/S) = {}{}",
                     form->is_parametric() ? form->label : "Gaussian-process", form->formula,
                     spec.spawners_per_recruit || spec.natural_mortality ? ", on scaled recruits" : "");
}

}  // namespace

std::string influence_in_words(const Influence& influence) {
  const std::string target = ascii_lower(entry_of(influence.on).label) +
                             (influence.classes.empty() ? "" : " of " + listed(influence.classes));
  if (influence.kind == InfluenceKind::random) return "yearly variation in " + target;
  if (influence.kind == InfluenceKind::trend) return "a trend in " + target;
  if (influence.kind == InfluenceKind::covariate)
    return fmt::format("an effect of {} on {}", influence.column, target);
  const std::string_view label = entry_of(influence.kind).label;
  return fmt::format("{} density dependence in {}", label.substr(label.find(' ') + 1), target);
}

std::string model_in_words(const ModelSpec& model) {
  std::string text = std::visit([](const auto& spec) { return options_in_words(spec); }, model.options);
  std::vector<std::string> grouped;
  for (const auto& [name, entry] : model.parameters) {
    const auto* prior = std::get_if<PriorSpec>(&entry.rule);
    const bool random = prior != nullptr && !prior->hyperparameters->empty();
    if (!entry.by.empty())
      grouped.push_back(fmt::format("{} {}by {}", name, random ? "random " : "", entry.by));
  }
  return grouped.empty() ? text : fmt::format("{} ({})", text, listed(grouped, 6));
}

}  // namespace rookery
