#pragma once

#include "plots/plot_view.hpp"
#include "widgets/result_view.hpp"
#include "widgets/tabs.hpp"

namespace rookery::ui {

/// A table's series: a plot of each, a list of them with those that are set aside, and the rows themselves.
class SeriesPreview : public Tabs {
 public:
  SeriesPreview();
  void show_data(const DataSpec& spec);

 private:
  void show_plots();

  DataSpec data_;
  std::size_t page_ = 0;
  PlotView* plot_;
  QLabel* position_;
  QPushButton* previous_;
  QPushButton* next_;
};

}  // namespace rookery::ui
