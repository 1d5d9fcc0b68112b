#pragma once

#include "plots/plot_view.hpp"
#include "studies/batch/batch_summary.hpp"
#include "widgets/result_view.hpp"

namespace rookery::ui {

/// A batch's multi-species index, of all its series and of each group, above the table of groups.
class BatchSummaryView : public QWidget {
 public:
  BatchSummaryView();

  /// Null while there is none.
  void show_summary(const BatchSummary* summary);

 private:
  QLabel* sentence_;
  PlotView* plot_;
  ResultView* groups_;
};

}  // namespace rookery::ui
