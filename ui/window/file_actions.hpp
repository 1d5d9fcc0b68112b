#pragma once

#include <QWidget>

#include "document/autosave.hpp"
#include "window/import_dialog.hpp"

namespace rookery::ui {

/// Opening, importing, saving and exporting. Nothing here replaces unsaved work without asking.
class FileActions {
 public:
  FileActions(QWidget& window, Document& document, Autosave& autosave)
      : window_(window), document_(document), autosave_(autosave) {}

  void browse();
  /// A project, or a table by way of the import dialog.
  void open(const Path& path);
  void open_text(const QString& text);
  void paste();
  void open_example(const Work& work);
  void fit_each_series(Project project);
  void recover(const Path& copy);
  /// Keeps the models and settings.
  void replace_data();

  /// `then` runs only if the save succeeds.
  void save(const std::function<void()>& then = {});
  void save_as(const std::function<void()>& then = {});
  void export_tables();
  /// Runs `then` at once if nothing is unsaved, and otherwise once the user has saved or given up the
  /// changes.
  void when_safe(const std::function<void()>& then);

 private:
  void import_table(std::string file, ImportDialog::Reader reader);

  QWidget& window_;
  Document& document_;
  Autosave& autosave_;
};

}  // namespace rookery::ui
