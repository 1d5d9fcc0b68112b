#pragma once

#include <QImage>
#include <QWidget>

#include "base/files.hpp"
#include "plots/figure.hpp"
#include "widgets/theme.hpp"

class QCustomPlot;
class QCPAxisRect;

namespace rookery::ui {

/// Draws a Plot with QCustomPlot, whose header is slow to compile and so is included here alone.
class Canvas {
 public:
  /// The widget belongs to `parent`, or to the canvas if there is none.
  explicit Canvas(QWidget* parent);
  Canvas(const Canvas&) = delete;
  Canvas& operator=(const Canvas&) = delete;
  ~Canvas();

  [[nodiscard]] QWidget* widget() const;
  void draw(const Plot& plot, const Colours& colours);

  /// The panel under a point of the widget, and how values map to pixels there.
  struct Spot {
    std::size_t panel;
    std::function<QPointF(double x, double y)> to_pixels;
  };
  [[nodiscard]] std::optional<Spot> spot_at(QPoint position) const;
  /// About the middle of each panel; below 1 zooms in.
  void zoom(double factor);
  [[nodiscard]] Interval x_range(std::size_t panel) const;

  [[nodiscard]] QImage image(QSize size, double scale) const;
  /// As PNG, SVG or PDF, by the extension. Throws InputError.
  void save(const Path& path, QSize size) const;

 private:
  QCustomPlot* plot_;
  bool owns_plot_;
  std::vector<QCPAxisRect*> panels_;
};

}  // namespace rookery::ui
