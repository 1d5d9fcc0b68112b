#include "output/model_words.hpp"

#include "base/text.hpp"
#include "model/family.hpp"
#include "model/observation/error_forms.hpp"

namespace rookery {

std::string error_in_words(const std::string& error, std::optional<double> robust, std::string_view kind) {
  const ErrorForm* form = find_named(error_forms(), error);
  std::string label = form == nullptr ? error : std::string(form->label);
  if (form != nullptr && !form->is_eponym) label.replace(0, 1, ascii_lower(label.substr(0, 1)));
  return fmt::format("{} {} error{}", label, kind,
                     robust.value_or(0) > 0 ? fmt::format(" (robust share {})", *robust) : "");
}

std::string influence_in_words(const Influence& influence) {
  const std::string target = ascii_lower(entry_of(influence.on).label) +
                             (influence.classes.empty() ? "" : " of " + listed(influence.classes));
  if (influence.kind == InfluenceKind::random)
    return fmt::format("{}{}yearly variation in {}", influence.persistent ? "persistent " : "",
                       influence.correlated ? "correlated " : "", target);
  if (influence.kind == InfluenceKind::trend) return "a trend in " + target;
  if (influence.kind == InfluenceKind::covariate)
    return fmt::format("an effect of {} on {}", influence.column, target);
  constexpr std::array forms{"linear", "Ricker", "Beverton-Holt", "theta"};
  return fmt::format(
      "{} density dependence in {}",
      forms.at(static_cast<std::size_t>(influence.kind) - static_cast<std::size_t>(InfluenceKind::linear)),
      target);
}

std::string model_in_words(const ModelSpec& model) {
  std::string text = family_of(model.options).in_words(model.options);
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
