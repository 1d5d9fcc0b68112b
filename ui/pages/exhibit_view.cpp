#include "pages/exhibit_view.hpp"

namespace rookery::ui {

ExhibitView::ExhibitView(const FindingView& view)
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

void ExhibitView::show_exhibit(Exhibit exhibit) {
  plot_->setVisible(!exhibit.plot.panels.empty());
  table_->setVisible(!exhibit.table.rows.empty());
  caption_->setVisible(exhibit.table.rows.empty());
  table_->fit_height(exhibit.plot.panels.empty() ? 16 : 4);
  table_->show_table(std::move(exhibit.table));
  plot_->show_plot(std::move(exhibit.plot));
}

}  // namespace rookery::ui
