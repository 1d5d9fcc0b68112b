#include "pages/result_panel_view.hpp"

namespace rookery::ui {

ResultPanelView::ResultPanelView(const FindingView& view)
    : plot_(new PlotView(qt(view.title) + " plot")),
      table_(new ResultView(qt(view.title), view.caption)),
      caption_(make_label(qt(view.caption), Look::hint)) {
  caption_->setContentsMargins(8, 0, 8, 6);
  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins({});
  layout->addWidget(plot_, 1);
  layout->addWidget(table_);
  layout->addWidget(caption_);
}

void ResultPanelView::show_panel(ResultPanel result_panel) {
  plot_->setVisible(!result_panel.plot.panels.empty());
  table_->setVisible(!result_panel.table.rows.empty());
  caption_->setVisible(result_panel.table.rows.empty());
  table_->fit_height(result_panel.plot.panels.empty() ? 16 : 4);
  table_->show_table(std::move(result_panel.table));
  plot_->show_plot(std::move(result_panel.plot));
}

}  // namespace rookery::ui
