#include "window/batch_dialog.hpp"

#include <fmt/format.h>

#include <QHeaderView>
#include <QTabWidget>
#include <set>

#include "base/text.hpp"
#include "plots/layers.hpp"
#include "widgets/dialogs.hpp"

namespace rookery::ui {
namespace {

constexpr int series_role = Qt::UserRole + 1;
constexpr std::string_view probability_prefix = "Pr(";

/// Shows its text, and sorts by its number if it has one.
class SortedItem : public QTableWidgetItem {
 public:
  SortedItem(const std::string& text, std::optional<double> number)
      : QTableWidgetItem(qt(text)), number_(number) {}

  bool operator<(const QTableWidgetItem& other) const override {
    const std::optional<double>& theirs = dynamic_cast<const SortedItem&>(other).number_;
    return number_ != theirs ? number_ < theirs : text() < other.text();
  }

 private:
  std::optional<double> number_;
};

Figure histogram_of(const std::string& title, const std::vector<double>& values) {
  if (values.empty()) return message_figure("", "A histogram across the series appears here.");
  constexpr std::size_t bins = 20;
  const auto [least, most] = std::ranges::minmax(values);
  // Sizes differ between series by powers of ten.
  const bool is_share = title.starts_with(probability_prefix);
  const bool in_logs = !is_share && least > 0 && most > 300 * least;
  const auto place = [&](double value) { return in_logs ? std::log10(value) : value; };
  const Interval range =
      is_share ? unit_interval : Interval{place(least), most > least ? place(most) : place(most) + 1};
  const double width = (range.upper - range.lower) / bins;
  Layer bars{Mark::bars, "", Ink::series_0, {}, std::vector<double>(bins)};
  for (std::size_t bin = 0; bin < bins; ++bin)
    bars.x.push_back(range.lower + (static_cast<double>(bin) + 0.5) * width);
  for (const double value : values)
    ++bars.y[std::min(bins - 1, static_cast<std::size_t>((place(value) - range.lower) / width))];
  return {.x_label = in_logs ? "log10 " + title : title,
          .y_label = "Series",
          .layers = {bars},
          .y_from_zero = true};
}

Cells columns_that_group(const Batch& batch) {
  std::map<std::string, std::pair<std::size_t, std::set<std::string>>> seen;
  for (std::size_t series = 0; series < batch.size(); ++series) {
    for (const auto& [column, label] : batch.labels_of(series)) {
      ++seen[column].first;
      seen[column].second.insert(label);
    }
  }
  Cells columns = names_in(batch.project().data.table.columns);
  std::erase_if(columns, [&](const std::string& column) {
    return column == batch.by() || seen[column].first < batch.size() || seen[column].second.size() < 2;
  });
  return columns;
}

}  // namespace

BatchDialog::BatchDialog(QWidget* parent, Project project, std::function<void(Project)> open_series)
    : QDialog(parent),
      project_(std::move(project)),
      open_series_(std::move(open_series)),
      form_(new Form),
      sentence_(new Banner("Batch state")),
      progress_(new QProgressBar),
      table_(new QTableWidget),
      histogram_(new PlotView("Histogram across series")),
      summary_(new BatchSummaryView),
      worker_([this](const std::string& message) {
        ending_ = "It could not finish: " + message;
        refresh();
      }) {
  setWindowTitle("Fit each series");
  setAttribute(Qt::WA_DeleteOnClose);
  const Roles& roles = project_.data.columns;
  by_ = roles.contains(Role::population) ? roles.at(Role::population) : "";
  Problems ignored;
  if (Dataset(project_.data, ignored).levels(Role::species).size() > 1) by_ = roles.at(Role::species);
  add_fields();
  add_summary_fields();
  progress_->setAccessibleName("Batch progress");
  describe(table_, "Series",
           "Probabilities and medians are left blank unless the series converged. Click a heading to sort, "
           "or a series' name to open it as a project.");
  table_->setEditTriggers(QAbstractItemView::NoEditTriggers);
  table_->setSelectionBehavior(QAbstractItemView::SelectRows);
  table_->setWordWrap(false);
  table_->verticalHeader()->hide();
  table_->horizontalHeader()->setSortIndicator(0, Qt::AscendingOrder);
  const auto open_row = [this](int row) {
    attempt(this, "The series could not be opened.",
            [&] { open_series_(batch_->project_of(table_->item(row, 0)->data(series_role).toULongLong())); });
  };
  connect(table_, &QTableWidget::cellClicked, this, [open_row](int row, int column) {
    if (column == 0) open_row(row);
  });
  table_
      ->addAction("Open as a project", QKeySequence("Return"), this,
                  [=, this] {
                    if (table_->currentRow() >= 0) open_row(table_->currentRow());
                  })
      ->setShortcutContext(Qt::WidgetShortcut);
  timer_.setSingleShot(true);
  timer_.setInterval(200);
  connect(&timer_, &QTimer::timeout, this, &BatchDialog::refresh);
  auto* layout = new QVBoxLayout(this);
  layout->addWidget(sentence_);
  layout->addWidget(progress_);
  QWidget* side = column_of({{form_, 0}, {histogram_, 1}});
  side->setFixedWidth(340);
  auto* tabs = new QTabWidget;
  describe(tabs, "Batch results", "Each series on its own, or all of them as one index.");
  tabs->addTab(column_of({{table_, 1}, {make_label(table_->accessibleDescription(), Look::hint), 0}}),
               "Each series");
  tabs->addTab(summary_, "Multi-species index");
  layout->addLayout(row_of({tabs, side}), 1);
  resize(1100, 600);
  refresh();
}

void BatchDialog::add_fields() {
  form_->only_if([this] { return !worker_.busy(); });
  form_->add_choice(
      {"Series are named by", "batch.by", "The column whose values each get a fit of their own."},
      [this] { return with_blank("Choose a column", options_from(names_in(project_.data.table.columns))); },
      {[this] { return by_; }, [this](const std::string& column) { by_ = column; }});
  form_->add_check({"Divide each by its largest count", "batch.scale",
                    "So that one set of priors on sizes suits every series."},
                   {[this] { return scaled_; }, [this](const bool& on) { scaled_ = on; }});
  const auto choose_folder = [this] {
    if (by_.empty()) return tell(this, "Choose the column that names the series.", {});
    ask_for_folder(this, "An empty folder for the results, or this batch's own to resume it",
                   [this](const Path& folder) { start(folder); });
  };
  form_->add_wide(row_of({make_button("Start…", "Choose a folder for the tables, and fit on every core.",
                                      choose_folder, Look::primary),
                          nullptr}));
  form_->only_if([this] { return worker_.busy(); });
  form_->add_wide(
      row_of({make_button("Stop", "What is done is kept. Start again with the same folder to resume.",
                          [this] { worker_.hurry(); }),
              nullptr}));
  form_->only_if([this] { return !plotted_.empty(); });
  form_->add_choice({"Histogram of", "batch.histogram", "Across the series that converged."},
                    [this] {
                      Cells numeric = titles_;
                      std::erase_if(numeric,
                                    [this](const std::string& title) { return !values_.contains(title); });
                      return options_from(numeric);
                    },
                    {[this] { return plotted_; },
                     [this](const std::string& title) {
                       plotted_ = title;
                       show_histogram();
                     }});
}

void BatchDialog::add_summary_fields() {
  form_->only_if([this] { return finished_ && !grouping_columns_.empty(); });
  form_->add_choice(
      {"Sum up by", "batch.group_by", "Gives each group of series, such as a taxon, an index of its own."},
      [this] { return with_blank("No groups", options_from(grouping_columns_)); },
      {[this] { return summary_options_.group_by; },
       [this](const std::string& column) {
         summary_options_.group_by = column;
         sum_up();
       }});
  form_->only_if([this] { return finished_.has_value(); });
  form_->add_number(
      {"Base year", "batch.base", "The year in which the multi-species index is 1.", "The first"},
      {[this] { return summary_options_.base; },
       [this](const std::optional<double>& year) {
         summary_options_.base = year;
         sum_up();
       }});
}

void BatchDialog::sum_up() {
  if (!finished_) return;
  worker_.start(
      [this, folder = *finished_, options = summary_options_](const std::stop_token&) -> Background::Step {
        return [this, folder, summary = merge_batch({folder}, folder.path(), options).summary] {
          ending_ = fmt::format("The tables are in {}. {}", to_utf8(folder.path()), folder.record().remark());
          summary_->show_summary(&summary);
          refresh();
        };
      });
}

void BatchDialog::start(const Path& folder) {
  auto batch = std::make_shared<const Batch>(project_, by_, scaled_);
  const BatchFolder opened = batch_folder(folder, *batch);
  batch_ = batch;
  finished_.reset();
  grouping_columns_ = columns_that_group(*batch);
  if (!contains(grouping_columns_, summary_options_.group_by)) summary_options_.group_by.clear();
  summary_->show_summary(nullptr);
  tally_ = {};
  values_.clear();
  titles_.clear();
  plotted_.clear();
  ending_.clear();
  table_->setRowCount(0);
  table_->setColumnCount(0);
  worker_.start([this, batch, opened](const std::stop_token& stop) -> Background::Step {
    run_batch(*batch, opened, {}, {0, stop}, [&](std::size_t series, const SeriesOverview& overview) {
      worker_.post(stop, [=, this] { add_series(series, overview); });
    });
    const bool stopped = stop.stop_requested();
    return [=, this] {
      if (stopped) {
        ending_ = "Stopped; start again with the same folder to resume.";
      } else {
        finished_ = opened;
        sum_up();
      }
      refresh();
    };
  });
  refresh();
}

int BatchDialog::column_titled(const std::string& title) {
  if (!contains(titles_, title)) {
    titles_.push_back(title);
    table_->setColumnCount(static_cast<int>(titles_.size()));
    table_->setHorizontalHeaderItem(table_->columnCount() - 1, new QTableWidgetItem(qt(title)));
    table_->resizeColumnToContents(table_->columnCount() - 1);
    table_->setColumnWidth(
        table_->columnCount() - 1,
        std::max(titles_.size() <= 2 ? 120 : 70, table_->columnWidth(table_->columnCount() - 1)));
  }
  return static_cast<int>(std::ranges::find(titles_, title) - titles_.begin());
}

void BatchDialog::add_series(std::size_t series, const SeriesOverview& overview) {
  tally_.add(overview);
  // A sorted table would move the row while it is being filled.
  table_->setSortingEnabled(false);
  const int row = table_->rowCount();
  table_->insertRow(row);
  const auto put = [&](const std::string& title, const std::string& text, std::optional<double> number) {
    auto* item = new SortedItem(text, number);
    table_->setItem(row, column_titled(title), item);
    return item;
  };
  const auto put_number = [&](const std::string& title, const std::string& text, double number) {
    put(title, text, number)->setTextAlignment(Qt::AlignRight | Qt::AlignVCenter);
    values_[title].push_back(number);
    if (plotted_.empty()) plotted_ = title;
  };
  QTableWidgetItem* name = put("Series", batch_->names()[series], parse_number(batch_->names()[series]));
  name->setData(series_role, static_cast<qulonglong>(series));
  name->setForeground(colours().accent);
  const ModelOutcome& worst = *std::ranges::max_element(overview.models, {}, &ModelOutcome::status);
  const bool in_part =
      worst.status == SeriesStatus::skipped &&
      std::ranges::count(overview.models, worst.status, &ModelOutcome::status) < std::ssize(overview.models);
  QTableWidgetItem* status =
      put("Status", in_part ? "Some skipped" : std::string(entry_of(worst.status).label), {});
  if (worst.status != SeriesStatus::ok) status->setForeground(colours().bad);
  if (!worst.reason.empty()) status->setToolTip(as_tip(worst.name + ": " + worst.reason));
  for (const ModelOutcome& model : overview.models) {
    if (model.probability && overview.models.size() > 1)
      put_number(fmt::format("{}{})", probability_prefix, model.name), percent_text(*model.probability),
                 *model.probability);
  }
  for (const auto& [parameter, median] : overview.medians)
    put_number(parameter, rounded_text(median), median);
  if (!timer_.isActive()) timer_.start();
}

void BatchDialog::show_histogram() {
  histogram_->show_figure(
      histogram_of(plotted_, values_.contains(plotted_) ? values_.at(plotted_) : std::vector<double>{}));
}

void BatchDialog::refresh() {
  form_->refresh();
  table_->setSortingEnabled(true);
  progress_->setVisible(worker_.busy());
  show_histogram();
  if (!batch_) {
    sentence_->say(
        project_.models.empty()
            ? "Each series gets its usual candidates."
            : "Each series gets the project's models, with default priors scaled to its own counts.");
    return;
  }
  progress_->setRange(0, static_cast<int>(batch_->size()));
  progress_->setValue(table_->rowCount());
  sentence_->say(
      fmt::format("{} of {} series: {} {}", table_->rowCount(), batch_->size(), tally_.in_words(), ending_),
      tally_.of(SeriesStatus::not_converged) > 0 ? Tone::caution : Tone::plain);
}

}  // namespace rookery::ui
