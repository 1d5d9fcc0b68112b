#include "pages/start_page.hpp"

#include <QDateTime>
#include <QDir>
#include <QPainter>
#include <QShortcut>

#include "document/autosave.hpp"
#include "document/edits.hpp"
#include "document/examples.hpp"
#include "document/recent_files.hpp"
#include "plots/data_figures.hpp"
#include "plots/layers.hpp"
#include "widgets/dialogs.hpp"

namespace rookery::ui {
namespace {

/// The mean count at each time, of the first population or survey if there are several.
Layer sketch_of(DataSpec data) {
  Problems ignored;
  for (const auto& [role, name] : data.columns) {
    const Cells labels = holds_labels(role) ? Dataset(data, ignored).levels(role) : Cells{};
    if (!labels.empty()) data.where[name] = {labels.front()};
  }
  const Dataset rows(data, ignored);
  const Layer counts =
      rows.has(Role::recruits) ? data_plot(rows).panels.front().layers.front() : count_points(rows);
  std::map<double, std::vector<double>> by_time;
  for (std::size_t i = 0; i < counts.x.size(); ++i) by_time[counts.x[i]].push_back(counts.y[i]);
  Layer line;
  for (const auto& [time, values] : by_time) {
    line.x.push_back(time);
    line.y.push_back(mean(values));
  }
  return line;
}

/// One future under the last scenario, for a project that has no counts.
Layer sketch_of_future(const Project& project) {
  const std::shared_ptr<const Model> model = Validation(project).models.front().model;
  const ProjectionSettings& projection = project.projection.value();
  std::vector<double> parameters(model->parameter_count());
  std::vector<double> states(model->state_count());
  Random random(project.sampler.seed);
  model->parameters().draw_reported(random, parameters);
  model->simulate_states(parameters, random, states);
  const auto steps = static_cast<std::size_t>(projection.years);
  PathRecord record(1, steps);
  PathRandom stream(random);
  project_path(plan_scenario(*model, projection.scenarios.back()), {parameters, states},
               {steps, projection.demographic}, stream, record);
  return {.x = counting(steps + 1, 0), .y = {record.sizes.values().begin(), record.sizes.values().end()}};
}

/// An example's counts as a small picture.
class Thumbnail : public QWidget {
 public:
  Thumbnail(Layer counts, std::size_t colour) : counts_(std::move(counts)), colour_(colour) {
    setFixedHeight(56);
  }

 protected:
  void paintEvent(QPaintEvent* /*event*/) override {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    const QColor ink = colours().series.at(colour_);
    const QRectF area = QRectF(rect()).adjusted(3, 4, -3, 0);
    const double highest = std::ranges::max(counts_.y);
    QPolygonF line;
    for (std::size_t i = 0; i < counts_.x.size(); ++i) {
      line << QPointF(area.left() + area.width() * (counts_.x[i] - counts_.x.front()) /
                                        (counts_.x.back() - counts_.x.front()),
                      area.bottom() - area.height() * counts_.y[i] / highest);
    }
    painter.setPen(Qt::NoPen);
    painter.setBrush(colours().tint(ink, 0.16));
    painter.drawPolygon(QPolygonF(line) << area.bottomRight() << area.bottomLeft());
    painter.setPen(QPen(ink, 1.8));
    painter.drawPolyline(line);
  }

 private:
  Layer counts_;
  std::size_t colour_;
};

}  // namespace

StartPage::StartPage(Document& document, Fitter& fitter, Actions actions)
    : Page("Rookery", document, fitter),
      actions_(std::move(actions)),
      recent_(new QListWidget),
      recent_heading_(make_label("Recent files", Look::heading)),
      recovery_text_(new Banner("recovery")),
      recovery_(new QWidget) {
  const auto discard = [this] {
    ask(this, "Discard the recovered work?", "This cannot be undone.",
        {{"Discard", [this, copy = abandoned_.front()] {
            Autosave::discard(copy);
            refresh_soon();
          }}});
  };
  QHBoxLayout* offer = row_of({recovery_text_,
                               make_button(
                                   "Recover", "Open the work that was not saved.",
                                   [this] { actions_.recover(Path(abandoned_.front())); }, Look::primary),
                               make_button("Discard…", "Delete the recovery copy.", discard)});
  offer->setStretch(0, 1);
  recovery_->setLayout(offer);

  new QShortcut(QKeySequence::Paste, this, this, actions_.paste);
  auto* openers = new QWidget;
  openers->setLayout(row_of(
      {make_button("Open a table or project…",
                   "CSV, text in columns, xlsx, xls, ods, or a saved .rookery project.", actions_.browse,
                   Look::primary),
       make_button("Paste a table", "Copy the cells in a spreadsheet, with their headings, then click here.",
                   actions_.paste),
       make_button("Type in a blank sheet", "Type the years and counts yourself.",
                   [this] { actions_.open_example({blank_sheet()}); }),
       make_button("Viability analysis without data…",
                   "Project a population from a life cycle and rates that you state.", actions_.state_rates),
       make_label("or drop a file here."), nullptr}));
  describe(recent_, "Recent files", "Click a file to open it again.");
  const auto open_item = [this](const QListWidgetItem* item) {
    actions_.open(as_path(item->data(Qt::UserRole).toString()));
  };
  connect(recent_, &QListWidget::itemClicked, this, open_item);
  connect(recent_, &QListWidget::itemActivated, this, open_item);

  QWidget* content =
      column_of({{recovery_, 0},
                 {make_label("From a table of counts to a decision, without code.", Look::hero), 0},
                 {make_label("All it needs is a column of years and a column of counts. Standard errors, "
                             "harvests and covariates are used if you have them.",
                             Look::empty),
                  0},
                 {openers, 0},
                 {make_label("Or start from an example", Look::heading), 0},
                 {gallery(), 0},
                 {recent_heading_, 0},
                 {recent_, 0},
                 {nullptr, 1}});
  content->layout()->setSpacing(12);
  set_content(scrolling(content, 0));
  show_content();
}

QWidget* StartPage::gallery() const {
  auto* box = new QWidget;
  constexpr int columns = 5;
  auto* grid = new QGridLayout(box);
  grid->setContentsMargins({});
  grid->setSpacing(10);
  for (const Example& example : examples()) {
    const Work work = load_example(example);
    QPushButton* card = make_button(
        {}, example.line, [this, work] { actions_.open_example(work); }, Look::card);
    card->setAccessibleName(qt(example.title));
    card->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    card->setFixedHeight(158);
    auto* inside = new QVBoxLayout(card);
    inside->setContentsMargins(11, 11, 11, 9);
    inside->setSpacing(4);
    inside->addWidget(new Thumbnail(
        work.project.is_without_data() ? sketch_of_future(work.project) : sketch_of(work.project.data),
        static_cast<std::size_t>(grid->count() % 7)));
    inside->addWidget(make_label(qt(example.title), Look::heading));
    inside->addWidget(make_label(qt(example.line), Look::hint));
    inside->addStretch();
    for (QWidget* part : card->findChildren<QWidget*>()) part->setAttribute(Qt::WA_TransparentForMouseEvents);
    grid->addWidget(card, grid->count() / columns, grid->count() % columns);
  }
  return box;
}

void StartPage::refresh() {
  abandoned_ = Autosave::abandoned();
  recovery_->setVisible(!abandoned_.empty());
  if (!abandoned_.empty()) {
    const QString when =
        QLocale().toString(QFileInfo(qt_path(abandoned_.front())).lastModified(), QLocale::ShortFormat);
    recovery_text_->say(
        "Rookery did not close properly, but it kept your unsaved work of " + when.toStdString() + ".",
        Tone::caution);
  }
  recent_->clear();
  for (const QString& file : recent_files()) {
    recent_->addItem(QFileInfo(file).fileName() + "  ·  " + QDir::toNativeSeparators(QFileInfo(file).path()));
    recent_->item(recent_->count() - 1)->setData(Qt::UserRole, file);
  }
  recent_->setFixedHeight(recent_->count() * std::max(22, recent_->sizeHintForRow(0)) + 4);
  recent_->setVisible(recent_->count() > 0);
  recent_heading_->setVisible(recent_->count() > 0);
}

}  // namespace rookery::ui
