#include "pages/abundance_form.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "model/abundance/crowds.hpp"
#include "model/error_forms.hpp"
#include "plots/model_figures.hpp"
#include "plots/plot_view.hpp"

namespace rookery::ui {
namespace {

bool has_capacity(const AbundanceSpec& spec) {
  const auto law_has = [](const std::string& name) {
    const abundance::GrowthLaw* law = find_named(abundance::growth_laws(), name);
    return law != nullptr && law->has_capacity();
  };
  if (const auto* name = std::get_if<std::string>(&spec.growth)) return law_has(*name);
  return std::ranges::any_of(std::get<GrowthByPopulation>(spec.growth),
                             [&](const auto& own) { return law_has(own.second); });
}

bool can_be_robust(const std::string& error) {
  const ErrorForm* form = find_named(error_forms(), error);
  return form != nullptr && form->can_be_robust;
}

constexpr std::string_view within_prefix = "within ";

std::string key_of(const std::optional<Competition>& competition) {
  if (!competition) return "";
  if (!competition->within.empty()) return std::string(within_prefix) + competition->within;
  if (!competition->neighbours.empty()) return "neighbours";
  return competition->matrix.empty() ? "all" : "matrix";
}

}  // namespace

AbundanceForm::AbundanceForm(Document& document) : OptionsForm(document) {
  add_growth();
  add_error("Counting error", "models.observation",
            "Observation error: how counts stray from the real population. Without it, the counts are taken "
            "as exact.",
            &AbundanceSpec::observation);
  add_observation_options();
  add_error("Process error", "models.process",
            "How the real population strays from its growth law. Without it, the law is followed exactly.",
            &AbundanceSpec::process);
  add_catastrophes();
  add_competition();
  add_influences();
  add_change_points();
}

std::string AbundanceForm::population() const {
  const Cells all = populations();
  return contains(all, population_) || all.empty() ? population_ : all.front();
}

std::string AbundanceForm::law_name() const {
  if (const auto* name = std::get_if<std::string>(&spec().growth)) return *name;
  const auto& laws = std::get<GrowthByPopulation>(spec().growth);
  return laws.contains(population()) ? laws.at(population()) : "";
}

void AbundanceForm::add_growth() {
  const auto by_population = [](const AbundanceSpec& s) {
    return std::holds_alternative<GrowthByPopulation>(s.growth);
  };
  show_if([=, this](const AbundanceSpec& s) { return by_population(s) || populations().size() > 1; });
  add_check({"A growth law for each population", "models.growth_by_population",
             "Lets a declining population follow another law than a growing one."},
            {[=, this] { return by_population(spec()); },
             [this](const bool& on) {
               edit("Change the growth laws", [&](AbundanceSpec& s) {
                 if (on) s.growth = laws_by_population(s, populations());
                 if (!on) s.growth = law_name().empty() ? "exponential" : law_name();
               });
             }});
  show_if(by_population);
  add_choice({"    For", "models.growth_of", "The population whose law is below."},
             [this] { return options_from(populations()); },
             {[this] { return population(); },
              [this](const std::string& name) {
                population_ = name;
                refresh();
              }});
  show_if({});
  add_choice({"Growth law", "models.growth", "How the population changes from one step to the next."},
             [] { return options_in(abundance::growth_laws()); },
             {[this] { return law_name(); },
              [this](const std::string& name) {
                edit("Change the growth law", [&](AbundanceSpec& s) {
                  auto* laws = std::get_if<GrowthByPopulation>(&s.growth);
                  (laws == nullptr ? std::get<std::string>(s.growth) : (*laws)[population()]) = name;
                  if (!has_capacity(s)) s.lag = 1;
                });
              }});
  const auto law = [this] { return find_named(abundance::growth_laws(), law_name()); };
  show_if([law](const AbundanceSpec& /*s*/) { return law() != nullptr; });
  add_note([law] { return "Next N = " + std::string(law()->formula); }, Look::formula);
  add_note([law] { return std::string(law()->help); });
  auto* sketch = new PlotView("Growth curve");
  sketch->setFixedHeight(104);
  add_wide(sketch, [law, sketch] { sketch->show_figure(growth_sketch(*law())); });
}

void AbundanceForm::add_catastrophes() {
  show_if([](const AbundanceSpec& s) { return s.process.has_value(); });
  add_check(
      {"Catastrophes", "models.process.catastrophes",
       "Any step may be a sudden loss. Their chance and size are estimated, and projections have them too."},
      option<bool>(
          "Change the catastrophes", [](auto& s) -> auto& { return s.process.value().catastrophes; }));
}

void AbundanceForm::edit_grid(CompetitionDialog::Kind kind) {
  const Cells names = populations();
  std::vector weights(names.size(), std::vector<double>(names.size()));
  for (std::size_t p = 0; p < names.size(); ++p) weights[p][p] = 1;
  try {
    Problems ignored;
    if (std::optional<Competition> now = spec().competition; now && !names.empty())
      weights = abundance::resolve_crowds(*now, populations_in(counts()), counts(), "", ignored).as_matrix();
  } catch (const InputError&) {
    // The validator reports it, and the grid starts afresh.
  }
  const auto apply = [this](const Competition& competition) {
    edit("Change the competition", [&](AbundanceSpec& s) { s.competition = competition; });
  };
  auto* dialog = new CompetitionDialog(this, kind, names, std::move(weights), apply);
  connect(dialog, &QDialog::finished, this, &Form::refresh);
  dialog->open();
}

void AbundanceForm::add_competition() {
  using enum CompetitionDialog::Kind;
  show_if([this](const AbundanceSpec& s) {
    return s.competition || (has_capacity(s) && populations().size() > 1);
  });
  add_choice(
      {"Competition", "models.competition",
       "Whose numbers count towards each population's density. K is then the capacity for them all."},
      [this] {
        Options options{{"", "None"}, {"all", "Among all"}};
        for (const std::string& column : population_groupings(counts()))
          options.push_back({std::string(within_prefix) + column, "Within each " + column});
        options.insert(options.end(), {{"neighbours", "Between neighbours"}, {"matrix", "By a matrix"}});
        return options;
      },
      {[this] { return key_of(spec().competition); },
       [this](const std::string& key) {
         if (key == "neighbours" || key == "matrix") return edit_grid(key == "matrix" ? matrix : neighbours);
         edit("Change the competition", [&](AbundanceSpec& s) {
           s.competition =
               Competition{key.starts_with(within_prefix) ? key.substr(within_prefix.size()) : ""};
           if (key.empty()) s.competition.reset();
         });
       }});
  show_if([](const AbundanceSpec& s) {
    return key_of(s.competition) == "neighbours" || key_of(s.competition) == "matrix";
  });
  add_wide(row_of(
      {nullptr, make_button(
                    "Edit the grid…", "Say who competes with whom.",
                    [this] { edit_grid(key_of(spec().competition) == "matrix" ? matrix : neighbours); },
                    Look::quiet)}));
}

template <class ErrorSpec>
void AbundanceForm::add_error(const QString& label, const QString& key, const std::string& help,
                              std::optional<ErrorSpec> AbundanceSpec::*member) {
  show_if({});
  add_choice({label, key, help}, [] { return with_blank("None", options_in(error_forms())); },
             {[=, this] { return spec().*member ? (spec().*member)->error : ""; },
              [=, this](const std::string& name) {
                edit("Change an error", [&](AbundanceSpec& s) {
                  ErrorSpec error = (s.*member).value_or(ErrorSpec{});
                  error.error = name;
                  if (!can_be_robust(name)) error.robust.reset();
                  s.*member = name.empty() ? std::nullopt : std::optional(error);
                });
              }});
  show_if([=](const AbundanceSpec& s) {
    return s.*member && (can_be_robust((s.*member)->error) || (s.*member)->robust);
  });
  add_number({"    Outliers (%)", key + ".robust",
              "Makes the error robust: this share of the values may be far out. 1% is usual.", "None"},
             {[=, this] { return (spec().*member)->robust; },
              [=, this](const std::optional<double>& share) {
                edit(
                    "Change the share of outliers", [&](AbundanceSpec& s) { (s.*member)->robust = share; },
                    key);
              }},
             100);
}

void AbundanceForm::add_observation_options() {
  show_if([this](const AbundanceSpec& s) {
    const Roles& roles = document().project().data.columns;
    return s.observation &&
           (roles.contains(Role::se) || roles.contains(Role::cv) || s.observation->se != SeMode::ignore);
  });
  add_enum<SeMode>(
      {"    Standard errors", "models.observation.se", "What to make of the standard errors in the table."},
      {[this] { return spec().observation->se; },
       [this](const std::optional<SeMode>& mode) {
         edit("Change the use of standard errors",
              [&](AbundanceSpec& s) { s.observation->se = mode.value_or(SeMode::ignore); });
       }});
}

void AbundanceForm::add_influences() {
  show_if([](const AbundanceSpec& s) { return s.observation && has_capacity(s); });
  add_choice(
      {"First size", "models.first_size",
       "For a harvested stock it is often easier to say how depleted it was at the start than how large."},
      [] {
        return Options{{"N0", "A number (N0)"}, {"depletion", "A fraction of K"}};
      },
      {[this] {
         return find_named(document().focused_model()->parameters, "depletion") != nullptr ? "depletion"
                                                                                           : "N0";
       },
       [this](const std::string& name) {
         document().edit("Change the first size", [&](Project& project) {
           Entries& entries = project.models[document().focus().model].parameters;
           std::erase_if(entries, [](const NamedEntry& entry) {
             return entry.name == "N0" || entry.name == "depletion";
           });
           if (name == "depletion")
             set_entry(entries, name,
                       {DefaultPrior{}, populations().size() > 1 ? name_of(Role::population) : ""});
           drop_lost_parameters(project, document().focus().model);
         });
       }});
  show_if([](const AbundanceSpec& s) { return has_capacity(s) || s.lag != 1; });
  add_whole({"Lag", "models.lag",
             "Growth responds to the size this many steps before the next; 1 is the present size."},
            {[this] { return static_cast<std::uint64_t>(std::max(0, spec().lag)); },
             [this](const std::optional<std::uint64_t>& lag) {
               edit(
                   "Change the lag", [&](AbundanceSpec& s) { s.lag = converted<int>(lag); }, "lag");
             }});

  show_if([this](const AbundanceSpec& s) { return !s.covariates.empty() || !spare_columns().empty(); });
  add_ticks({"Covariates", "models.covariates",
             "Columns that speed up or slow down growth, such as rainfall. They enter as they stand, so "
             "centre them on 0."},
            [this] { return spare_columns(); },
            {[this] { return spec().covariates; },
             [this](const Cells& names) {
               edit("Change the covariates", [&](AbundanceSpec& s) { s.covariates = names; });
             }});
  show_if([this](const AbundanceSpec& s) {
    return document().project().data.columns.contains(Role::harvest) || !s.harvest;
  });
  add_check({"Take off the recorded harvest", "models.harvest",
             "Subtract the table's harvest from the population at each step."},
            {[this] { return spec().harvest; },
             [this](const bool& on) {
               edit("Change the use of the harvest", [&](AbundanceSpec& s) { s.harvest = on; });
             }});
}

void AbundanceForm::add_change_points() {
  show_if({});
  add_choice(
      {"Change points", "models.change_points",
       "Times at which some parameters take new values. Each time is a parameter, fixed or estimated."},
      [] {
        Options counts{{"0", "None"}};
        for (int count = 1; count <= 20; ++count)
          counts.push_back({std::to_string(count), std::to_string(count)});
        return counts;
      },
      {[this] { return std::to_string(spec().change_points.size()); },
       [this](const std::string& count) {
         const Cells first = built().changeable.empty() ? Cells{} : Cells{built().changeable.front()};
         edit("Change the change points",
              [&](AbundanceSpec& s) { s.change_points.resize(std::stoul(count), first); });
       }});
  const auto change = [this] { return std::min(change_, spec().change_points.size() - 1); };
  show_if([](const AbundanceSpec& s) { return s.change_points.size() > 1; });
  add_choice({"    At", "models.change", "The change point whose parameters are listed below."},
             [this] {
               Options changes;
               for (std::size_t i = 0; i < spec().change_points.size(); ++i)
                 changes.push_back({std::to_string(i), fmt::format("Change {}", i + 1)});
               return changes;
             },
             {[=] { return std::to_string(change()); },
              [this](const std::string& number) {
                change_ = std::stoul(number);
                refresh();
              }});
  show_if([](const AbundanceSpec& s) { return !s.change_points.empty(); });
  add_ticks(
      {"    What changes", "models.changing", "The parameters that take new values at this change point."},
      [this] { return options_from(built().changeable); },
      {[=, this] { return spec().change_points[change()]; },
       [=, this](const Cells& names) {
         edit("Change what changes", [&](AbundanceSpec& s) { s.change_points[change()] = names; });
       }});
}

}  // namespace rookery::ui
