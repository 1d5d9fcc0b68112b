#include "pages/objectives_form.hpp"

#include "pages/limit_fields.hpp"

namespace rookery::ui {
namespace {

constexpr std::size_t most_shown = 6;

/// Sets the item at that index, adds it if the list ends there, or removes it.
template <class Item>
void put(std::vector<Item>& items, std::size_t index, const std::optional<Item>& item) {
  if (item) {
    items.resize(std::max(items.size(), index + 1));
    items[index] = *item;
  } else if (index < items.size()) {
    items.erase(items.begin() + static_cast<std::ptrdiff_t>(index));
  }
}

}  // namespace

ObjectivesForm::ObjectivesForm(Document& document) : document_(document) {
  add_heading("Your objectives");
  add_note([this] {
    return document_.project().objectives
               ? ""
               : "These are Rookery's cautious defaults. Change any of them to make them yours.";
  });
  for (std::size_t i = 0; i < most_shown; ++i) add_goal(i);
  for (std::size_t i = 0; i < most_shown; ++i) add_limit(i);
  only_if([this] { return document_.project().objectives.has_value(); });
  add_wide(row_of({make_button(
                       "Use the defaults", "Let Rookery choose cautious objectives again.",
                       [this] {
                         document_.edit("Use the default objectives",
                                        [](Project& project) { project.objectives.reset(); });
                       },
                       Look::quiet),
                   nullptr}));
}

Objectives ObjectivesForm::objectives() const {
  if (const std::optional<Objectives>& own = document_.project().objectives) return *own;
  const Project& project = document_.project();
  const Assessment* shown = document_.focused_assessment();
  return default_objectives(project.projection.value_or(ProjectionSettings{}).scenarios,
                            project.advice.risk_limit, shown == nullptr || shown->extinction.is_defined());
}

void ObjectivesForm::edit(const std::function<void(Objectives&)>& change) {
  Objectives changed = objectives();
  change(changed);
  document_.edit(
      "Change the objectives", [&](Project& project) { project.objectives = changed; }, "objectives");
}

void ObjectivesForm::add_goal(std::size_t index) {
  const QString title = index == 0 ? "Goal" : QString("Goal %1").arg(index + 1);
  only_if([=, this] { return index <= objectives().goals.size(); });
  add_enum<Performance>(
      {title, "objectives.goals",
       "What the best option does best, among those that keep the limits. Several goals are weighed "
       "together.",
       index == 0 ? "" : "None"},
      {[=, this] {
         return index < objectives().goals.size() ? std::optional(objectives().goals[index].of)
                                                  : std::nullopt;
       },
       [=, this](const std::optional<Performance>& of) {
         edit([&](Objectives& own) { put(own.goals, index, of ? std::optional(Goal{*of}) : std::nullopt); });
       }});
  only_if([=, this] { return index < objectives().goals.size(); });
  add_enum<Direction>({"    make it", "objectives.goals.make", "Whether more of it is better, or less."},
                      {[=, this] { return objectives().goals[index].direction(); },
                       [=, this](const std::optional<Direction>& way) {
                         edit([&](Objectives& own) { own.goals[index].make = way; });
                       }})
      ->setAccessibleName(title + " direction");
  only_if([=, this] { return index < objectives().goals.size() && objectives().goals.size() > 1; });
  add_number(
      {"    weight", "objectives.goals.weight",
       "How much it matters to go from the worst option to the best in this goal, beside the other goals."},
      {[=, this] { return objectives().goals[index].weight; },
       [=, this](const std::optional<double>& weight) {
         edit([&](Objectives& own) { own.goals[index].weight = weight.value_or(1); });
       }})
      ->setAccessibleName(title + " weight");
}

void ObjectivesForm::add_limit(std::size_t index) {
  add_limit_fields(*this, QString("Limit %1").arg(index + 1), "objectives.limits", "None",
                   [=, this] { return index <= objectives().limits.size(); },
                   {[=, this] {
                      return index < objectives().limits.size() ? std::optional(objectives().limits[index])
                                                                : std::nullopt;
                    },
                    [=, this](const std::optional<Limit>& limit) {
                      edit([&](Objectives& own) { put(own.limits, index, limit); });
                    }});
}

}  // namespace rookery::ui
