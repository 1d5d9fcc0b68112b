#include "pages/abundance_form.hpp"

/// The fields of the abundance form that say how populations bear on each other.
namespace rookery::ui {
namespace {

std::string interaction_label(const Interaction& own) { return own.of + " on " + own.on; }

std::vector<Interaction> every_interaction(const Cells& populations) {
  std::vector<Interaction> all;
  for (const std::string& of : populations) {
    for (const std::string& on : populations) {
      if (of != on) all.push_back({of, on});
    }
  }
  return all;
}

}  // namespace

void AbundanceForm::add_links() {
  constexpr std::size_t most_species = 6;
  show_if([this](const AbundanceSpec& s) {
    return !s.interactions.empty() || (populations().size() > 1 && populations().size() <= most_species);
  });
  add_ticks(
      {"Effects of", "models.interactions",
       "For predators and prey, or competing species. Each effect is estimated, and may have either sign."},
      [this] { return options_from(mapped(every_interaction(populations()), interaction_label)); },
      {[this] { return mapped(spec().interactions, interaction_label); },
       [this](const Cells& ticked) {
         edit("Change the interactions", [&](AbundanceSpec& s) {
           const std::vector<Interaction> before =
               std::exchange(s.interactions, every_interaction(populations()));
           for (const Interaction& own : before)
             std::ranges::replace(s.interactions, Interaction{own.of, own.on}, own);
           std::erase_if(s.interactions,
                         [&](const Interaction& own) { return !contains(ticked, interaction_label(own)); });
         });
       }});
  show_if([this](const AbundanceSpec& s) {
    return s.dispersal || !s.populations_by.empty() || populations().size() > 1;
  });
  add_choice({"Dispersal", "models.dispersal",
              "A share of each population leaves in every step, and spreads evenly over the others."},
             [this] {
               Options options{{"", "None"}, {std::string(one_population), "Among all"}};
               for (const std::string& column : population_groupings(counts()))
                 options.push_back({column, "Within each " + column});
               return options;
             },
             {[this] {
                const std::optional<Competition>& now = spec().dispersal;
                return !now ? "" : (now->within.empty() ? std::string(one_population) : now->within);
              },
              [this](const std::string& key) {
                edit("Change the dispersal", [&](AbundanceSpec& s) {
                  s.dispersal = key.empty() ? std::nullopt
                                            : std::optional(Competition{key == one_population ? "" : key});
                });
              }});
  add_choice(
      {"Populations", "models.populations_by",
       "Which series count the same animals. Make a model for each hypothesis, and compare them."},
      [this] {
        Options options{{"", "One for each series"}, {std::string(one_population), "One for all the series"}};
        for (const std::string& column : population_groupings(counts()))
          options.push_back({column, "One for each " + column});
        return options;
      },
      {[this] { return spec().populations_by; },
       [this](const std::string& key) {
         document().edit("Change the populations", [&](Project& project) {
           ModelSpec& model = project.models[document().focus().model];
           auto& own = std::get<AbundanceSpec>(model.options);
           own.populations_by = key;
           if (key == one_population && own.process) own.process->dependence.correlation.reset();
           std::erase_if(model.parameters, [](const NamedEntry& named) { return !named.entry.by.empty(); });
           drop_lost_parameters(project, document().focus().model);
         });
       }});
}

}  // namespace rookery::ui
