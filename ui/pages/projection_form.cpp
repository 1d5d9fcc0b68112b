#include "pages/projection_form.hpp"

#include "document/class_edits.hpp"
#include "document/edits.hpp"
#include "model/scenario_plan.hpp"
#include "output/words.hpp"
#include "pages/classes/class_options.hpp"
#include "pages/measure_form.hpp"

namespace rookery::ui {

ProjectionForm::ProjectionForm(Document& document) : document_(document) {
  add_settings();
  add_scenarios();
}

void ProjectionForm::add_settings() {
  const auto setting = [this](auto ProjectionSettings::*member) {
    return bound(
        document(), "Change the projection", [member](auto& project) -> auto& {
          return project.projection.value().*member;
        });
  };
  only_if([this] { return !document().project().is_without_data() || !document().project().projection; });
  add_check({"Project the population", "projection",
             "Carry the fit into the future. Without a projection there is no decision either."},
            {[this] { return document().project().projection.has_value(); },
             [this](const bool& on) {
               if (on) document().edit("Add a projection and a decision", add_default_projection);
               if (on) return;
               document().edit("Remove the projection", [](Project& project) {
                 project.projection.reset();
                 project.decision.reset();
               });
             }});
  only_if([this] {
    return document().project().projection &&
           (document().project().is_without_data() || document().project().projection->start);
  });
  add_number({"Today is", "projection.start", "The year in which the stated numbers hold.", "Year 0"},
             setting(&ProjectionSettings::start));
  only_if([this] { return document().project().projection.has_value(); });
  add_number({"Years ahead", "projection.years", "How far to project, in the time column's units."},
             setting(&ProjectionSettings::years));
  add_number({"Quasi-extinct at", "projection.quasi_extinction",
              "A size so low that reaching it counts as losing the population. Without one, that is the loss "
              "of the last animal, and an index has no risk.",
              "None"},
             setting(&ProjectionSettings::quasi_extinction));
  add_numbers({"Size classes", "projection.bins", "Upper limits for the size table, such as: 50, 100, 200",
               "Automatic"},
              setting(&ProjectionSettings::bins));
  add_check({"Demographic chance", "projection.demographic",
             "Adds the luck of single births and deaths. For small populations counted in individuals."},
            setting(&ProjectionSettings::demographic));
  only_if([this] {
    const Project& project = document().project();
    return project.projection && (project.projection->adults_only || !classes_in_common(project).empty());
  });
  add_check({"Quasi-extinction is of the adults", "projection.adults_only",
             "In stage and age models, hold only the adults against the threshold."},
            setting(&ProjectionSettings::adults_only));
  only_if([this] { return document().project().projection.has_value(); });
}

std::size_t ProjectionForm::edited_scenario() const {
  return std::min(document().focus().scenario, document().project().projection.value().scenarios.size() - 1);
}

ItemList::Actions ProjectionForm::scenario_actions() {
  const auto select = [this](std::size_t scenario) {
    document().refocus([scenario](Focus& focus) { focus.scenario = scenario; });
  };
  return {select, [this] { add_scenario({"new scenario"}); }, [this] { add_scenario(edited()); },
          [this] {
            document().edit("Remove a scenario", [this](Project& project) {
              std::vector<Scenario>& scenarios = project.projection.value().scenarios;
              scenarios.erase(scenarios.begin() + static_cast<std::ptrdiff_t>(edited_scenario()));
            });
          }};
}

void ProjectionForm::add_scenarios() {
  auto* list = new ItemList("scenario", "projection.scenarios", scenario_actions());
  add_heading("Options (scenarios)");
  add_wide(list, [this, list] {
    std::vector<ItemList::Item> items;
    for (const Scenario& scenario : document().project().projection.value().scenarios)
      items.push_back({scenario.name});
    list->show_items(items, edited_scenario());
  });
  add_usual_options();
  const auto field = [this](auto Scenario::*member) {
    return bound(
        document(), "Change a scenario", [ this, member ](auto& project) -> auto& {
          return project.projection.value().scenarios[edited_scenario()].*member;
        });
  };
  only_if([this] {
    return document().project().projection && !document().project().projection->scenarios.empty();
  });
  add_text({"Name", "projection.scenarios.name", "What the scenario is called in tables and plots."},
           field(&Scenario::name));
  add_number(
      {"Take each step", "projection.scenarios.harvest", "A constant harvest, in the population's units."},
      field(&Scenario::harvest));
  add_number({"Plus a share (%)", "projection.scenarios.harvest_rate",
              "A share of the population, taken each step."},
             field(&Scenario::harvest_rate), 100);
  only_if([this] { return has_scenario() && (is_harvested() || edited().recent_harvest); });
  add_number({"Plus recent take (%)", "projection.scenarios.recent_harvest",
              "A share of each population's own mean take over the last three years.", "None"},
             field(&Scenario::recent_harvest), 100);
  only_if([this] { return has_scenario(); });
  add_numbers({"First takes", "projection.scenarios.schedule",
               "A schedule that stands in for the constant take in the first steps, such as: 30, 20, 10",
               "No schedule"},
              field(&Scenario::schedule));
  add_number({"Only above", "projection.scenarios.threshold",
              "Take only from what the population has above this size.", "No floor"},
             field(&Scenario::threshold));
  const auto populations = [this] { return document().validation().data.levels(Role::population); };
  only_if([=, this] { return has_scenario() && populations().size() > 1; });
  add_ticks(
      {"Only from", "projection.scenarios.populations",
       "Each ticked population is harvested as above, and the others not at all. With no tick, every one "
       "is."},
      [=] { return options_from(populations()); }, field(&Scenario::populations));
  only_if([=, this] {
    return has_scenario() &&
           (!classes_in_common(document().project()).empty() ||
            !document().project().projection.value().scenarios[edited_scenario()].classes.empty());
  });
  add_ticks(
      {"From the classes", "projection.scenarios.classes",
       "The stages or ages that are taken. With no tick, those that the model harvests."},
      [this] { return class_options(classes_in_common(document().project())); }, field(&Scenario::classes));
  only_if([this] { return has_scenario(); });
  add_number({"Cost each step", "projection.scenarios.cost",
              "In any money, so that options can be compared by it.", "None"},
             field(&Scenario::cost));
  auto* measures = new MeasureForm(document());
  add_wide(measures, [measures] { measures->refresh(); });
  add_note([=, this] {
    const Assessment* shown = document().focused_assessment();
    const bool recorded = shown != nullptr && !std::isnan(shown->posterior.timeline().harvest.back());
    return scenario_in_words(edited(), TimeWords(document().validation().data).per_step,
                             populations().size() > 1) +
           (recorded ? " The first step takes the last recorded harvest instead." : "");
  });
}

bool ProjectionForm::has_scenario() const {
  const std::optional<ProjectionSettings>& projection = document().project().projection;
  return projection && !projection->scenarios.empty();
}

bool ProjectionForm::is_harvested() const {
  return std::ranges::any_of(document().validation().models, [](const BuiltModel& built) {
    return built.model && recent_take(built.model->timeline().harvest, built.model->timeline().step) > 0;
  });
}

void ProjectionForm::add_scenario(Scenario scenario) {
  document().edit("Add a scenario", [&](Project& project) {
    std::vector<Scenario>& scenarios = project.projection.value().scenarios;
    if (scenarios.empty() && scenario != Scenario{"no harvest"}) scenarios.push_back({"no harvest"});
    scenario.name = unused_name(scenario.name, names_in(scenarios));
    scenarios.push_back(scenario);
  });
  document().refocus([this](Focus& focus) {
    focus.scenario = document().project().projection.value().scenarios.size() - 1;
  });
}

void ProjectionForm::add_usual_options() {
  const auto lacks = [this](const std::string& name) {
    const std::optional<ProjectionSettings>& projection = document().project().projection;
    return projection && is_harvested() && find_named(projection->scenarios, name) == nullptr;
  };
  only_if([=] { return lacks("no harvest"); });
  add_wide(make_button(
      "Add \"no harvest\"", "The option of taking nothing, to compare the others with.",
      [this] { add_scenario({"no harvest"}); }, Look::quiet));
  only_if([=] { return lacks("as now"); });
  add_wide(make_button(
      "Add \"as now\"", "The option of going on with the mean take of the last three years.",
      [this] { add_scenario({.name = "as now", .recent_harvest = 1}); }, Look::quiet));
}

}  // namespace rookery::ui
