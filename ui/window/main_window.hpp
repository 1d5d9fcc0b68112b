#pragma once

#include <QMainWindow>

#include "pages/page.hpp"
#include "window/file_actions.hpp"
#include "window/problems_panel.hpp"

namespace rookery::ui {

/// In the order of the work, which is that of the sidebar.
enum class Step { start, data, models, fit, check, compare, status, project, decide, report, lab };

class MainWindow : public QMainWindow {
 public:
  MainWindow();
  MainWindow(const MainWindow&) = delete;
  MainWindow& operator=(const MainWindow&) = delete;
  ~MainWindow() override;

  void open(const Path& path) { files_.open(path); }
  void go_to(Step step);
  [[nodiscard]] Step step() const { return static_cast<Step>(sidebar_->currentRow()); }
  /// Made when it is first wanted, so that the window appears quickly.
  [[nodiscard]] Page& page(Step step);

  [[nodiscard]] Document& document() { return document_; }
  [[nodiscard]] Fitter& fitter() { return fitter_; }
  [[nodiscard]] Autosave& autosave() { return autosave_; }

 protected:
  void closeEvent(QCloseEvent* event) override;
  void dragEnterEvent(QDragEnterEvent* event) override;
  void dropEvent(QDropEvent* event) override;

 private:
  [[nodiscard]] Page* make_page(Step step);
  void add_file_menu();
  void add_other_menus();
  void add_status_bar();
  void follow(Change change);
  void jump_to(const Problem& problem);

  Document document_;
  Fitter fitter_;
  Autosave autosave_;
  FileActions files_;
  QListWidget* sidebar_;
  QStackedWidget* stack_;
  ProblemsPanel* problems_;
  std::map<Step, Page*> pages_;
  /// Those that need an open project.
  std::vector<QAction*> project_actions_;
  bool closing_ = false;
};

}  // namespace rookery::ui
