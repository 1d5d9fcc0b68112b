#include "management/extinction.hpp"

#include "table/vocabulary.hpp"

namespace rookery {

bool sizes_are_animals(const Fit& fit, const ManagementSettings& settings) {
  const Model& model = *fit.model;
  if (!model.has_data() || !model.state_meaning().classes.empty() ||
      (settings.projection && settings.projection->demographic))
    return true;
  if (settings.count_kind == CountKind::index) return false;
  const Roles& columns = fit.inputs.data.columns;
  if (!settings.count_kind && columns.contains(Role::count) && names_an_index(columns.at(Role::count)))
    return false;
  // Where every catchability is estimated, the counts do not say what one animal is.
  const ParameterTable& table = model.parameters();
  bool has_q = false;
  bool is_anchored = false;
  for (std::size_t i = 0; i < table.infos().size(); ++i) {
    if (table.infos()[i].name != "q" && table.infos()[i].group != "q") continue;
    has_q = true;
    is_anchored = is_anchored || !std::isnan(table.fixed_value(i));
  }
  const bool has_effort = columns.contains(Role::effort);
  return (!has_q || is_anchored) && std::ranges::all_of(model.observations(), [&](const Observation& count) {
           return (count.on_another_scale && !has_effort) || count.value == std::floor(count.value);
         });
}

Extinction extinction_for(const Posterior& posterior, const ManagementSettings& settings) {
  const double given = settings.quasi_extinction().value_or(0);
  const bool of_adults = settings.projection && settings.projection->adults_only && posterior.has_classes();
  const bool are_animals = std::ranges::all_of(posterior.members(), [&](const Posterior::Member& member) {
    return sizes_are_animals(*member.fit, settings);
  });
  if (are_animals && given < 1) return {Extinction::Kind::last_animal, 1, of_adults};
  return {given > 0 ? Extinction::Kind::threshold : Extinction::Kind::undefined, given, of_adults};
}

}  // namespace rookery
