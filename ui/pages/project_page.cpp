#include "pages/project_page.hpp"

#include <fmt/format.h>

#include "analysis/output/readable.hpp"
#include "analysis/output/tables.hpp"
#include "analysis/output/words.hpp"
#include "base/text.hpp"
#include "document/class_edits.hpp"
#include "document/edits.hpp"
#include "model/starter.hpp"
#include "plots/outlook_figures.hpp"
#include "plots/plot_view.hpp"
#include "plots/population_figures.hpp"
#include "widgets/result_view.hpp"

namespace rookery::ui {

void add_default_outlook(Document& document) {
  document.edit("Add a projection and a decision", [&](Project& project) {
    if (!project.projection) project.projection = starter_projection(document.validation().data);
    if (!project.decision) project.decision = starter_decision();
  });
}

ProjectPage::ProjectPage(Document& document, Fitter& fitter)
    : Page("Project", document, fitter),
      tabs_(new Tabs("Projection views", [this] { refresh_soon(); })),
      form_(new Form) {
  add_population_chooser();
  add_subject_chooser();
  add_tabs();
  add_settings();
  add_scenarios();
  set_content(column_of({{tabs_, 1}, {question_box(), 0}}), form_);
}

void ProjectPage::add_tabs() {
  const auto add_plot = [this](const QString& title, const std::function<Plot()>& make) {
    auto* view = new PlotView(title + " plot");
    tabs_->add(title, view, [=] { view->show_plot(make()); });
  };
  add_plot("Scenarios", [this] { return fans_plot(document().results(), subject()); });
  auto* multiples = new PlotView("Populations plot");
  tabs_->add(
      "Populations", multiples,
      [this, multiples] {
        multiples->show_plot(
            population_fans_plot(document().results(), *document().focused_whole(), scenario_of(subject())));
      },
      [this] { return !document().focused_whole()->populations.empty(); });
  add_plot("Year by year", [this] { return yearly_plot(subject(), scenario_of(subject())); });
  add_plot("Risk", [this] { return risk_plot(document().results(), subject()); });

  auto* sizes = new ResultView("Size table",
                               "Classes include their upper limit. Joint chances sum to 1 over the table; "
                               "conditional ones along each row.");
  sizes->set_row_height(64);
  auto* mode = new Form;
  mode->setContentsMargins(8, 8, 8, 0);
  mode->add_check(
      {"Conditional on today's size", "size_table.conditional",
       "Show the chance of each final class, given that the population is now in the row's class."},
      {[this] { return conditional_; },
       [this](const bool& on) {
         conditional_ = on;
         refresh_soon();
       }});
  tabs_->add("Size table", column_of({{mode, 0}, {sizes, 1}}), [=, this] {
    mode->refresh();
    const ResultTable table = size_matrix(
        projection(),
        bins_for(document().results().settings.projection.value_or(ProjectionSettings{}), projection()),
        conditional_);
    sizes->show_table(table, [&](std::size_t row, std::size_t column) {
      return Highlight{Tone::plain,
                       column == 0 ? 0 : 1.2 * sqrt(std::fmax(0, std::get<double>(table.rows[row][column])))};
    });
  });
  auto* numbers = new ResultView("Projection", "The population at each time, under every scenario.");
  tabs_->add("Table", numbers, [this, numbers] {
    numbers->show_table(rows_of(projection_table(document().results()), subject())
                            .with_columns({"scenario", "time", "mean", "q2.5", "q50", "q97.5", "p_decline",
                                           "p_quasi_extinct"}));
  });
}

void ProjectPage::add_settings() {
  const auto setting = [this](auto ProjectionSettings::*member) {
    return bound(
        document(), "Change the projection", [member](auto& project) -> auto& {
          return project.projection.value().*member;
        });
  };
  form_->add_check({"Project the population", "projection",
                    "Carry the fit into the future. Without a projection there is no decision either."},
                   {[this] { return document().project().projection.has_value(); },
                    [this](const bool& on) {
                      if (on) add_default_outlook(document());
                      if (on) return;
                      document().edit("Remove the projection", [](Project& project) {
                        project.projection.reset();
                        project.decision.reset();
                      });
                    }});
  form_->only_if([this] { return document().project().projection.has_value(); });
  form_->add_number({"Years ahead", "projection.years", "How far to project, in the time column's units."},
                    setting(&ProjectionSettings::years));
  form_->add_number({"Quasi-extinct at", "projection.quasi_extinction",
                     "A size so low that reaching it counts as losing the population.", "Zero"},
                    setting(&ProjectionSettings::quasi_extinction));
  form_->add_numbers({"Size classes", "projection.bins",
                      "Upper limits for the size table, such as: 50, 100, 200", "Automatic"},
                     setting(&ProjectionSettings::bins));
  form_->add_check(
      {"Demographic chance", "projection.demographic",
       "Adds the luck of single births and deaths. For small populations counted in individuals."},
      setting(&ProjectionSettings::demographic));
  form_->only_if([this] {
    const Project& project = document().project();
    return project.projection && (project.projection->adults_only || !classes_in_common(project).empty());
  });
  form_->add_check({"Quasi-extinction is of the adults", "projection.adults_only",
                    "In stage and age models, hold only the adults against the threshold."},
                   setting(&ProjectionSettings::adults_only));
  form_->only_if([this] { return document().project().projection.has_value(); });
}

std::size_t ProjectPage::edited_scenario() const {
  return std::min(document().focus().scenario, document().project().projection.value().scenarios.size() - 1);
}

ItemList::Actions ProjectPage::scenario_actions() {
  const auto select = [this](std::size_t scenario) {
    document().refocus([scenario](Focus& focus) { focus.scenario = scenario; });
  };
  const auto add = [=, this](Scenario scenario) {
    document().edit("Add a scenario", [&](Project& project) {
      std::vector<Scenario>& scenarios = project.projection.value().scenarios;
      if (scenarios.empty()) scenarios.push_back({"no harvest"});
      scenario.name = unused_name(scenario.name, names_in(scenarios));
      scenarios.push_back(scenario);
    });
    select(document().project().projection.value().scenarios.size() - 1);
  };
  return {select, [=] { add({"new scenario"}); },
          [=, this] { add(document().project().projection.value().scenarios[edited_scenario()]); },
          [this] {
            document().edit("Remove a scenario", [this](Project& project) {
              std::vector<Scenario>& scenarios = project.projection.value().scenarios;
              scenarios.erase(scenarios.begin() + static_cast<std::ptrdiff_t>(edited_scenario()));
            });
          }};
}

void ProjectPage::add_scenarios() {
  auto* list = new ItemList("scenario", "projection.scenarios", scenario_actions());
  form_->add_heading("Harvest scenarios");
  form_->add_wide(list, [this, list] {
    std::vector<ItemList::Item> items;
    for (const Scenario& scenario : document().project().projection.value().scenarios)
      items.push_back({scenario.name});
    list->show_items(items, edited_scenario());
  });
  const auto field = [this](auto Scenario::*member) {
    return bound(
        document(), "Change a scenario", [ this, member ](auto& project) -> auto& {
          return project.projection.value().scenarios[edited_scenario()].*member;
        });
  };
  form_->only_if([this] {
    return document().project().projection && !document().project().projection->scenarios.empty();
  });
  form_->add_text({"Name", "projection.scenarios.name", "What the scenario is called in tables and plots."},
                  field(&Scenario::name));
  form_->add_number(
      {"Take each step", "projection.scenarios.harvest", "A constant harvest, in the population's units."},
      field(&Scenario::harvest));
  form_->add_number({"Plus a share (%)", "projection.scenarios.harvest_rate",
                     "A share of the population, taken each step."},
                    field(&Scenario::harvest_rate), 100);
  form_->add_numbers(
      {"First takes", "projection.scenarios.schedule",
       "A schedule that stands in for the constant take in the first steps, such as: 30, 20, 10",
       "No schedule"},
      field(&Scenario::schedule));
  form_->add_number({"Only above", "projection.scenarios.threshold",
                     "Take only from what the population has above this size.", "No floor"},
                    field(&Scenario::threshold));
  const auto populations = [this] { return document().validation().data.levels(Role::population); };
  const auto has_scenario = [this] {
    return document().project().projection && !document().project().projection->scenarios.empty();
  };
  form_->only_if([=] { return has_scenario() && populations().size() > 1; });
  form_->add_ticks(
      {"Only from", "projection.scenarios.populations",
       "Each ticked population is harvested as above, and the others not at all. With no tick, every one "
       "is."},
      [=] { return options_from(populations()); }, field(&Scenario::populations));
  form_->only_if([=, this] {
    return has_scenario() &&
           (!classes_in_common(document().project()).empty() ||
            !document().project().projection.value().scenarios[edited_scenario()].classes.empty());
  });
  form_->add_ticks(
      {"From the classes", "projection.scenarios.classes",
       "The stages or ages that are taken. With no tick, those that the model harvests."},
      [this] { return options_from(classes_in_common(document().project())); }, field(&Scenario::classes));
  form_->only_if(has_scenario);
  form_->add_note([=, this] {
    const SubjectResults* shown = document().focused_subject();
    const bool recorded = shown != nullptr && !std::isnan(shown->subject.timeline().harvest.back());
    const Dataset& counts = document().validation().data;
    const std::string_view per =
        per_step(counts.time_step(), counts.size() > 0 ? counts.number(Role::time, 0) : 0);
    return scenario_in_words(document().project().projection.value().scenarios[edited_scenario()], per,
                             populations().size() > 1) +
           (recorded ? " The first step takes the last recorded harvest instead." : "");
  });
}

QWidget* ProjectPage::question_box() {
  const auto number_field = [this](const QString& name, std::string_view help, int width) {
    auto* field = new TextField([this](const QString& text) {
      answer();
      return typed_number(text).has_value();
    });
    describe(field, name, help);
    field->setFixedWidth(width);
    return field;
  };
  comparison_ = new ChoiceField([this](const std::string& /*choice*/) { answer(); });
  comparison_->show_value({{"more", "more than"}, {"less", "at most"}}, "more");
  describe(comparison_, "Question", "Ask about a population above, or at or below, a size.");
  comparison_->setFixedWidth(105);
  size_ = number_field("Question size", "The size to ask about.", 80);
  years_ = number_field("Question years", "How far ahead, up to the end of the projection.", 48);
  answer_ = make_label({}, Look::formula);
  answer_->setObjectName("answer");
  auto* box = new QWidget;
  QHBoxLayout* row = row_of({make_label("The chance of"), comparison_, size_, make_label("in"), years_,
                             make_label("years is"), answer_});
  row->setStretch(6, 1);
  box->setLayout(row);
  connect(&document(), &Document::changed, this, [this](Change change) {
    if (change == Change::opened) size_->clear();
  });
  return box;
}

void ProjectPage::answer() {
  if (document().focused_subject() == nullptr || subject().scenarios.empty()) return;
  const std::optional<double> size = typed_number(size_->text());
  const double horizon = projection().times.back() - projection().times.front();
  const double steps =
      typed_number(years_->text()).value_or(-1) / subject().subject.leading_model().timeline().step;
  if (!size || steps < 0 || std::round(steps) >= static_cast<double>(projection().times.size()) ||
      abs(steps - std::round(steps)) > 0.01) {
    answer_->setText(
        qt(fmt::format("known for a size and whole steps up to {} years.", rounded_text(horizon, 6))));
    return;
  }
  const bool more = comparison_->currentIndex() == 0;
  const double chance = share(projection().sizes.column(static_cast<std::size_t>(std::lround(steps))),
                              [&](double n) { return (n > *size) == more; });
  answer_->setText(
      qt(fmt::format("{} with {}.", percent_text(chance), in_quotes(projection().scenario.name))));
}

void ProjectPage::refresh() {
  form_->refresh();
  if (lacks_outlook()) return;
  if (subject().scenarios.empty()) {
    const bool asked = document().project().projection.has_value();
    show_empty(asked ? "The projection appears here once its settings are sound."
                     : "The project has no projection yet.",
               asked ? "" : "Add a projection", [this] { add_default_outlook(document()); });
    return;
  }
  show_content();
  warn_about(subject());
  sentence().say(projection_in_words(document().results(), subject(), scenario_of(subject())));
  tabs_->refresh();
  if (size_->text().isEmpty() && !size_->hasFocus()) {
    size_->setText(qt(rounded_text(projection().bands.front().q50, 2)));
    years_->setText(qt(rounded_text(projection().times.back() - projection().times.front(), 6)));
  }
  answer();
}

}  // namespace rookery::ui
