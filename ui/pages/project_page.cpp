#include "pages/project_page.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "document/edits.hpp"
#include "output/draw_files.hpp"
#include "output/readable.hpp"
#include "output/tables.hpp"
#include "output/words.hpp"
#include "pages/projection_form.hpp"
#include "plots/management_figures.hpp"
#include "plots/plot_view.hpp"
#include "plots/population_figures.hpp"
#include "widgets/dialogs.hpp"
#include "widgets/result_view.hpp"

namespace rookery::ui {

ProjectPage::ProjectPage(Document& document, Fitter& fitter)
    : Page("Project", document, fitter),
      tabs_(new Tabs("Projection views", [this] { refresh_soon(); })),
      form_(new ProjectionForm(document)) {
  add_population_chooser();
  add_assessment_chooser();
  add_tabs();
  set_content(column_of({{tabs_, 1}, {question_box(), 0}}), form_, 310);
}

void ProjectPage::add_tabs() {
  const auto add_plot = [this](const QString& title, const std::function<Plot()>& make) {
    auto* view = new PlotView(title + " plot");
    tabs_->add(title, view, [=] { view->show_plot(make()); });
  };
  add_plot("Scenarios", [this] { return fans_plot(assessment()); });
  auto* multiples = new PlotView("Populations plot");
  tabs_->add(
      "Populations", multiples,
      [this, multiples] {
        multiples->show_plot(population_fans_plot(*document().focused_whole(), scenario_of(assessment())));
      },
      [this] { return !document().focused_whole()->populations.empty(); });
  add_plot("Year by year", [this] { return yearly_plot(assessment(), scenario_of(assessment())); });
  add_plot("Risk", [this] { return risk_plot(document().results(), assessment()); });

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
    numbers->show_table(rows_of(projection_table(document().results()), assessment())
                            .with_columns({"scenario", "time", "mean", "q2.5", "q50", "q97.5", "p_decline",
                                           "p_quasi_extinct"}));
  });
}

QWidget* ProjectPage::question_box() {
  const auto number_field = [this](const QString& name, std::string_view help, int width) {
    auto* field = new TextField([this](const QString& text) {
      answer();
      return number_refusal(text);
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
  QPushButton* paths = make_button(
      "Paths as CSV…", "Export every projected path, to ask other questions of them.",
      [this] { export_paths(); }, Look::quiet);
  auto* box = new QWidget;
  QHBoxLayout* row = row_of({make_label("The chance of"), comparison_, size_, make_label("in"), years_,
                             make_label("years is"), answer_, paths});
  row->setStretch(6, 1);
  box->setLayout(row);
  connect(&document(), &Document::changed, this, [this](Change change) {
    if (change == Change::opened) size_->clear();
  });
  return column_of({{box, 0}, {size_->make_reason_label(), 0}, {years_->make_reason_label(), 0}});
}

void ProjectPage::export_paths() {
  const Assessment& whole = *document().focused_whole();
  ask_to_save(this, "Export the projected paths", qt(safe_file_name(whole.name()) + "_paths.csv"),
              [whole](const Path& path) { write_file_atomically(path, paths_csv(whole)); });
}

void ProjectPage::answer() {
  if (document().focused_assessment() == nullptr || assessment().scenarios.empty()) return;
  const std::optional<double> size = typed_number(size_->text());
  const double horizon = projection().times.back() - projection().times.front();
  const double steps =
      typed_number(years_->text()).value_or(-1) / assessment().posterior.leading_model().timeline().step;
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
  if (lacks_dynamics()) return;
  if (assessment().scenarios.empty()) {
    const bool asked = document().project().projection.has_value();
    show_empty(asked ? "The projection appears here once its settings are sound."
                     : "The project has no projection yet.",
               asked ? "" : "Add a projection",
               [this] { document().edit("Add a projection and a decision", add_default_projection); });
    return;
  }
  show_content();
  warn_about(assessment());
  show_basis(assessment());
  sentence().say(projection_in_words(document().results(), assessment(), scenario_of(assessment())));
  tabs_->refresh();
  if (size_->text().isEmpty() && !size_->hasFocus()) {
    size_->drop_refused();
    years_->drop_refused();
    size_->setText(qt(rounded_text(projection().bands.front().q50, 2)));
    years_->setText(qt(rounded_text(projection().times.back() - projection().times.front(), 6)));
  }
  answer();
}

}  // namespace rookery::ui
