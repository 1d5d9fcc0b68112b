#include "model/parameters/parameter_plan.hpp"

#include "base/text.hpp"

namespace rookery {

void ParameterPlan::add_change(const std::vector<std::string>& names,
                               const std::function<std::string(const std::string&)>& name_after,
                               const std::string& path, Problems& problems) {
  constexpr std::size_t most_changes = 20;
  if (renamed.size() > most_changes)
    throw InputError(path + ".change_points", "may hold at most {} change points.", most_changes);
  const std::string place = fmt::format("{}.change_points[{}]", path, renamed.size() - 1);
  if (names.empty()) problems.error(place, "must list at least one parameter that changes.");
  renamed.push_back(renamed.back());
  for (const std::string& name : distinct(names)) {
    if (!contains(changeable, name)) {
      problems.error(place, "{} is not a parameter of this model that can change.{}", in_quotes(name),
                     suggestion(name, changeable));
      continue;
    }
    ParameterInfo info = *find_named(infos, name);
    info.name = renamed.back()[name] = name_after(name);
    info.label += fmt::format(" after change {}", renamed.size() - 1);
    info.usual_value.reset();
    info.ascending = false;
    infos.push_back(std::move(info));
  }
}

RegimeSlots SlotFinder::find(const std::string& name, std::size_t row) const {
  RegimeSlots found;
  for (const auto& renamed : plan.renamed)
    found.push_back(table.slot(renamed.contains(name) ? renamed.at(name) : name, data, row));
  return found;
}

ChangePoints SlotFinder::change_points(const Timeline& timeline, std::size_t row) const {
  ChangePoints changes{timeline.times.front(), timeline.step, timeline.times.size()};
  for (std::size_t number = 1; number < plan.renamed.size(); ++number)
    changes.times.push_back(table.slot(fmt::format("change_{}", number), data, row).value());
  return changes;
}

}  // namespace rookery
