#include "pages/report_page.hpp"

#include <QScrollBar>

#include "base/text.hpp"
#include "pages/workbook_export.hpp"
#include "report/report_file.hpp"
#include "widgets/dialogs.hpp"

namespace rookery::ui {

ReportPage::ReportPage(Document& document, Fitter& fitter, const std::function<void()>& export_tables)
    : Page("Report", document, fitter),
      preview_(new QTextBrowser),
      buttons_{
          make_button("Export all tables…",
                      "Write every result as CSV into a folder, as the fit command does.", export_tables),
          make_button("Export as a workbook…", "Save every table in one xlsx file, for Excel or LibreOffice.",
                      [this] { export_workbook(this, this->document()); }),
          make_button("Save as HTML…", "One file that opens in any browser.", [this] { save("html"); }),
          make_button(
              "Save as PDF…", "For printing and signing.", [this] { save("pdf"); }, Look::primary)} {
  for (QPushButton* button : buttons_) add_to_header(button);
  describe(preview_, "Report preview", "The report as it will be saved.");
  preview_->setToolTip({});
  preview_->setStyleSheet("QTextBrowser { background: white; color: black; }");
  preview_->setFixedWidth(report_width + 90);
  // Qt makes a table of full width a few pixels too wide, which would bring a scroll bar for nothing.
  preview_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  auto* centred = new QWidget;
  centred->setLayout(row_of({nullptr, preview_, nullptr}));
  set_content(centred);
  connect(&drawing_, &QTimer::timeout, this, &ReportPage::draw_next_plot);
}

void ReportPage::save(const QString& extension) {
  ask_to_save(this, "Save the report", qt(safe_file_name(report_.title)) + "." + extension,
              [report = report_](const Path& path) { write_report(path, report); });
}

void ReportPage::refresh() {
  drawing_.stop();
  const std::optional<Account> account =
      lacks_results() || fitter().is_fitting() ? std::nullopt : document().account();
  for (QPushButton* button : buttons_) button->setEnabled(account.has_value());
  if (document().focused_assessment() == nullptr) return;
  // A document that may be signed must not mix today's settings with yesterday's results.
  if (!account) {
    const bool working = fitter().is_fitting() || document().is_analysing();
    show_empty(
        working
            ? "The report appears here when the work is done."
            : "The results are out of date. Mend any problems and fit again, and the report appears here.",
        working ? "" : "Fit the models", [this] { fitter().fit_all(); });
    return;
  }
  show_content();
  report_ = compose_report(account->project, document().results(), account->problems);
  pictures_.clear();
  drawing_.start();
}

void ReportPage::draw_next_plot() {
  const std::vector<const PlotBlock*> plots = plots_in(report_);
  if (pictures_.size() < plots.size()) {
    pictures_.push_back(picture_of(*plots[pictures_.size()], devicePixelRatioF()));
    return;
  }
  drawing_.stop();
  const int scrolled = preview_->verticalScrollBar()->value();
  fill_document(*preview_->document(), report_, pictures_);
  preview_->document()->setDocumentMargin(32);
  preview_->verticalScrollBar()->setValue(scrolled);
}

}  // namespace rookery::ui
