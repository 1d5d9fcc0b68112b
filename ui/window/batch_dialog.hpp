#pragma once

#include <QDialog>
#include <QProgressBar>
#include <QTableWidget>
#include <QTimer>

#include "document/background.hpp"
#include "plots/plot_view.hpp"
#include "studies/batch/batch_run.hpp"
#include "widgets/form.hpp"
#include "window/batch_summary_view.hpp"

namespace rookery::ui {

/// Fits a project's models to each series of its table, and lists them as they finish. It keeps its own copy
/// of the project, so it can stay open while one series after another is looked into.
class BatchDialog : public QDialog {
 public:
  BatchDialog(QWidget* parent, Project project, std::function<void(Project)> open_series);

 private:
  void add_fields();
  void add_summary_fields();
  /// Writes the finished batch's tables again, as the summary's options now are.
  void sum_up();
  void start(const Path& folder);
  void add_series(std::size_t series, const SeriesOverview& overview);
  [[nodiscard]] int column_titled(const std::string& title);
  void refresh();
  void show_histogram();

  Project project_;
  std::function<void(Project)> open_series_;
  std::string by_;
  bool scaled_ = false;
  std::string plotted_;
  std::shared_ptr<const Batch> batch_;
  /// Set once every series is done.
  std::optional<BatchFolder> finished_;
  SummaryOptions summary_options_;
  /// The columns that have one value in every series, and not the same in all.
  Cells grouping_columns_;
  BatchTally tally_;
  /// For each column of numbers, in the order in which they came.
  std::map<std::string, std::vector<double>> values_;
  Cells titles_;
  std::string ending_;

  Form* form_;
  Banner* sentence_;
  QProgressBar* progress_;
  QTableWidget* table_;
  PlotView* histogram_;
  BatchSummaryView* summary_;
  QTimer timer_;
  Background worker_;
};

}  // namespace rookery::ui
