#include <QApplication>
#include <QDir>
#include <QMenuBar>
#include <QMessageBox>
#include <QWhatsThis>

#include "document/edits.hpp"
#include "document/examples.hpp"
#include "document/recent_files.hpp"
#include "pages/workbook_export.hpp"
#include "window/application.hpp"
#include "window/main_window.hpp"
#include "window/manual.hpp"

namespace rookery::ui {

void MainWindow::add_file_menu() {
  QMenu& file = *menuBar()->addMenu("&File");
  file.addAction("&New blank sheet", QKeySequence::New, this,
                 [this] { files_.open_example({blank_sheet()}); });
  file.addAction("&Open…", QKeySequence::Open, this, [this] { files_.browse(); });
  QMenu* recent = file.addMenu("Open &recent");
  connect(&file, &QMenu::aboutToShow, this, [this, recent] {
    recent->clear();
    for (const QString& name : recent_files())
      recent->addAction(QDir::toNativeSeparators(name).replace('&', "&&"), this,
                        [this, name] { files_.open(as_path(name)); });
    recent->setEnabled(!recent->isEmpty());
  });
  const auto add_gallery = [&](const QString& title, const std::vector<Example>& all) {
    QMenu& gallery = *file.addMenu(title);
    for (const Example& example : all)
      gallery.addAction(qt(example.title), this,
                        [this, example] { files_.open_example(load_example(example)); });
  };
  add_gallery("Open an e&xample", examples());
  add_gallery("Open a &teaching lab", teaching_labs());
  file.addAction("&Paste as a new table…", QKeySequence("Ctrl+Shift+V"), this, [this] { files_.paste(); });
  project_actions_.push_back(file.addAction("Replace the &data…", this, [this] { files_.replace_data(); }));
  file.addSeparator();
  project_actions_.push_back(file.addAction("&Save", QKeySequence::Save, this, [this] { files_.save(); }));
  project_actions_.push_back(
      file.addAction("Save &as…", QKeySequence("Ctrl+Shift+S"), this, [this] { files_.save_as(); }));
  project_actions_.push_back(file.addAction("&Export all tables…", QKeySequence("Ctrl+E"), this,
                                            [this] { files_.export_tables(); }));
  project_actions_.push_back(file.addAction("Export as a &workbook…", QKeySequence("Ctrl+Shift+E"), this,
                                            [this] { export_workbook(this, document_); }));
  file.addSeparator();
  file.addAction("&Quit", QKeySequence("Ctrl+Q"), this, &QWidget::close);
}

void MainWindow::add_other_menus() {
  QMenu& edit = *menuBar()->addMenu("&Edit");
  QAction* undo = document_.undo_stack().createUndoAction(this, "&Undo:");
  QAction* redo = document_.undo_stack().createRedoAction(this, "&Redo:");
  undo->setShortcuts(QKeySequence::Undo);
  redo->setShortcuts({QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")});
  edit.addActions({undo, redo});

  QMenu& view = *menuBar()->addMenu("&View");
  for (int row = 0; row < sidebar_->count(); ++row) {
    const bool is_lab = row == static_cast<int>(Step::lab);
    QAction* action = view.addAction(sidebar_->item(row)->text(),
                                     QKeySequence(is_lab ? "Ctrl+L" : QString("Ctrl+%1").arg(row)), this,
                                     [this, row] { go_to(static_cast<Step>(row)); });
    if (row > 0 && !is_lab) project_actions_.push_back(action);
  }
  view.addSeparator();
  view.addAction("Pro&blems", QKeySequence("Ctrl+Shift+M"), this, [this] { problems_->toggle(); });
  QAction* dark = view.addAction("&Dark theme", QKeySequence("Ctrl+Shift+D"), this, [this](bool on) {
    choose_theme(on ? Theme::dark : Theme::light);
    document_.set_focus(document_.focus());  // so that every page draws itself again
  });
  dark->setCheckable(true);
  dark->setChecked(current_theme() == Theme::dark);

  QMenu& run = *menuBar()->addMenu("&Run");
  const auto on_model = [this](void (Fitter::*act)(std::size_t)) {
    return [this, act] {
      if (document_.focused_model() != nullptr) (fitter_.*act)(document_.focus().model);
    };
  };
  project_actions_.push_back(
      run.addAction("Fit &all", QKeySequence("F5"), this, [this] { fit_everything(document_, fitter_); }));
  project_actions_.push_back(
      run.addAction("&Fit this model", QKeySequence("Ctrl+R"), this, on_model(&Fitter::fit)));
  project_actions_.push_back(run.addAction("Run &longer", this, on_model(&Fitter::run_longer)));
  project_actions_.push_back(run.addAction("Fit &each series…", QKeySequence("Ctrl+B"), this,
                                           [this] { files_.fit_each_series(document_.project()); }));
  QAction* stop = run.addAction("&Stop", QKeySequence("Esc"), this, [this] { fitter_.stop(); });
  stop->setEnabled(false);
  connect(&fitter_, &Fitter::progressed, stop, [this, stop] { stop->setEnabled(fitter_.busy()); });

  QMenu& help = *menuBar()->addMenu("&Help");
  const auto open_manual = [this](const char* page) {
    return [this, page] {
      auto* manual = new Manual(this, [this](const QString& name) {
        files_.open_example(load_example({name.toStdString(), {}, {}}));
        raise();
      });
      manual->go_to(page);
      manual->show();
    };
  };
  help.addAction("&Manual", QKeySequence("F1"), this, open_manual("README.md"));
  help.addAction("Ten-minute &tutorial", this, open_manual("tutorial.md"));
  help.addAction("Reading the a&dvice", this, open_manual("managers.md"));
  help.addSeparator();
  help.addAction("&What is this control?", QKeySequence::WhatsThis, this, QWhatsThis::enterWhatsThisMode);
  help.addAction("&About Rookery", this, [this] {
    QMessageBox::about(this, "About Rookery",
                       "Rookery " + QApplication::applicationVersion() +
                           "\n\nBayesian population modelling, after E. J. Ward's BEAST (2006).\n\nFree "
                           "software under the GNU General "
                           "Public License, version 3 or later. It comes with no warranty.");
  });
}

}  // namespace rookery::ui
