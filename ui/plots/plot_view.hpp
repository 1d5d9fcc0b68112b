#pragma once

#include <QPushButton>

#include "plots/canvas.hpp"

namespace rookery::ui {

/// A plot that zooms, shows values under the pointer, and exports as PNG, SVG and PDF.
class PlotView : public QWidget {
 public:
  explicit PlotView(const QString& name);

  /// Keeps the zoom if the plot is the same as before.
  void show_plot(Plot plot);
  void show_figure(Figure figure) { show_plot({{std::move(figure)}}); }
  [[nodiscard]] const Plot& plot() const { return plot_; }
  /// Null until there is something to draw, which keeps start-up quick.
  [[nodiscard]] const Canvas* canvas() const { return canvas_.get(); }

  /// What is nearest to a point of the widget; empty if nothing is near.
  [[nodiscard]] std::string value_at(QPoint position) const;
  /// Always in the light theme, since it is bound for paper or slides.
  void export_to(const Path& path) const;

 protected:
  void resizeEvent(QResizeEvent* event) override;
  bool eventFilter(QObject* watched, QEvent* event) override;

 private:
  void redraw();

  Plot plot_;
  Theme drawn_theme_ = Theme::light;
  std::unique_ptr<Canvas> canvas_;
  QPushButton* menu_button_;
};

}  // namespace rookery::ui
