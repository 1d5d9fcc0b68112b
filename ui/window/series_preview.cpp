#include "window/series_preview.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "pages/data_fields.hpp"
#include "plots/data_figures.hpp"
#include "project/data_review.hpp"

namespace rookery::ui {
namespace {

constexpr std::size_t series_on_a_page = 6;

ResultTable first_rows_of(const DataSpec& data) {
  ResultTable preview{"table", {}};
  const std::vector<std::size_t> rows = kept_rows(data);
  preview.rows.resize(std::min<std::size_t>(rows.size(), 200));
  for (std::size_t c = 0; c < std::min<std::size_t>(data.table.columns.size(), 100); ++c) {
    const std::string& name = data.table.columns[c].name;
    preview.columns.push_back({name, heading_of(data, name)});
    for (std::size_t i = 0; i < preview.rows.size(); ++i)
      preview.rows[i].emplace_back(data.table.cell(rows[i], c));
  }
  return preview;
}

ResultTable list_of(const Dataset& data) {
  ResultTable table{"series",
                    {{"series", "Series"},
                     {"counts", "Counts", NumberStyle::exact},
                     {"from", "From", NumberStyle::exact},
                     {"to", "To", NumberStyle::exact},
                     {"first", "First count"},
                     {"last", "Last count"},
                     {"status", ""}}};
  const Cells empty = empty_series(data);
  for (const auto& [name, population, rows] : series_in(data)) {
    const auto at = [&, &rows = rows](Role role, bool is_last) {
      return rows.empty() ? no_value : data.number(role, is_last ? rows.back() : rows.front());
    };
    table.rows.push_back({name, static_cast<double>(rows.size()), rounded(at(Role::time, false), 7),
                          rounded(at(Role::time, true), 7), at(Role::count, false), at(Role::count, true),
                          rows.empty() || contains(empty, population) ? "set aside" : ""});
  }
  return table;
}

Dataset readable_rows(const DataSpec& data) {
  Problems ignored;
  return {data, ignored};
}

}  // namespace

SeriesPreview::SeriesPreview()
    : Tabs("Preview", [this] { refresh(); }),
      plot_(new PlotView("Preview plot")),
      position_(make_label("", Look::hint)),
      previous_(make_button(
          "Previous", "Show the series before these.",
          [this] {
            --page_;
            show_plots();
          },
          Look::quiet)),
      next_(make_button(
          "Next", "Show the series after these.",
          [this] {
            ++page_;
            show_plots();
          },
          Look::quiet)) {
  auto* pager = new QWidget;
  position_->setWordWrap(false);
  pager->setLayout(row_of({nullptr, position_, previous_, next_}));
  auto* list = new ResultView("Series", "Each series, and whether it is set aside.");
  auto* rows = new ResultView("Rows", "The first rows, as they were understood.");
  add("Plots", column_of({{plot_, 1}, {pager, 0}}), [this] { show_plots(); });
  add("Series", list, [this, list] { list->show_table(list_of(readable_rows(data_))); });
  add("Rows", rows, [this, rows] { rows->show_table(first_rows_of(data_)); });
}

void SeriesPreview::show_data(const DataSpec& spec) {
  data_ = spec;
  page_ = 0;
  refresh();
}

void SeriesPreview::show_plots() {
  const Dataset dataset = readable_rows(data_);
  const std::vector<SeriesRows> series = series_in(dataset);
  const std::size_t first = std::min(page_ * series_on_a_page, series.size());
  const std::size_t end = std::min(first + series_on_a_page, series.size());
  plot_->show_plot(series.size() < 2 ? data_plot(dataset)
                                     : series_plot(dataset, std::span(series).subspan(first, end - first)));
  position_->parentWidget()->setVisible(series.size() > series_on_a_page);
  position_->setText(qt(fmt::format("Series {} to {} of {}", first + 1, end, series.size())));
  previous_->setEnabled(page_ > 0);
  next_->setEnabled(end < series.size());
}

}  // namespace rookery::ui
