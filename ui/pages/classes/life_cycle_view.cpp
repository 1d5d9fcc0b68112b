#include "pages/classes/life_cycle_view.hpp"

#include <QPainter>
#include <QPainterPath>
#include <set>

#include "widgets/basics.hpp"

namespace rookery::ui {
namespace {

constexpr double node_radius = 14;
constexpr double node_level = 56;

/// All, if there is room; otherwise the first, those about maturity and the last.
std::vector<std::size_t> drawn_classes(const structured::Classes& classes, std::size_t room) {
  std::set<std::size_t> drawn{0, classes.adults().front(), classes.size() - 1};
  for (std::size_t i = 1; i < classes.size() && drawn.size() < room; ++i) drawn.insert(i);
  return {drawn.begin(), drawn.end()};
}

void draw_arrow(QPainter& painter, const QPainterPath& path, const QColor& colour,
                Qt::PenStyle style = Qt::SolidLine) {
  painter.strokePath(path, QPen(colour, 1.4, style));
  const QPointF tip = path.currentPosition();
  const double angle = path.angleAtPercent(0.97);
  QPainterPath head(tip);
  for (const double side : {-155.0, 155.0}) head.lineTo(tip + QLineF::fromPolar(7, angle + side).p2());
  painter.fillPath(head, colour);
}

QPainterPath arch(QPointF from, QPointF to, double rise, double spread = 0) {
  QPainterPath path(from);
  path.cubicTo(from + QPointF(spread, -rise), to + QPointF(-spread, -rise), to);
  return path;
}

}  // namespace

LifeCycleView::LifeCycleView() {
  describe(this, "Life cycle",
           "Survivors move on or stay. The arrows above are births; adults are filled, and dashes stand for "
           "classes that are not drawn.");
  setFixedHeight(114);
}

void LifeCycleView::show_model(const ModelSpec& model) {
  rates_.emplace(model);
  update();
}

void LifeCycleView::paintEvent(QPaintEvent* /*event*/) {
  if (!rates_) return;
  const structured::Classes& classes = rates_->classes();
  const std::vector<std::size_t> drawn = drawn_classes(classes, static_cast<std::size_t>(width() / 56));
  const double pitch = width() / static_cast<double>(drawn.size());
  const auto centre = [&](std::size_t k) {
    return QPointF((static_cast<double>(k) + 0.5) * pitch, node_level);
  };
  QPainter painter(this);
  painter.setRenderHint(QPainter::Antialiasing);
  const QColor ink = colours().series[0];
  for (std::size_t k = 0; k < drawn.size(); ++k) {
    const std::size_t i = drawn[k];
    const QPointF here = centre(k);
    if (k + 1 < drawn.size()) {
      QPainterPath onward(here + QPointF(node_radius, 0));
      onward.lineTo(centre(k + 1) - QPointF(node_radius, 0));
      draw_arrow(painter, onward, colours().muted, drawn[k + 1] == i + 1 ? Qt::SolidLine : Qt::DashLine);
    }
    if (rates_->keeps(i))
      draw_arrow(painter, arch(here + QPointF(7, 12), here + QPointF(-7, 12), -22, 10), colours().muted);
    if (rates_->has(Rate::fecundity, i)) {
      const double rise = 22 + 30 * static_cast<double>(k) / static_cast<double>(drawn.size() - 1);
      draw_arrow(painter,
                 arch(here + QPointF(k == 0 ? 8 : 0, k == 0 ? -11 : -14), centre(0) - QPointF(0, node_radius),
                      rise, k == 0 ? 8 : 0),
                 colours().series[1]);
    }
    painter.setPen(QPen(ink, 1.5));
    painter.setBrush(classes.adult[i] ? colours().tint(ink, 0.3) : colours().surface);
    painter.drawEllipse(here, node_radius, node_radius);
    painter.setPen(colours().text);
    const bool is_open_ended = classes.are_ages && rates_->keeps(i);
    painter.drawText(QRectF(here.x() - pitch / 2, node_level - 10, pitch, 20), Qt::AlignCenter,
                     QString::number(i + 1) + (is_open_ended ? "+" : ""));
    if (classes.are_ages) continue;
    painter.drawText(
        QRectF(here.x() - pitch / 2, 90, pitch, 20), Qt::AlignCenter,
        fontMetrics().elidedText(qt(classes.names[i]), Qt::ElideRight, static_cast<int>(pitch) - 4));
  }
}

}  // namespace rookery::ui
