#include "window/main_window.hpp"

#include <QCloseEvent>
#include <QMimeData>
#include <QProgressBar>
#include <QStatusBar>

#include <utility>

#include "base/text.hpp"
#include "document/edits.hpp"
#include "pages/check_page.hpp"
#include "pages/compare_page.hpp"
#include "pages/data_page.hpp"
#include "pages/decide_page.hpp"
#include "pages/fit_page.hpp"
#include "pages/lab/lab_page.hpp"
#include "pages/models_page.hpp"
#include "pages/project_page.hpp"
#include "pages/report_page.hpp"
#include "pages/start_page.hpp"
#include "pages/status_page.hpp"
#include "window/viability_dialog.hpp"

namespace rookery::ui {
namespace {

constexpr std::array<std::pair<const char*, const char*>, 11> steps{{
    {"Start", "Open a table, a project or an example."},
    {"Data", "See and edit the counts."},
    {"Models", "Choose growth laws, errors and priors."},
    {"Fit", "Fit the models, and see their posteriors."},
    {"Check", "See whether a model suits the data."},
    {"Compare", "See which model the data favour."},
    {"Status", "Where the population stands: trends, reference points, harvest limits and the Red List."},
    {"Project", "Set out the options that you have, and see the future under each."},
    {"Decide", "Compare the options, and see which best meets your objectives."},
    {"Report", "Save it all as one document."},
    {"Lab", "Simulate data, reveal their truth, and run studies of many data sets."},
}};

Step step_for(const Problem& problem) {
  if (problem.cell) return Step::data;
  if (problem.place.ends_with("prior_weight")) return Step::compare;
  for (const auto& [key, step] : {std::pair("models", Step::models),
                                  {"sampler", Step::fit},
                                  {"results", Step::fit},
                                  {"conditions", Step::fit},
                                  {"trends.base", Step::fit},
                                  {"trends", Step::status},
                                  {"advice.missed_allee_cost", Step::fit},
                                  {"advice.false_alarm_cost", Step::fit},
                                  {"checks", Step::check},
                                  {"projection", Step::project},
                                  {"decision", Step::decide},
                                  {"objectives", Step::decide},
                                  {"advice", Step::status}}) {
    if (problem.place.starts_with(key)) return step;
  }
  return Step::data;
}

/// Widgets are made in whatever order is handy; Tab should go as the eye does, which is the order of the
/// layouts.
void chain_tab_order(QWidget* widget, QWidget*& last) {
  if ((widget->focusPolicy() & Qt::TabFocus) != 0) QWidget::setTabOrder(std::exchange(last, widget), widget);
  QList<QWidget*> parts;
  const std::function<void(const QLayout*)> collect = [&](const QLayout* layout) {
    for (int i = 0; layout != nullptr && i < layout->count(); ++i) {
      if (layout->itemAt(i)->widget() != nullptr) parts << layout->itemAt(i)->widget();
      collect(layout->itemAt(i)->layout());
    }
  };
  collect(widget->layout());
  if (parts.isEmpty() && qobject_cast<QAbstractItemView*>(widget) == nullptr)
    parts = widget->findChildren<QWidget*>(Qt::FindDirectChildrenOnly);
  for (QWidget* part : parts) {
    if (!part->isWindow()) chain_tab_order(part, last);
  }
}

}  // namespace

MainWindow::MainWindow()
    : fitter_(document_),
      autosave_(document_),
      files_(*this, document_, autosave_),
      sidebar_(new QListWidget),
      stack_(new QStackedWidget),
      problems_(new ProblemsPanel(document_, [this](const Problem& problem) { jump_to(problem); })) {
  sidebar_->setObjectName("sidebar");
  sidebar_->setFixedWidth(122);
  describe(sidebar_, "Steps", "The steps of the work, in order.");
  for (const auto& [title, help] : steps) {
    sidebar_->addItem(title);
    sidebar_->item(sidebar_->count() - 1)->setToolTip(help);
  }
  connect(sidebar_, &QListWidget::currentRowChanged, this,
          [this] { stack_->setCurrentWidget(&page(step())); });
  auto* centre = new QWidget;
  centre->setLayout(row_of({sidebar_, column_of({{stack_, 1}, {problems_, 0}})}));
  centre->layout()->setSpacing(0);
  setCentralWidget(centre);
  setAcceptDrops(true);
  resize(1280, 720);
  add_file_menu();
  add_other_menus();
  add_status_bar();
  connect(&document_, &Document::changed, this, &MainWindow::follow);
  connect(&document_, &Document::failed, this,
          [this](const QString& message) { statusBar()->showMessage(message); });
  follow(Change::file);
  go_to(Step::start);
}

MainWindow::~MainWindow() {
  // The pages refer to the document, which as a member would otherwise go first.
  document_.disconnect(this);
  delete takeCentralWidget();
}

Page* MainWindow::make_page(Step step) {
  switch (step) {
    case Step::start:
      return new StartPage(document_, fitter_,
                           {[this] { files_.browse(); }, [this] { files_.paste(); },
                            [this](const Path& path) { files_.open(path); },
                            [this](const Work& work) { files_.open_example(work); },
                            [this](const Path& copy) { files_.recover(copy); },
                            [this] {
                              (new ViabilityDialog(this, [this](Project project) {
                                files_.open_example({std::move(project)});
                              }))->open();
                            }});
    case Step::data:
      return new DataPage(document_, fitter_, [this] {
        // Spawners and recruits have no future to decide on; what they say is on the Fit page.
        const bool are_pairs = document_.project().data.columns.contains(Role::recruits);
        if (!are_pairs) document_.edit("Add a projection and a decision", add_default_projection);
        fit_everything(document_, fitter_);
        go_to(are_pairs ? Step::fit : Step::decide);
      });
    case Step::models:
      return new ModelsPage(document_, fitter_);
    case Step::fit:
      return new FitPage(document_, fitter_);
    case Step::check:
      return new CheckPage(document_, fitter_);
    case Step::compare:
      return new ComparePage(document_, fitter_);
    case Step::project:
      return new ProjectPage(document_, fitter_);
    case Step::decide:
      return new DecidePage(document_, fitter_);
    case Step::status:
      return new StatusPage(document_, fitter_);
    case Step::lab:
      return new LabPage(document_, fitter_,
                         [this](Project exercise) { files_.open_example({std::move(exercise)}); });
    case Step::report:
      break;
  }
  return new ReportPage(document_, fitter_, [this] { files_.export_tables(); });
}

Page& MainWindow::page(Step step) {
  if (!pages_.contains(step)) {
    stack_->addWidget(pages_[step] = make_page(step));
    QWidget* last = sidebar_;
    chain_tab_order(pages_[step], last);
    setTabOrder(last, problems_);
  }
  return *pages_[step];
}

void MainWindow::go_to(Step step) { sidebar_->setCurrentRow(static_cast<int>(step)); }

void MainWindow::add_status_bar() {
  QLabel* activity = make_label({});
  auto* bar = new QProgressBar;
  bar->setFixedWidth(160);
  bar->setTextVisible(false);
  bar->setAccessibleName("Progress");
  activity->setObjectName("activity");
  QPushButton* stop = make_button(
      "Stop fitting", "Stop, and keep the draws so far (Esc).", [this] { fitter_.stop(); }, Look::quiet);
  statusBar()->setSizeGripEnabled(false);
  for (QWidget* widget : std::initializer_list<QWidget*>{activity, bar, stop, problems_->button()})
    statusBar()->addPermanentWidget(widget);
  const auto show_progress = [=, this] {
    const Progress& progress = fitter_.progress();
    const QString left = std::isnan(progress.seconds_left)
                             ? ""
                             : QString(", about %1 s left").arg(std::ceil(progress.seconds_left));
    activity->setText(
        fitter_.busy() ? qt(in_quotes(fitter_.model_at_work()) + ": " + ascii_lower(progress.activity)) + left
                       : (document_.is_analysing() ? "Updating the results…" : ""));
    bar->setValue(static_cast<int>(100 * progress.fraction));
    bar->setVisible(fitter_.busy());
    stop->setVisible(fitter_.busy());
  };
  connect(&fitter_, &Fitter::progressed, this, show_progress);
  connect(&document_, &Document::changed, this, show_progress);
  show_progress();
}

void MainWindow::follow(Change change) {
  const QString name =
      document_.path().empty() ? qt(document_.project().title) : qt_path(document_.path().filename());
  setWindowTitle(document_.is_open() ? (name.isEmpty() ? "Untitled" : name) + "[*] – Rookery" : "Rookery[*]");
  setWindowModified(document_.is_modified());
  for (QAction* action : project_actions_) action->setEnabled(document_.is_open());
  for (int row = 1; row < static_cast<int>(Step::lab); ++row) {
    sidebar_->item(row)->setFlags(document_.is_open() ? Qt::ItemIsEnabled | Qt::ItemIsSelectable
                                                      : Qt::NoItemFlags);
  }
  if (change == Change::opened || change == Change::focus) drop_refused_entries(*this);
  if (change != Change::opened) return;
  go_to(document_.project().is_without_data() ? Step::decide : Step::data);
  if (is_blank_sheet(document_.project())) jump_to({.place = "data", .message = "", .cell = CellPosition{}});
}

void MainWindow::jump_to(const Problem& problem) {
  Focus focus = document_.focus();
  focus.model = index_in(problem.place, "models").value_or(focus.model);
  focus.scenario = index_in(problem.place, "projection.scenarios").value_or(focus.scenario);
  if (const std::size_t at = problem.place.find("measures["); at != std::string::npos)
    focus.measure = index_in(problem.place.substr(at), "measures").value_or(0);
  document_.set_focus(focus);
  go_to(step_for(problem));
  page(step()).refresh_now();
  page(step()).reveal(problem);
}

void MainWindow::closeEvent(QCloseEvent* event) {
  if (closing_ || !document_.is_modified()) {
    fitter_.stop();
    return;
  }
  event->ignore();
  files_.when_safe([this] {
    closing_ = true;
    close();
  });
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
  event->setAccepted(event->mimeData()->hasUrls() || event->mimeData()->hasText());
}

void MainWindow::dropEvent(QDropEvent* event) {
  const QList<QUrl> urls = event->mimeData()->urls();
  if (!urls.isEmpty() && urls.front().isLocalFile()) {
    files_.open(as_path(urls.front().toLocalFile()));
  } else {
    files_.open_text(event->mimeData()->text());
  }
}

}  // namespace rookery::ui
