#pragma once

#include <QImage>
#include <QTextDocument>

#include "base/files.hpp"
#include "report/report.hpp"

namespace rookery::ui {

QImage picture_of(const PlotBlock& block, double scale);

/// `pictures` holds one for each of the report's plots.
void fill_document(QTextDocument& document, const Report& report, const std::vector<QImage>& pictures);

/// One self-contained file: PDF if the name ends so, and otherwise HTML. Throws InputError.
void write_report(const Path& path, const Report& report);

}  // namespace rookery::ui
