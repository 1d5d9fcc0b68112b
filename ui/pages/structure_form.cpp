#include "pages/structure_form.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "document/edits.hpp"
#include "model/error_forms.hpp"
#include "plots/model_figures.hpp"
#include "plots/plot_view.hpp"

namespace rookery::ui {
namespace {

const abundance::GrowthLaw* law_of(const AbundanceSpec& spec) {
  const auto* name = std::get_if<std::string>(&spec.growth);
  return name == nullptr ? nullptr : find_named(abundance::growth_laws(), *name);
}

bool has_capacity(const AbundanceSpec& spec) {
  return law_of(spec) != nullptr && law_of(spec)->has_capacity();
}

bool can_be_robust(const std::string& error) {
  const ErrorForm* form = find_named(error_forms(), error);
  return form != nullptr && form->can_be_robust;
}

std::string competition_in_words(const Competition& competition) {
  if (!competition.within.empty()) return "within each " + competition.within;
  std::vector<std::string> parts;
  for (const auto& pair : competition.neighbours) parts.push_back(join(pair, "–"));
  for (const auto& row : competition.matrix) parts.push_back(fmt::format("({})", fmt::join(row, ", ")));
  return parts.empty() ? "among all"
                       : (competition.matrix.empty() ? "between " : "by the matrix ") + join(parts, ", ");
}

/// The options that a project may hold but this release cannot fit, and so does not offer to change.
std::string further_options(const ModelSpec& model) {
  std::vector<std::string> lines;
  if (const auto* spec = std::get_if<AbundanceSpec>(&model.options)) {
    if (const auto* laws = std::get_if<GrowthByPopulation>(&spec->growth)) {
      for (const auto& [population, law] : *laws)
        lines.push_back(fmt::format("Growth of {}: {}", population, law));
    }
    if (spec->competition) lines.push_back("Competition " + competition_in_words(*spec->competition));
    if (spec->process && spec->process->catastrophes) lines.emplace_back("With catastrophes");
  } else {
    lines.push_back(fmt::format("Family: {}", model.family()));
  }
  if (const auto* spec = std::get_if<StockRecruitSpec>(&model.options))
    lines.push_back("Curve: " + spec->curve);
  if (const auto* spec = std::get_if<SiteTrendSpec>(&model.options)) {
    if (spec->reference_time) lines.push_back(fmt::format("Reference time: {}", *spec->reference_time));
    for (const auto& [column, shape, centre, scale] : spec->covariates) {
      lines.push_back(fmt::format("{}: {}, centre {}, scale {}", column, name_of(shape),
                                  centre ? exact_text(*centre) : "default",
                                  scale ? exact_text(*scale) : "default"));
    }
  }
  return join(lines, "\n");
}

}  // namespace

StructureForm::StructureForm(Document& document) : document_(document) {
  only_if([this] { return document_.focused_model() != nullptr; });
  add_text({"Name", "models.name", "What the model is called in tables and plots."},
           bound(
               document, "Rename the model", [this](auto& project) -> auto& {
                 return project.models[document_.focus().model].name;
               }));
  add_note([this] { return further_options(*document_.focused_model()); }, Look::banner);
  add_growth();
  add_error("Counting error", "models.observation",
            "Observation error: how counts stray from the real population. Without it, the counts are taken "
            "as exact.",
            &AbundanceSpec::observation);
  add_observation_options();
  add_error("Process error", "models.process",
            "How the real population strays from its growth law. Without it, the law is followed exactly.",
            &AbundanceSpec::process);
  add_influences();
  add_change_points();
}

const AbundanceSpec* StructureForm::abundance() const {
  const ModelSpec* model = document_.focused_model();
  return model == nullptr ? nullptr : std::get_if<AbundanceSpec>(&model->options);
}

void StructureForm::edit(const QString& description, const std::function<void(AbundanceSpec&)>& change,
                         const QString& merge_key) {
  if (abundance() == nullptr) return;
  const auto apply = [&](Project& project) {
    change(std::get<AbundanceSpec>(project.models[document_.focus().model].options));
    drop_lost_parameters(project, document_.focus().model);
  };
  document_.edit(description, apply, merge_key);
}

void StructureForm::show_if(const std::function<bool(const AbundanceSpec&)>& condition) {
  only_if([this, condition] { return abundance() != nullptr && (!condition || condition(spec())); });
}

void StructureForm::add_growth() {
  show_if({});
  add_choice({"Growth law", "models.growth", "How the population changes from one step to the next."},
             [] { return options_in(abundance::growth_laws()); },
             {[this] {
                return std::holds_alternative<std::string>(spec().growth)
                           ? std::get<std::string>(spec().growth)
                           : "By population";
              },
              [this](const std::string& name) {
                edit("Change the growth law", [&](AbundanceSpec& s) {
                  s.growth = name;
                  if (!has_capacity(s)) s.lag = 1;
                });
              }});
  show_if([](const AbundanceSpec& s) { return law_of(s) != nullptr; });
  add_note([this] { return "Next N = " + std::string(law_of(spec())->formula); }, Look::formula);
  add_note([this] { return std::string(law_of(spec())->help); });
  auto* sketch = new PlotView("Growth curve");
  sketch->setFixedHeight(104);
  add_wide(sketch, [this, sketch] { sketch->show_figure(growth_sketch(*law_of(spec()))); });
}

template <class ErrorSpec>
void StructureForm::add_error(const QString& label, const QString& key, const std::string& help,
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

void StructureForm::add_observation_options() {
  const Document& document = document_;
  show_if([&document](const AbundanceSpec& s) {
    const Roles& roles = document.project().data.columns;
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

void StructureForm::add_influences() {
  show_if([](const AbundanceSpec& s) { return s.observation && has_capacity(s); });
  add_choice(
      {"First size", "models.first_size",
       "For a harvested stock it is often easier to say how depleted it was at the start than how large."},
      [] {
        return Options{{"N0", "A number (N0)"}, {"depletion", "A fraction of K"}};
      },
      {[this] {
         return find_named(document_.focused_model()->parameters, "depletion") != nullptr ? "depletion"
                                                                                          : "N0";
       },
       [this](const std::string& name) {
         document_.edit("Change the first size", [&](Project& project) {
           Entries& entries = project.models[document_.focus().model].parameters;
           std::erase_if(entries, [](const NamedEntry& entry) {
             return entry.name == "N0" || entry.name == "depletion";
           });
           if (name == "depletion") set_entry(entries, name, {});
           drop_lost_parameters(project, document_.focus().model);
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

  const auto spare_columns = [this] {
    Cells names = names_in(document_.project().data.table.columns);
    for (const auto& [role, name] : document_.project().data.columns) std::erase(names, name);
    return options_from(names);
  };
  show_if([=](const AbundanceSpec& s) { return !s.covariates.empty() || !spare_columns().empty(); });
  add_ticks({"Covariates", "models.covariates",
             "Columns that speed up or slow down growth, such as rainfall. They enter as they stand, so "
             "centre them on 0."},
            spare_columns,
            {[this] { return spec().covariates; },
             [this](const Cells& names) {
               edit("Change the covariates", [&](AbundanceSpec& s) { s.covariates = names; });
             }});
  show_if([this](const AbundanceSpec& s) {
    return document_.project().data.columns.contains(Role::harvest) || !s.harvest;
  });
  add_check({"Take off the recorded harvest", "models.harvest",
             "Subtract the table's harvest from the population at each step."},
            {[this] { return spec().harvest; },
             [this](const bool& on) {
               edit("Change the use of the harvest", [&](AbundanceSpec& s) { s.harvest = on; });
             }});
}

void StructureForm::add_change_points() {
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
