#pragma once

#include <QFileInfo>
#include <QSettings>

#include "document/qt_text.hpp"

namespace rookery::ui {

/// Newest first; only those that still exist.
inline QStringList recent_files() {
  QStringList files = QSettings().value("recent").toStringList();
  files.removeIf([](const QString& file) { return !QFileInfo::exists(file); });
  return files;
}

inline void remember_file(const Path& path) {
  QStringList files = recent_files();
  files.prepend(QFileInfo(qt_path(path)).absoluteFilePath());
  files.removeDuplicates();
  QSettings().setValue("recent", files.mid(0, 7));
}

}  // namespace rookery::ui
