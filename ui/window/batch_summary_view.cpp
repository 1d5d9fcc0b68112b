#include "window/batch_summary_view.hpp"

#include "document/qt_text.hpp"
#include "plots/index_figure.hpp"
#include "plots/layers.hpp"

namespace rookery::ui {

BatchSummaryView::BatchSummaryView()
    : sentence_(make_label("", Look::hint)),
      plot_(new PlotView("Multi-species index plot")),
      groups_(
          new ResultView("Groups",
                         "The geometric mean of the converged series. Its intervals are for these series; "
                         "the last two columns take them for a sample from many.")) {
  sentence_->setAccessibleName("Index in words");
  groups_->fit_height(5);
  auto* layout = new QVBoxLayout(this);
  layout->addWidget(sentence_);
  layout->addWidget(plot_, 1);
  layout->addWidget(groups_);
  show_summary(nullptr);
}

void BatchSummaryView::show_summary(const BatchSummary* summary) {
  constexpr std::size_t most_groups_shown = 9;
  sentence_->setText(summary == nullptr ? QString() : qt(summary->in_words()));
  groups_->setVisible(summary != nullptr);
  if (summary == nullptr)
    return plot_->show_figure(
        message_figure("", "The multi-species index appears here once every series is done."));
  Plot plot;
  ResultTable table = summary->group_table();
  table.rows.front().front() = "All series";
  for (const GroupSummary& group : summary->groups) {
    if (group.index && plot.panels.size() < most_groups_shown)
      plot.panels.push_back(index_figure(group.name.empty() ? "All series" : group.name, group.index->years,
                                         group.index->index, group.index->base));
  }
  plot_->show_plot(or_message(std::move(plot), "No series has a converged fit over two years or more."));
  groups_->show_table(std::move(table));
}

}  // namespace rookery::ui
