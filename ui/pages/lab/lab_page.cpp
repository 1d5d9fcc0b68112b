#include "pages/lab/lab_page.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "plots/lab_figures.hpp"
#include "plots/layers.hpp"
#include "widgets/dialogs.hpp"

namespace rookery::ui {
namespace {

QWidget* under_buttons(std::initializer_list<QWidget*> buttons, PlotView* plot, ResultView* table) {
  auto* bar = new QWidget;
  bar->setLayout(row_of(buttons));
  bar->setContentsMargins(8, 8, 8, 0);
  table->fit_height(4);
  return column_of({{bar, 0}, {plot, 1}, {table, 0}});
}

ResultTable values_table(const Truth& truth) {
  ResultTable table{"truth", {{"parameter", "Parameter"}, {"truth", "True value"}}};
  for (const TrueValue& own : truth.parameters) table.rows.push_back({own.name, own.value});
  return table;
}

}  // namespace

LabPage::LabPage(Document& document, Fitter& fitter, std::function<void(Project)> open_exercise)
    : Page("Lab", document, fitter),
      open_exercise_(std::move(open_exercise)),
      tabs_(new Tabs("Lab views", [this] { refresh_soon(); })),
      recipe_(new RecipeForm(document, [this] { return tabs_->currentWidget() == study_; })),
      study_(new StudyPanel(document, *recipe_, [this] { refresh_soon(); })),
      side_(scrolling(column_of({{recipe_, 0}, {nullptr, 1}}), 270)) {
  add_model_chooser(false);
  add_making_tab();
  add_revealing_tab();
  tabs_->add("Studies", study_, [this] {
    sentence().say("A study simulates many data sets, fits each, and counts how often the answer is right.");
    study_->refresh();
  });
  auto* both = new QWidget;
  both->setLayout(row_of({tabs_, side_}));
  set_content(both);
}

void LabPage::add_making_tab() {
  auto* plot = new PlotView("Simulated data");
  auto* values = new ResultView("The truth", "What these data were made from.");
  const auto make = [this] {
    attempt(this, "The data could not be made.", [this] {
      made_ = recipe_->make_data();
      source_ = document().project();
    });
    refresh_soon();
  };
  QPushButton* again = make_button("Another", "Make data with the next seed.", [this, make] {
    recipe_->next_seed();
    make();
  });
  QPushButton* save =
      make_button("Save for a class…",
                  "A project and a CSV file to hand out, and truth.json to keep until the end.", [this] {
                    ask_for_folder(this, "A folder for the data and the truth", [this](const Path& folder) {
                      write_output_folder(folder, simulation_files(source_, made_.value()));
                    });
                  });
  QPushButton* open =
      make_button("Open as a project", "Fit these data yourself. Their truth waits on the next tab.", [this] {
        truth_ = made_.value().truth;
        open_exercise_(exercise_from(source_, made_.value()));
      });
  QPushButton* first = make_button(
      "Make data", "Counts at the times of the table, from the model in the header.", make, Look::primary);
  tabs_->add("Make data", under_buttons({first, again, save, open, nullptr}, plot, values), [=, this] {
    for (QWidget* widget : std::initializer_list<QWidget*>{again, save, open, values})
      widget->setVisible(made_.has_value());
    if (!made_) {
      sentence().say("Data whose truth you know show what a model can, and cannot, find out.");
      return plot->show_figure(
          message_figure("", "Choose a model and its true values, and click Make data."));
    }
    std::string words = fmt::format("These data are simulated from {}.", in_quotes(made_->truth.model));
    for (const Problem& note : made_->notes) words += " " + as_sentence(note.message).toStdString();
    sentence().say(words);
    plot->show_plot(simulation_plot(*made_));
    values->show_table(values_table(made_->truth));
  });
}

const Truth* LabPage::truth() const {
  return truth_ && truth_->fingerprint == fingerprint_of_counts(document().project().data) ? &*truth_
                                                                                           : nullptr;
}

void LabPage::add_revealing_tab() {
  auto* plot = new PlotView("The truth over the fit");
  auto* table =
      new ResultView("Recovery", "About one true value in twenty should lie outside its 95% interval.");
  QPushButton* open =
      make_button("Open the truth…", "The truth.json that was saved with these data.", [this] {
        ask_to_open(this, "Open the truth", "The truth (*.json)", [this](const Path& path) {
          truth_ = read_truth(path, document().project().data);
          refresh_soon();
        });
      });
  tabs_->add("Reveal the truth", under_buttons({open, nullptr}, plot, table), [=, this] {
    const std::vector<NamedFit> fits = document().fits();
    const ModelSpec* model = document().focused_model();
    const NamedFit* named = model == nullptr ? nullptr : find_named(fits, model->name);
    const bool can_reveal = truth() != nullptr && named != nullptr;
    table->setVisible(can_reveal);
    sentence().say(can_reveal ? recovery_in_words(*truth(), *named)
                              : "The truth of simulated data shows how near a fit has come.");
    if (!can_reveal) {
      return plot->show_figure(
          message_figure("", truth() == nullptr ? "Make data and open them as a project, or open a truth "
                                                  "that was saved,\nto see the truth over the fit."
                                                : "Fit this model (Ctrl+R) to see the truth over it."));
    }
    warn_about(std::vector{*named});
    plot->show_plot(revealed_plot(*named->fit, *truth()));
    table->show_table(recovery_table(*truth(), {*named})
                          .with_columns({"parameter", "truth", "q50", "q2.5", "q97.5", "covered"}));
  });
}

void LabPage::refresh() {
  show_content();
  warning().say("");
  recipe_->refresh();
  side_->setVisible(tabs_->currentWidget() == study_ ? study_->uses_recipe() : tabs_->currentIndex() == 0);
  tabs_->refresh();
}

}  // namespace rookery::ui
