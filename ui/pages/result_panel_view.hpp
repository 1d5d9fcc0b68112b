#pragma once

#include "plots/findings.hpp"
#include "plots/plot_view.hpp"
#include "widgets/result_view.hpp"

namespace rookery::ui {

/// A finding's plot, above its table or its caption.
class ResultPanelView : public QWidget {
 public:
  explicit ResultPanelView(const FindingView& view);

  void show_panel(ResultPanel result_panel);

 private:
  PlotView* plot_;
  ResultView* table_;
  QLabel* caption_;
};

}  // namespace rookery::ui
