#include "pages/abundance_form.hpp"

#include "base/text.hpp"
#include "families/abundance/competition.hpp"
#include "families/abundance/growth_laws.hpp"
#include "plots/model_figures.hpp"
#include "plots/plot_view.hpp"

namespace rookery::ui {
namespace {

void centre_covariates(AbundanceSpec& spec, bool on, const Dataset& data) {
  spec.centres.clear();
  for (const std::string& column : on ? spec.covariates : Cells{})
    spec.centres[column] = mean_of_column(data, column);
}

bool has_capacity(const AbundanceSpec& spec) {
  const auto law_has = [&](const std::string& name) {
    const abundance::GrowthLaw* law = find_named(abundance::growth_laws(), name);
    return law != nullptr ? law->has_capacity() : spec.formula.find_first_of("KD") != std::string::npos;
  };
  if (const auto* name = std::get_if<std::string>(&spec.growth)) return law_has(*name);
  return std::ranges::any_of(std::get<GrowthByPopulation>(spec.growth),
                             [&](const auto& own) { return law_has(own.second); });
}

constexpr std::string_view within_prefix = "within ";

std::string key_of(const std::optional<Competition>& competition) {
  if (!competition) return "";
  if (!competition->within.empty()) return std::string(within_prefix) + competition->within;
  if (!competition->neighbours.empty()) return "neighbours";
  return competition->matrix.empty() ? "all" : "matrix";
}

}  // namespace

AbundanceForm::AbundanceForm(Document& document) : DynamicsForm(document) {
  add_growth();
  add_counting_error(
      "Observation error: how counts stray from the real population. Without it, the counts are taken as "
      "exact.");
  add_process_error(
      "How the real population strays from its growth law. Without it, the law is followed exactly.");
  add_dependence();
  add_competition();
  add_links();
  add_influences();
  add_fishery();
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
             [] {
               Options laws = options_in(abundance::growth_laws());
               laws.push_back({std::string(typed_law_name), "Your own formula"});
               return laws;
             },
             {[this] { return law_name(); },
              [this](const std::string& name) {
                edit("Change the growth law", [&](AbundanceSpec& s) {
                  auto* laws = std::get_if<GrowthByPopulation>(&s.growth);
                  (laws == nullptr ? std::get<std::string>(s.growth) : (*laws)[population()]) = name;
                  const bool is_typed = laws == nullptr ? name == typed_law_name
                                                        : std::ranges::any_of(*laws, [](const auto& own) {
                                                            return own.second == typed_law_name;
                                                          });
                  if (!is_typed || s.formula.empty()) s.formula = is_typed ? "N * exp(r * (1 - D / K))" : "";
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
  add_formula();
  show_if([this](const AbundanceSpec& /*s*/) {
    return law_name() == abundance::pella_tomlinson_by_share().name;
  });
  add_choice({"    Shape", "models.shape", "The two say the same. Choose the one that you have a prior for."},
             [] {
               return Options{{"m", "The exponent m"},
                              {std::string(abundance::msy_share_name), "Size at MSY over K"}};
             },
             {[this] {
                return std::string(
                    find_named(document().focused_model()->parameters, abundance::msy_share_name) != nullptr
                        ? abundance::msy_share_name
                        : "m");
              },
              [this](const std::string& name) {
                document().edit("Change the shape", [&](Project& project) {
                  Entries& entries = project.models[document().focus().model].parameters;
                  std::erase_if(entries, [](const NamedEntry& entry) {
                    return entry.name == "m" || entry.name == abundance::msy_share_name;
                  });
                  set_entry(entries, name, {});
                });
              }});
}

void AbundanceForm::add_formula() {
  show_if([this](const AbundanceSpec& /*s*/) { return law_name() == typed_law_name; });
  // A name passes through its first letters as it is typed, which must not cost it its prior.
  add_text({"Next N =", "models.formula",
            "N is the size, and D the density that regulates it. Any other name is a column of the table, "
            "the time, or a new parameter."},
           {[this] { return spec().formula; },
            [this](const std::string& text) {
              amend("Change the formula", [&](AbundanceSpec& s) { s.formula = text; });
            }});
  add_note(
      [this] {
        const auto fault = std::ranges::find_if(
            built().problems, [](const Problem& own) { return own.place.ends_with(".formula"); });
        return fault == built().problems.end() ? "" : as_sentence(fault->message).toStdString();
      },
      Look::banner);
  add_note([] { return "Use + - * / ^, brackets, exp, log, sqrt, abs, min and max."; });
  auto* sketch = new PlotView("Typed growth curve");
  sketch->setFixedHeight(104);
  add_wide(sketch, [this, sketch] { sketch->show_figure(typed_growth_sketch(built().model.get())); });
}

void AbundanceForm::add_dependence() {
  const auto tick = [this](bool Dependence::*member) {
    return option<bool>(
        "Change the process", [member](auto& s) -> auto& { return s.process.value().dependence.*member; });
  };
  show_if([](const AbundanceSpec& s) {
    return s.process && (has_capacity(s) || s.dependence().wandering_capacity);
  });
  add_check({"The capacity wanders", "models.process.wandering_capacity",
             "K drifts at random, as a habitat does, so the population has no fixed level to return to."},
            tick(&Dependence::wandering_capacity));
  show_if([](const AbundanceSpec& s) { return s.process.has_value(); });
  add_check(
      {"The trend changes", "models.process.changing_trend",
       "A trend that builds up and fades: in the capacity if the law has one, and otherwise in the size."},
      tick(&Dependence::changing_trend));
  add_check({"Good and bad years come in runs", "models.process.autocorrelated",
             "Each step's process error is correlated with the last."},
            tick(&Dependence::autocorrelated));
  show_if([this](const AbundanceSpec& s) {
    return s.process && (s.dependence().correlation || populations().size() > 1);
  });
  const auto choices = [this] {
    std::vector<std::pair<std::string, std::optional<Correlation>>> all{{"No", std::nullopt},
                                                                        {"By all", Correlation{}}};
    for (const std::string& column : population_groupings(counts()))
      all.emplace_back("Within each " + column, Correlation{column});
    for (std::size_t count = 1; count <= 4 && 2 * count < populations().size(); ++count)
      all.emplace_back("By " + counted(count, "common factor"), Correlation{"", static_cast<int>(count)});
    return all;
  };
  add_choice({"Years are shared", "models.process.correlation",
              "Whether populations have good and bad years together. If they do, their total is at much "
              "greater risk."},
             [choices] { return options_from(mapped(choices(), [](const auto& own) { return own.first; })); },
             {[=, this] {
                for (const auto& [label, correlation] : choices()) {
                  if (correlation == spec().dependence().correlation) return label;
                }
                return std::string();
              },
              [=, this](const std::string& label) {
                for (const auto& own : choices()) {
                  if (own.first == label)
                    edit("Change the shared years",
                         [&](AbundanceSpec& s) { s.process.value().dependence.correlation = own.second; });
                }
              }});
  show_if([](const AbundanceSpec& s) { return s.process || s.scaled_errors; });
  add_check({"Suit the errors' priors to the counts", "models.scaled_errors",
             "Their default priors follow how much the counts change from step to step, and are not simply "
             "near 20%."},
            option<bool>(
                "Change the default priors", [](auto& s) -> auto& { return s.scaled_errors; }));
}

void AbundanceForm::edit_grid(CompetitionDialog::Kind kind) {
  const Cells names = populations();
  std::vector weights(names.size(), std::vector<double>(names.size()));
  for (std::size_t p = 0; p < names.size(); ++p) weights[p][p] = 1;
  try {
    Problems ignored;
    if (std::optional<Competition> now = spec().competition; now && !names.empty())
      weights =
          abundance::resolve_competition(*now, populations_in(counts()), counts(), "", ignored).as_matrix();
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
  add_lag(has_capacity);
  show_if([this](const AbundanceSpec& s) { return !s.covariates.empty() || !spare_columns().empty(); });
  add_ticks(
      {"Covariates", "models.covariates", "Columns that speed up or slow down growth, such as rainfall."},
      [this] { return spare_columns(); },
      {[this] { return spec().covariates; },
       [this](const Cells& names) {
         edit("Change the covariates", [&](AbundanceSpec& s) {
           s.covariates = names;
           centre_covariates(s, !s.centres.empty(), counts());
         });
       }});
  show_if([](const AbundanceSpec& s) { return !s.covariates.empty(); });
  add_check({"Centre the covariates", "models.centres",
             "Subtracts each one's mean, so that r and K are those of a usual year, and not of one in which "
             "every covariate is 0."},
            {[this] { return !spec().centres.empty(); },
             [this](const bool& on) {
               edit("Centre the covariates", [&](AbundanceSpec& s) { centre_covariates(s, on, counts()); });
             }});
  add_harvest_switch();
}

}  // namespace rookery::ui
