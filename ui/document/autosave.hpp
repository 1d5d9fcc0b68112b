#pragma once

#include <QLockFile>
#include <QTimer>

#include "document/document.hpp"

namespace rookery::ui {

/// Keeps a copy of unsaved work in the user's data folder, and removes it when the window closes in good
/// order. A copy whose lock no running window holds was therefore left by a crash.
class Autosave : public QObject {
 public:
  explicit Autosave(Document& document);
  Autosave(const Autosave&) = delete;
  Autosave& operator=(const Autosave&) = delete;
  ~Autosave() override;

  void set_delay(int milliseconds) { timer_.setInterval(milliseconds); }
  [[nodiscard]] const Path& file() const { return file_; }

  /// Makes a recovered copy this window's own, so that there is no moment without one.
  void take_over(const Path& copy);

  /// Newest first.
  [[nodiscard]] static std::vector<Path> abandoned();
  static void discard(const Path& copy);

 private:
  void follow();
  void write();
  void remove();

  Document& document_;
  Path file_;
  QLockFile lock_;
  QTimer timer_;
  Background writer_;
};

}  // namespace rookery::ui
