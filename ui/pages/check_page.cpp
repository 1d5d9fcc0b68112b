#include "pages/check_page.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "inference/checklist.hpp"
#include "output/readable.hpp"
#include "output/tables.hpp"
#include "output/words.hpp"
#include "pages/profile_view.hpp"
#include "plots/check_figures.hpp"
#include "plots/fit_figures.hpp"
#include "plots/plot_view.hpp"
#include "widgets/result_view.hpp"

namespace rookery::ui {

CheckPage::CheckPage(Document& document, Fitter& fitter)
    : Page("Check", document, fitter), tabs_(new Tabs("Check views", [this] { refresh_soon(); })) {
  add_population_chooser();
  add_model_chooser();
  add_checklist();
  add_details();
  add_hindcast();
  auto* profiles = new ProfileView;
  tabs_->add(
      "Profiles", profiles, [=, this] { profiles->show_fit(shown().fit); },
      [this] { return why_no_profiles(*shown().fit).empty(); });
  set_content(tabs_);
}

std::string CheckPage::population() const {
  return shown().fit->model->name_of(part_named(*shown().fit->model, document().focus().population));
}

void CheckPage::add_checklist() {
  auto* view = new ResultView(
      "Checklist", "A pass is no proof that the model is right; a fail is good reason to doubt its advice.");
  tabs_->add("Checklist", view, [this, view] {
    const std::vector<ChecklistItem> items = checklist_of(shown());
    view->show_table(readable_checklist(items), [&](std::size_t row, std::size_t column) {
      const Grade grade = items[row].grade;
      const Tone tone =
          grade == Grade::pass ? Tone::good : (grade == Grade::fail ? Tone::bad : Tone::caution);
      return Highlight{tone, column == 0 && grade != Grade::not_run ? 0.55 : 0, column == 0};
    });
  });
}

void CheckPage::add_details() {
  auto* residuals = new PlotView("Residuals plot");
  auto* predictive = new ResultView(
      "Predictive checks",
      "The chance that data simulated from the fit exceed yours. Values near 0 or 1 show a misfit.");
  predictive->fit_height(6);
  tabs_->add("Residuals and predictions", column_of({{residuals, 1}, {predictive, 0}}), [=, this] {
    residuals->show_plot(residuals_plot(*shown().fit, population()));
    predictive->show_table(
        predictive_table(checked_).where("population", population()).with_columns({"meaning", "p_value"}));
  });
  auto* pareto = new PlotView("Pareto k plot");
  QLabel* meaning = make_label({}, Look::hint);
  meaning->setContentsMargins(8, 0, 8, 6);
  tabs_->add("Influence", column_of({{pareto, 1}, {meaning, 0}}), [=, this] {
    pareto->show_figure(pareto_figure(*shown().fit, population()));
    meaning->setText("Pareto k measures how far the fit leans on each count. " +
                     qt(loo_in_words(shown().fit->model->has_latent_states())));
  });
  auto* densities = new PlotView("Priors and posteriors plot");
  auto* sensitivity =
      new ResultView("Prior sensitivity",
                     "A parameter is set by its prior at an overlap of 75%. A sensitivity is how far it "
                     "moves when the prior, or the data, weigh slightly more; 0.1 is notable.");
  sensitivity->fit_height(6);
  tabs_->add("Priors", column_of({{densities, 1}, {sensitivity, 0}}), [=, this] {
    densities->show_plot(posteriors_plot(*shown().fit, nullptr, document().focus().population));
    sensitivity->show_table(sensitivity_table(checked_).with_columns(
        {"overlap", "prior_sensitivity", "all_priors_sensitivity", "likelihood_sensitivity", "finding"}));
  });
}

void CheckPage::add_hindcast() {
  auto* form = new Form;
  form->add_whole(
          {"Years to drop", "checks.hindcast_years",
           "The model is refitted without its last 1, 2, … years of counts. 0 turns the hindcast off."},
          bound(
              document(), "Change the hindcast",
              [](auto& project) -> auto& { return project.checks.hindcast_years; }))
      ->setFixedWidth(50);
  QPushButton* run =
      make_button("Run the hindcast", "Refit without the last years, and forecast them.", [this] {
        const std::vector<std::string> names = names_in(document().models());
        fitter().run_hindcast(
            static_cast<std::size_t>(std::ranges::find(names, shown().name) - names.begin()));
      });
  form->setFixedWidth(150);
  auto* controls = new QWidget;
  controls->setLayout(row_of({form, run, nullptr}));
  controls->setContentsMargins(8, 8, 8, 0);
  auto* plot = new PlotView("Hindcast plot");
  auto* figures = new ResultView(
      "Hindcast figures",
      "Mohn's rho near 0 and coverage near 0.95 are good. A MASE below 1 beats \"same as last time\".");
  figures->fit_height(1);
  tabs_->add("Hindcast", column_of({{controls, 0}, {plot, 1}, {figures, 0}}), [=, this] {
    form->refresh();
    run->setEnabled(!shown().hindcast && shown().fit->verdict.trusted &&
                    !contains(document().stale_models(), shown().name) &&
                    document().project().checks.hindcast_years > 0);
    plot->show_plot(hindcast_plot(shown(), population()));
    figures->show_table(check_figures_table(checked_)
                            .where("population", population())
                            .with_columns({"mohns_rho", "coverage", "mase", "forecasts"}));
  });
}

void CheckPage::refresh() {
  if (lacks_data()) return;
  const Assessment* average = document().focused_average();
  const ModelSpec* model = document().focused_model();
  checked_.fits = document().fits();
  std::erase_if(checked_.fits, [&](const NamedFit& named) {
    return average != nullptr ? named.name != most_probable_member(document().results(), *average).name
                              : named.name != model->name;
  });
  if (checked_.fits.empty()) {
    if (!lacks_results())
      show_empty("This model is not fitted yet.", "Fit the models", [this] { fitter().fit_all(); });
    return;
  }
  show_content();
  warn_about(checked_.fits);
  const std::vector<ChecklistItem> items = checklist_of(shown());
  const Grade worst = std::ranges::max(items, {}, &ChecklistItem::grade).grade;
  sentence().say(
      (average != nullptr ? "An average is checked through its models; this is the most probable. " : "") +
          checklist_in_words(shown()),
      worst == Grade::fail ? Tone::bad : (worst == Grade::caution ? Tone::caution : Tone::good));
  tabs_->refresh();
}

}  // namespace rookery::ui
