#include "plots/plot_view.hpp"

#include <fmt/format.h>

#include <QApplication>
#include <QClipboard>
#include <QMenu>
#include <QMouseEvent>
#include <QToolTip>

#include "base/text.hpp"
#include "widgets/basics.hpp"
#include "widgets/dialogs.hpp"

namespace rookery::ui {
namespace {

std::string reading_of(const Figure& figure, const Layer& layer, std::size_t i) {
  const auto axis = [](const std::string& label, std::string_view fallback) {
    return label.empty() ? std::string(fallback) : label;
  };
  std::string text = layer.name.empty() ? "" : layer.name + "\n";
  if (!figure.categories.empty()) {
    const std::string range = layer.low.empty() ? ""
                                                : fmt::format(" ({} to {})", rounded_text(layer.low[i]),
                                                              rounded_text(layer.high[i]));
    return text + fmt::format("{}: {}{}",
                              figure.categories.at(static_cast<std::size_t>(std::lround(layer.y[i]))),
                              rounded_text(layer.x[i]), range);
  }
  text += fmt::format("{}: {}\n{}: ", axis(figure.x_label, axis(figure.title, "x")),
                      rounded_text(layer.x[i], figure.whole_x ? 8 : 4), axis(figure.y_label, "y"));
  if (!layer.y.empty()) text += rounded_text(layer.y[i], layer.mark == Mark::points ? 6 : 3) + " ";
  if (!layer.low.empty() && !std::isnan(layer.low[i]))
    text += fmt::format("({} to {})", rounded_text(layer.low[i]), rounded_text(layer.high[i]));
  return text;
}

}  // namespace

PlotView::PlotView(const QString& name)
    : menu_button_(make_button(
          "⋯", "Zoom, copy or export this plot. The wheel zooms, dragging pans, and a double click resets.",
          [this] {
            QMenu::exec(actions(), menu_button_->mapToGlobal(menu_button_->rect().bottomLeft()), nullptr,
                        this);
          },
          Look::quiet)) {
  setObjectName(name);
  setAccessibleName(name);
  setMinimumSize(120, 90);
  setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
  setContextMenuPolicy(Qt::ActionsContextMenu);
  menu_button_->setParent(this);
  menu_button_->setAccessibleName(name + " menu");
  const auto add = [this](const QString& text, const std::function<void()>& action) {
    addAction(text, this, [this, action] {
      if (canvas_) action();
    });
  };
  add("Zoom in", [this] { canvas_->zoom(0.7); });
  add("Zoom out", [this] { canvas_->zoom(1 / 0.7); });
  add("Reset the zoom", [this] { redraw(); });
  add("Copy as a picture", [this] { QApplication::clipboard()->setImage(canvas_->image(size(), 2)); });
  for (const char* format : {"png", "svg", "pdf"}) {
    add(QString("Export as %1…").arg(QString(format).toUpper()), [this, format] {
      ask_to_save(this, "Export the plot", qt(safe_file_name(objectName().toStdString()) + "." + format),
                  [this](const Path& path) { export_to(path); });
    });
  }
}

void PlotView::show_plot(Plot plot) {
  if (canvas_ && plot == plot_ && drawn_theme_ == current_theme()) return;
  plot_ = std::move(plot);
  if (!canvas_) {
    canvas_ = std::make_unique<Canvas>(this);
    canvas_->widget()->installEventFilter(this);
    canvas_->widget()->setGeometry(rect());
    canvas_->widget()->show();
    menu_button_->raise();
  }
  redraw();
}

void PlotView::redraw() {
  drawn_theme_ = current_theme();
  canvas_->draw(plot_, colours());
}

void PlotView::resizeEvent(QResizeEvent* /*event*/) {
  if (canvas_) canvas_->widget()->setGeometry(rect());
  menu_button_->setGeometry(width() - 28, 1, 27, 19);
}

std::string PlotView::value_at(QPoint position) const {
  const std::optional<Canvas::Spot> spot = canvas_ ? canvas_->spot_at(position) : std::nullopt;
  if (!spot) return "";
  const Figure& figure = plot_.panels[spot->panel];
  double nearest = 40;
  std::string text;
  for (const Layer& layer : figure.layers) {
    const bool has_values = layer.mark != Mark::rule && !(layer.mark == Mark::ribbon && layer.name.empty());
    for (std::size_t i = 0; has_values && i < layer.x.size(); ++i) {
      const auto distance_to = [&](double y) {
        return QLineF(spot->to_pixels(layer.x[i], y), position).length();
      };
      double distance = layer.y.empty() ? std::min(distance_to(layer.low[i]), distance_to(layer.high[i]))
                                        : distance_to(layer.y[i]);
      if (!figure.categories.empty()) distance = abs(spot->to_pixels(0, layer.y[i]).y() - position.y());
      if (!(distance < nearest)) continue;
      nearest = distance;
      text = reading_of(figure, layer, i);
    }
  }
  return text;
}

bool PlotView::eventFilter(QObject* /*watched*/, QEvent* event) {
  const auto* mouse = dynamic_cast<QMouseEvent*>(event);
  if (mouse != nullptr && event->type() == QEvent::MouseMove && mouse->buttons() == Qt::NoButton) {
    QToolTip::showText(mouse->globalPosition().toPoint(), as_tip(value_at(mouse->pos())), this);
  }
  if (event->type() != QEvent::MouseButtonDblClick) return false;
  redraw();
  return true;
}

void PlotView::export_to(const Path& path) const {
  Canvas copy(nullptr);
  copy.draw(plot_, colours_of(Theme::light));
  copy.save(path, size().expandedTo({640, 400}));
}

}  // namespace rookery::ui
