#include "plots/canvas.hpp"

#include <qcustomplot.h>

#include <QBuffer>
#include <QPdfWriter>
#include <QSvgGenerator>

#include "base/names.hpp"
#include "base/text.hpp"
#include "document/qt_text.hpp"
#include "plots/panel_painter.hpp"
#include "plots/tickers.hpp"

namespace rookery::ui {
namespace {

/// Where only the first column names the categories, it needs room for them beside its share.
double first_column_stretch(const QCustomPlot& widget, const Plot& plot) {
  if (plot.panels.size() < 2 || !plot.panels[1].hide_y_ticks) return 1;
  int names = 0;
  for (const std::string& name : plot.panels.front().categories)
    names = std::max(names, std::min(CategoryTicker::widest_name,
                                     QFontMetrics(font_of(&widget, 11)).horizontalAdvance(qt(name))));
  constexpr double usual_width = 760;
  return 1 + names * static_cast<double>(plot.column_count()) / (usual_width - names);
}

void add_legend(QCustomPlot& plot, const std::vector<QCPAbstractPlottable*>& entries,
                const Colours& colours) {
  auto* strip = new QCPLayoutGrid;
  auto* legend = new QCPLegend;
  plot.plotLayout()->addElement(1, 0, strip);
  plot.plotLayout()->setRowStretchFactor(1, 0.001);
  strip->addElement(0, 0, new QCPLayoutElement(&plot));
  strip->addElement(0, 1, legend);
  strip->addElement(0, 2, new QCPLayoutElement(&plot));
  strip->setColumnStretchFactor(1, 0.001);
  legend->setLayer("legend");
  legend->setBorderPen(Qt::NoPen);
  legend->setBrush(Qt::NoBrush);
  legend->setFont(font_of(&plot, 11));
  legend->setTextColor(colours.muted);
  legend->setIconSize(18, 11);
  legend->setIconTextPadding(5);
  legend->setColumnSpacing(12);
  legend->setRowSpacing(0);
  legend->setMargins({0, 0, 0, 5});
  legend->setFillOrder(QCPLayoutGrid::foColumnsFirst);
  legend->setWrap(5);
  for (QCPAbstractPlottable* entry : entries) entry->addToLegend(legend);
}

}  // namespace

Canvas::Canvas(QWidget* parent) : plot_(new QCustomPlot(parent)), owns_plot_(parent == nullptr) {
  plot_->setAutoAddPlottableToLegend(false);
  plot_->setInteractions(QCP::iRangeDrag | QCP::iRangeZoom);
  plot_->setFocusPolicy(Qt::NoFocus);
  plot_->plotLayout()->clear();
}

Canvas::~Canvas() {
  if (owns_plot_) delete plot_;
}

QWidget* Canvas::widget() const { return plot_; }

void Canvas::draw(const Plot& plot, const Colours& colours) {
  plot_->clearItems();
  plot_->clearPlottables();
  plot_->plotLayout()->clear();
  plot_->plotLayout()->setRowSpacing(0);
  plot_->setBackground(colours.surface);
  panels_.clear();
  auto* grid = new QCPLayoutGrid;
  plot_->plotLayout()->addElement(0, 0, grid);
  grid->setMargins({4, 4, 0, 0});
  grid->setRowSpacing(0);
  grid->setColumnSpacing(0);

  const std::size_t columns = plot.column_count();
  std::vector<QCPMarginGroup*> aligned;
  std::vector<QCPAbstractPlottable*> legend;
  std::vector<std::string> legend_names;
  qDeleteAll(plot_->findChildren<QCPMarginGroup*>());
  for (std::size_t i = 0; i < plot.panels.size(); ++i) {
    auto* rect = panels_.emplace_back(new QCPAxisRect(plot_));
    grid->addElement(static_cast<int>(i / columns), static_cast<int>(i % columns), rect);
    if (i < columns) aligned.push_back(new QCPMarginGroup(plot_));
    rect->setMarginGroup(QCP::msLeft, aligned[i % columns]);
    if (i / columns < plot.heights.size())
      grid->setRowStretchFactor(static_cast<int>(i / columns), plot.heights[i / columns]);
    const std::vector<QCPAbstractPlottable*> drawn = paint_panel(*rect, plot.panels[i], colours);
    for (std::size_t k = 0; k < drawn.size(); ++k) {
      const Layer& layer = plot.panels[i].layers[k];
      if (layer.name.empty() || contains(legend_names, layer.name)) continue;
      drawn[k]->setName(QFontMetrics(plot_->font()).elidedText(qt(layer.name), Qt::ElideRight, 260));
      legend.push_back(drawn[k]);
      legend_names.push_back(layer.name);
    }
  }
  if (columns > 2) grid->setColumnStretchFactor(0, first_column_stretch(*plot_, plot));
  if (!legend.empty()) add_legend(*plot_, legend, colours);
  // Tickers go by the room they have, which is known only once the panels have been laid out.
  plot_->plotLayout()->update(QCPLayoutElement::upLayout);
  if (!owns_plot_) plot_->replot(QCustomPlot::rpQueuedReplot);
}

std::optional<Canvas::Spot> Canvas::spot_at(QPoint position) const {
  const auto rect = std::ranges::find_if(
      panels_, [&](const QCPAxisRect* panel) { return panel->rect().contains(position); });
  if (rect == panels_.end()) return std::nullopt;
  return Spot{static_cast<std::size_t>(rect - panels_.begin()), [panel = *rect](double x, double y) {
                return QPointF(panel->axis(QCPAxis::atBottom)->coordToPixel(x),
                               panel->axis(QCPAxis::atLeft)->coordToPixel(y));
              }};
}

void Canvas::zoom(double factor) {
  for (QCPAxisRect* panel : panels_) {
    panel->axis(QCPAxis::atBottom)->scaleRange(factor);
    if (panel->rangeZoom().testFlag(Qt::Vertical)) panel->axis(QCPAxis::atLeft)->scaleRange(factor);
  }
  plot_->replot(QCustomPlot::rpQueuedReplot);
}

Interval Canvas::x_range(std::size_t panel) const {
  const QCPRange range = panels_.at(panel)->axis(QCPAxis::atBottom)->range();
  return {range.lower, range.upper};
}

QImage Canvas::image(QSize size, double scale) const {
  static_cast<void>(
      plot_->toPixmap(size.width(), size.height(), 0.01));  // a first pass lays the panels out at this size
  return plot_->toPixmap(size.width(), size.height(), scale).toImage();
}

void Canvas::save(const Path& path, QSize size) const {
  QBuffer buffer;
  buffer.open(QBuffer::WriteOnly);
  const auto paint_on = [&](QPaintDevice& device) {
    QCPPainter painter(&device);
    painter.setModes(QCPPainter::pmVectorized | QCPPainter::pmNoCaching | QCPPainter::pmNonCosmetic);
    plot_->toPainter(&painter, size.width(), size.height());
  };
  const std::string extension = ascii_lower(to_utf8(path.extension()));
  if (extension == ".svg") {
    QSvgGenerator svg;
    svg.setOutputDevice(&buffer);
    svg.setSize(size);
    svg.setViewBox(QRect({}, size));
    paint_on(svg);
  } else if (extension == ".pdf") {
    QPdfWriter pdf(&buffer);
    pdf.setResolution(72);
    pdf.setPageSize(QPageSize(size, {}, QPageSize::ExactMatch));
    pdf.setPageMargins({});
    paint_on(pdf);
  } else {
    image(size, 2).save(&buffer, "PNG");
  }
  write_file_atomically(path, buffer.data().toStdString());
}

}  // namespace rookery::ui
