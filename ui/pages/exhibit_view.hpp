#pragma once

#include "plots/findings.hpp"
#include "plots/plot_view.hpp"
#include "widgets/result_view.hpp"

namespace rookery::ui {

/// A finding's plot, above its table or its caption.
class ExhibitView : public QWidget {
 public:
  explicit ExhibitView(const FindingView& view);

  void show_exhibit(Exhibit exhibit);

 private:
  PlotView* plot_;
  ResultView* table_;
  QLabel* caption_;
};

}  // namespace rookery::ui
