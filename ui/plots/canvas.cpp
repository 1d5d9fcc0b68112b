#include "plots/canvas.hpp"

#include <qcustomplot.h>

#include <QBuffer>
#include <QPdfWriter>
#include <QSvgGenerator>

#include "base/names.hpp"
#include "base/text.hpp"
#include "document/qt_text.hpp"
#include "plots/tickers.hpp"

namespace rookery::ui {
namespace {

QVector<double> as_qt(const std::vector<double>& values) { return {values.begin(), values.end()}; }

QFont font_of(const QWidget* widget, int pixels, QFont::Weight weight = QFont::Normal) {
  QFont font = widget->font();
  font.setPixelSize(pixels);
  font.setWeight(weight);
  return font;
}

Interval extent_of(const Figure& figure, bool across) {
  Interval extent{infinity, -infinity};
  const auto include = [&](const std::vector<double>& values, double margin = 0) {
    for (const double value : values) {
      if (std::isfinite(value))
        extent = {std::min(extent.lower, value - margin), std::max(extent.upper, value + margin)};
    }
  };
  for (const Layer& layer : figure.layers) {
    if (across) include(layer.x, layer.mark == Mark::bars && figure.whole_x ? 0.6 : 0);
    if (across && layer.mark == Mark::sideways_points) {
      include(layer.low);
      include(layer.high);
    }
    if (across) continue;
    for (const auto* values : {&layer.y, &layer.low, &layer.high}) include(*values);
  }
  if (!across && figure.log_y && extent.lower > 0) return {extent.lower / 1.3, extent.upper * 1.3};
  if (!across && figure.y_from_zero) include({0.0});
  if (extent.lower > extent.upper) return {0, 1};
  if (across && figure.log_x)
    return {extent.lower / (figure.categories.empty() ? 1 : 1.2),
            extent.upper * (figure.categories.empty() ? 1 : 1.2)};
  const double margin = extent.upper > extent.lower ? (across ? 0.02 : 0.06) * (extent.upper - extent.lower)
                                                    : std::max(0.1 * abs(extent.upper), 0.5);
  return {!across && figure.y_from_zero && extent.lower == 0 ? 0 : extent.lower - margin,
          extent.upper + margin};
}

/// Fills one axis rectangle with a figure.
class PanelPainter {
 public:
  PanelPainter(QCustomPlot& plot, QCPAxisRect& rect, const Colours& colours)
      : plot_(plot),
        rect_(rect),
        colours_(colours),
        x_(rect.axis(QCPAxis::atBottom)),
        y_(rect.axis(QCPAxis::atLeft)) {}

  void set_up_axes(const Figure& figure) {
    style_axis(*x_, figure.x_label, figure.whole_x);
    style_axis(*y_, figure.y_label, false);
    for (const auto& [axis, is_log] : {std::pair(x_, figure.log_x), std::pair(y_, figure.log_y)}) {
      if (!is_log) continue;
      axis->setScaleType(QCPAxis::stLogarithmic);
      axis->setTicker(QSharedPointer<QCPAxisTickerLog>::create());
    }
    const Interval across = figure.x_range.value_or(extent_of(figure, true));
    const Interval up = figure.y_range.value_or(extent_of(figure, false));
    x_->setRange(across.lower, across.upper);
    y_->setRange(up.lower, up.upper);
    x_->grid()->setVisible(!figure.categories.empty());
    y_->setTickLabels(!figure.hide_y_ticks);
    y_->grid()->setVisible(!figure.hide_y_ticks && figure.categories.empty());
    if (!figure.categories.empty()) label_categories(figure.categories);
    if (!figure.message.empty()) show_message(figure.message);
    // The top axis has nothing else to do, and keeps the title centred over the panel.
    QCPAxis* top = rect_.axis(QCPAxis::atTop);
    top->setVisible(!figure.title.empty());
    top->setBasePen(Qt::NoPen);
    top->setTicks(false);
    top->setLabel(qt(figure.title));
    top->setLabelColor(colours_.text);
    top->setLabelFont(font_of(&plot_, 12, QFont::DemiBold));
    rect_.setMinimumMargins({8, 8, 16, 6});
    rect_.setMinimumSize(10, 10);
  }

  /// Returns what stands for the layer in a legend, if anything can.
  QCPAbstractPlottable* add(const Layer& layer) {
    QColor colour = colour_of(layer.ink);
    colour.setAlphaF(static_cast<float>(layer.opacity));
    switch (layer.mark) {
      case Mark::line:
        return graph(layer.x, layer.y, QPen(colour, 2));
      case Mark::dashed_line:
        return graph(layer.x, layer.y, QPen(colour, 1.5, Qt::DashLine));
      case Mark::hairline:
        return graph(layer.x, layer.y, QPen(colour, 0));
      case Mark::path:
        return path(layer.x, layer.y, QPen(colour, 1.5));
      case Mark::ribbon:
        return ribbon(layer, colour);
      case Mark::points:
      case Mark::dots:
        return points(layer, colour);
      case Mark::bars:
        return bars(x_, y_, layer.x, layer.y, colour);
      case Mark::sideways_bars:
        return bars(y_, x_, layer.y, layer.x, colour);
      case Mark::sideways_points:
        return sideways_points(layer, colour);
      case Mark::rule:
        return rule(layer, colour);
    }
    return nullptr;
  }

 private:
  [[nodiscard]] QColor colour_of(Ink ink) const {
    const auto index = static_cast<std::size_t>(ink);
    if (index < colours_.series.size()) return colours_.series.at(index);
    return std::array{colours_.text, colours_.muted, colours_.good, colours_.caution, colours_.bad}.at(
        index - colours_.series.size());
  }

  void style_axis(QCPAxis& axis, const std::string& label, bool whole) const {
    axis.setLayer("axes");
    axis.grid()->setLayer("grid");
    axis.setTicker(QSharedPointer<Ticker>::create(&axis, whole));
    axis.setNumberFormat("g");
    axis.setLabel(qt(label));
    axis.setLabelColor(colours_.muted);
    axis.setLabelFont(font_of(&plot_, 12));
    axis.setLabelPadding(3);
    axis.setTickLabelColor(colours_.muted);
    axis.setTickLabelFont(font_of(&plot_, 11));
    axis.setTickLabelPadding(3);
    axis.setBasePen(&axis == x_ ? QPen(colours_.border) : QPen(Qt::NoPen));
    axis.setTickPen(axis.basePen());
    axis.setTickLength(0, 3);
    axis.setSubTicks(false);
    axis.grid()->setPen(QPen(colours_.grid));
    axis.grid()->setZeroLinePen(Qt::NoPen);
  }

  void label_categories(const std::vector<std::string>& categories) const {
    y_->setTicker(QSharedPointer<CategoryTicker>::create(y_, categories));
    y_->setRange(-0.6, static_cast<double>(categories.size()) - 0.4);
    y_->setRangeReversed(true);
    y_->setTickLabelColor(colours_.text);
    rect_.setRangeDrag(Qt::Horizontal);
    rect_.setRangeZoom(Qt::Horizontal);
  }

  void show_message(const std::string& message) const {
    auto* text = new QCPItemText(&plot_);
    text->setClipAxisRect(&rect_);
    text->position->setType(QCPItemPosition::ptAxisRectRatio);
    text->position->setAxisRect(&rect_);
    text->position->setCoords(0.5, 0.5);
    text->setText(qt(message));
    text->setColor(colours_.muted);
    text->setFont(font_of(&plot_, 12));
    for (QCPAxis* axis : {x_, y_}) {
      axis->setVisible(false);
      axis->grid()->setVisible(false);
    }
  }

  QCPGraph* graph(const std::vector<double>& x, const std::vector<double>& y, const QPen& pen) const {
    QCPGraph* line = plot_.addGraph(x_, y_);
    line->setData(as_qt(x), as_qt(y));
    line->setPen(pen);
    return line;
  }

  QCPCurve* path(const std::vector<double>& x, const std::vector<double>& y, const QPen& pen) const {
    auto* curve = new QCPCurve(x_, y_);
    curve->setData(as_qt(x), as_qt(y));
    curve->setPen(pen);
    return curve;
  }

  [[nodiscard]] QCPBars* ribbon(const Layer& layer, const QColor& colour) const {
    QCPGraph* upper = graph(layer.x, layer.high, Qt::NoPen);
    upper->setChannelFillGraph(graph(layer.x, layer.low, Qt::NoPen));
    upper->setBrush(colour);
    // A graph's own legend icon is a sliver that is hard to see.
    return bars(x_, y_, {}, {}, colours_.tint(colour, std::min(1.0, 1.5 * layer.opacity)));
  }

  [[nodiscard]] QCPGraph* points(const Layer& layer, const QColor& colour) const {
    std::vector<double> whisker_x;
    std::vector<double> whisker_y;
    for (std::size_t i = 0; i < layer.low.size(); ++i) {
      if (std::isnan(layer.low[i] + layer.high[i])) continue;
      whisker_x.insert(whisker_x.end(), 3, layer.x[i]);
      whisker_y.insert(whisker_y.end(), {layer.low[i], layer.high[i], no_value});
    }
    if (!whisker_x.empty()) {
      QCPGraph* whiskers = graph({}, {}, QPen(colours_.tint(colour, 0.55), 0));
      whiskers->setData(as_qt(whisker_x), as_qt(whisker_y), true);
      whiskers->setAdaptiveSampling(false);
    }
    QCPGraph* marks = graph(layer.x, layer.y, Qt::NoPen);
    marks->setLineStyle(QCPGraph::lsNone);
    marks->setAdaptiveSampling(layer.x.size() > 5000);
    const bool small = layer.mark == Mark::dots || layer.x.size() > 400;
    marks->setScatterStyle({QCPScatterStyle::ssCircle, small ? QPen(Qt::NoPen) : QPen(colours_.surface, 0.8),
                            colour, small ? 3.0 : 7.0});
    return marks;
  }

  [[nodiscard]] QCPGraph* sideways_points(const Layer& layer, const QColor& colour) const {
    std::vector<double> x;
    std::vector<double> y;
    for (std::size_t i = 0; i < layer.x.size(); ++i) {
      x.insert(x.end(), {layer.low[i], layer.high[i], no_value});
      y.insert(y.end(), {layer.y[i], layer.y[i], no_value});
    }
    const bool crowded = layer.x.size() > 40;
    path(x, y, QPen(colours_.tint(colour, 0.6), crowded ? 0 : 1.5));
    return points({crowded ? Mark::dots : Mark::points, "", layer.ink, layer.x, layer.y}, colour);
  }

  static QCPBars* bars(QCPAxis* along, QCPAxis* height, const std::vector<double>& at,
                       const std::vector<double>& values, const QColor& colour) {
    auto* drawn = new QCPBars(along, height);
    double spacing = at.size() > 1 ? infinity : 1;
    for (std::size_t i = 1; i < at.size(); ++i) spacing = std::min(spacing, abs(at[i] - at[i - 1]));
    drawn->setData(as_qt(at), as_qt(values));
    drawn->setWidth((along->orientation() == Qt::Vertical ? 0.6 : 0.8 * spacing));
    drawn->setPen(Qt::NoPen);
    drawn->setBrush(colour);
    return drawn;
  }

  [[nodiscard]] QCPGraph* rule(const Layer& layer, const QColor& colour) const {
    auto* line = new QCPItemStraightLine(&plot_);
    line->setClipAxisRect(&rect_);
    line->setPen(QPen(colour, 1, Qt::DashLine));
    for (const auto& [end, other] : {std::pair(line->point1, 1.0), std::pair(line->point2, 2.0)}) {
      end->setAxes(x_, y_);
      end->setCoords(layer.x.empty() ? other * x_->range().size() : layer.x[0],
                     layer.y.empty() ? other * y_->range().size() : layer.y[0]);
    }
    return graph({}, {}, line->pen());
  }

  QCustomPlot& plot_;
  QCPAxisRect& rect_;
  const Colours& colours_;
  QCPAxis* x_;
  QCPAxis* y_;
};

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
    PanelPainter painter(*plot_, *rect, colours);
    painter.set_up_axes(plot.panels[i]);
    for (const Layer& layer : plot.panels[i].layers) {
      QCPAbstractPlottable* drawn = painter.add(layer);
      if (layer.name.empty() || contains(legend_names, layer.name)) continue;
      drawn->setName(QFontMetrics(plot_->font()).elidedText(qt(layer.name), Qt::ElideRight, 260));
      legend.push_back(drawn);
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
