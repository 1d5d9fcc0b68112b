#pragma once

#include <QFont>

#include "plots/figure.hpp"
#include "widgets/theme.hpp"

class QCPAbstractPlottable;
class QCPAxisRect;
class QWidget;

namespace rookery::ui {

QFont font_of(const QWidget* widget, int pixels, QFont::Weight weight = QFont::Normal);

/// Fills one axis rectangle with a figure. Returns what stands for each layer in a legend.
std::vector<QCPAbstractPlottable*> paint_panel(QCPAxisRect& rect, const Figure& figure,
                                               const Colours& colours);

}  // namespace rookery::ui
