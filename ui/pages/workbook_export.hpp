#pragma once

#include <QWidget>

#include "document/document.hpp"

namespace rookery::ui {

/// Asks for a file, and saves every table of results in it as one xlsx workbook.
void export_workbook(QWidget* parent, const Document& document);

}  // namespace rookery::ui
