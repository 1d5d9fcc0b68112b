#include "window/application.hpp"

#include <QApplication>
#include <QFont>
#include <QIcon>
#include <QPalette>
#include <QSettings>

#include "base/release.hpp"
#include "document/qt_text.hpp"

namespace rookery::ui {

bool has_display() {
#if defined(Q_OS_WIN) || defined(Q_OS_MACOS)
  return true;
#else
  return !qEnvironmentVariableIsEmpty("DISPLAY") || !qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY") ||
         !qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM");
#endif
}

void set_up_application() {
  QApplication::setOrganizationName("Rookery");
  QApplication::setApplicationName("Rookery");
  QApplication::setApplicationVersion(qt(release));
  QApplication::setDesktopFileName("rookery");
  QApplication::setWindowIcon(QIcon(":/rookery.svg"));
  const bool desktop_is_dark = QApplication::palette().color(QPalette::Window).lightness() < 128;
  QApplication::setStyle("Fusion");
  QFont font = QApplication::font();
  font.setFamilies({"Inter", font.family()});
  font.setPixelSize(13);
  // Shaping took half of the time in which a page opens. Scripts that need it still get it.
  font.setStyleStrategy(QFont::PreferNoShaping);
  QApplication::setFont(font);
  apply_theme(QSettings().value("dark", desktop_is_dark).toBool() ? Theme::dark : Theme::light);
}

void choose_theme(Theme theme) {
  QSettings().setValue("dark", theme == Theme::dark);
  apply_theme(theme);
}

}  // namespace rookery::ui
