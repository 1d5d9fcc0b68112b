#include "plots/panel_painter.hpp"

#include <qcustomplot.h>

#include "document/qt_text.hpp"
#include "plots/tickers.hpp"

namespace rookery::ui {
namespace {

QVector<double> as_qt(const std::vector<double>& values) { return {values.begin(), values.end()}; }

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

}  // namespace

QFont font_of(const QWidget* widget, int pixels, QFont::Weight weight) {
  QFont font = widget->font();
  font.setPixelSize(pixels);
  font.setWeight(weight);
  return font;
}

std::vector<QCPAbstractPlottable*> paint_panel(QCPAxisRect& rect, const Figure& figure,
                                               const Colours& colours) {
  PanelPainter painter(*rect.parentPlot(), rect, colours);
  painter.set_up_axes(figure);
  std::vector<QCPAbstractPlottable*> drawn;
  drawn.reserve(figure.layers.size());
  for (const Layer& layer : figure.layers) drawn.push_back(painter.add(layer));
  return drawn;
}

}  // namespace rookery::ui
