#pragma once

#include <qcustomplot.h>

#include "base/text.hpp"
#include "document/qt_text.hpp"

/// For the canvas alone, since QCustomPlot's header is slow to compile.
namespace rookery::ui {

/// Steps of 1, 2 or 5, whole if asked, as many as there is room for, written without exponents where
/// possible.
class Ticker : public QCPAxisTicker {
 public:
  Ticker(const QCPAxis* axis, bool whole) : axis_(axis), whole_(whole) {}

 protected:
  double getTickStep(const QCPRange& range) override {
    const bool across = axis_->orientation() == Qt::Horizontal;
    const double room = across ? axis_->axisRect()->outerRect().width() / (range.upper >= 1e4 ? 88.0 : 68.0)
                               : axis_->axisRect()->outerRect().height() / 60.0;
    const double wanted = range.size() / std::clamp(room, across ? 2.0 : 3.0, 9.0);
    const double power = std::pow(10, std::floor(std::log10(wanted)));
    const double step =
        power * (wanted < 1.15 * power ? 1 : (wanted < 2.8 * power ? 2 : (wanted < 7 * power ? 5 : 10)));
    return whole_ ? std::max(1.0, step) : step;
  }

  QString getTickLabel(double tick, const QLocale& /*locale*/, QChar /*format*/, int /*precision*/) override {
    return std::abs(tick) >= 1e7
               ? QString::number(tick, 'g', 6)
               : qt(rounded_text(std::abs(tick) < 1e-9 * axis_->range().size() ? 0 : tick, 9));
  }

 private:
  const QCPAxis* axis_;
  bool whole_;
};

/// Names every category or, where there is no room for that, an even choice of them.
class CategoryTicker : public QCPAxisTicker {
 public:
  static constexpr int widest_name = 150;

  CategoryTicker(const QCPAxis* axis, std::vector<std::string> names)
      : axis_(axis), names_(std::move(names)) {}

 protected:
  double getTickStep(const QCPRange& range) override {
    return std::ceil(range.size() * 11 / std::max(40, axis_->axisRect()->outerRect().height() - 45));
  }

  QString getTickLabel(double tick, const QLocale& /*locale*/, QChar /*format*/, int /*precision*/) override {
    if (tick < -0.5 || tick > static_cast<double>(names_.size()) - 0.5) return {};
    return QFontMetrics(axis_->tickLabelFont())
        .elidedText(qt(names_[static_cast<std::size_t>(std::lround(tick))]), Qt::ElideMiddle, widest_name);
  }

 private:
  const QCPAxis* axis_;
  std::vector<std::string> names_;
};

}  // namespace rookery::ui
