#pragma once

#include <QTextBrowser>

#include "pages/page.hpp"
#include "report/report.hpp"

namespace rookery::ui {

class ReportPage : public Page {
 public:
  /// `export_tables` writes every result as CSV.
  ReportPage(Document& document, Fitter& fitter, const std::function<void()>& export_tables);

 protected:
  void refresh() override;

 private:
  void save(const QString& extension);
  /// One at a time, so that the window answers between them.
  void draw_next_plot();

  QTextBrowser* preview_;
  std::vector<QPushButton*> buttons_;
  Report report_;
  std::vector<QImage> pictures_;
  QTimer drawing_;
};

}  // namespace rookery::ui
