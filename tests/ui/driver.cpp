#include "ui/driver.hpp"

#include <QApplication>
#include <QDialog>
#include <QFileDialog>
#include <QSettings>
#include <QTabBar>

#include "window/application.hpp"

namespace rookery::testing {

void set_up_isolated(const Path& folder) {
  qputenv("XDG_DATA_HOME", to_utf8(folder).c_str());
  QSettings::setDefaultFormat(QSettings::IniFormat);
  QSettings::setPath(QSettings::IniFormat, QSettings::UserScope, ui::qt_path(folder));
  QApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
  ui::set_up_application();
}

Driver::Driver() {
  window_.show();
  if (!QTest::qWaitForWindowExposed(&window_)) throw std::runtime_error("the window did not appear");
}

bool Driver::is_named(const QWidget& widget, const QString& name) {
  const auto* button = qobject_cast<const QAbstractButton*>(&widget);
  return widget.accessibleName().trimmed() == name || widget.objectName() == name ||
         (button != nullptr && button->text().remove('&') == name);
}

void Driver::settle() { QTest::qWait(5); }

QWidget& Driver::front() {
  return QApplication::activeModalWidget() != nullptr ? *QApplication::activeModalWidget() : window_;
}

void Driver::click(const QString& button) {
  auto& found = find<QAbstractButton>(button);
  if (!found.isEnabled()) throw std::runtime_error(button.toStdString() + " is disabled");
  QTest::mouseClick(&found, Qt::LeftButton, {}, {8, found.height() / 2});
  ++clicks_;
  settle();
}

void Driver::click_row(QListWidget& list, int row) {
  QTest::mouseClick(list.viewport(), Qt::LeftButton, {},
                    list.visualItemRect(list.item(row)).topLeft() + QPoint(10, 10));
  ++clicks_;
  settle();
}

void Driver::go_to(ui::Step step) { click_row(find<QListWidget>("Steps"), static_cast<int>(step)); }

void Driver::show_tab(const QString& title) {
  QList<QTabBar*> bars =
      (&front() == &window_ ? window_.page(window_.step()) : front()).findChildren<QTabBar*>();
  for (const QDialog* dialog : window_.findChildren<QDialog*>()) {
    if (dialog->isVisible()) bars += dialog->findChildren<QTabBar*>();
  }
  for (QTabBar* bar : bars) {
    for (int tab = 0; tab < bar->count(); ++tab) {
      if (bar->tabText(tab) == title && bar->isTabVisible(tab)) bar->setCurrentIndex(tab);
    }
  }
  settle();
}

void Driver::type(const QString& field, const QString& text) {
  auto& line = find<QLineEdit>(field);
  line.setFocus();
  line.selectAll();
  if (text.isEmpty()) QTest::keyClick(&line, Qt::Key_Backspace);
  for (const QChar letter : text) {
    QTest::keyClicks(&line, letter);
    settle();
  }
  settle();
}

void Driver::choose(const QString& field, const QString& option) {
  auto& box = find<QComboBox>(field);
  if (box.findText(option) < 0)
    throw std::runtime_error(field.toStdString() + " does not offer " + option.toStdString());
  box.setCurrentIndex(box.findText(option));
  settle();
}

void Driver::press(const QKeySequence& keys) {
  window_.activateWindow();
  wait_until([this] { return window_.isActiveWindow(); });
  QTest::keySequence(QApplication::focusWidget() != nullptr ? QApplication::focusWidget() : &window_, keys);
  settle();
}

void Driver::pick_file(const Path& path) {
  auto& name = find<QLineEdit>("fileNameEdit");
  name.setText(ui::qt_path(path));
  QTest::keyClick(&name, Qt::Key_Return);
  clicks_ += 2;  // one on the file, and one on Open
  QTest::qWait(30);
}

void Driver::open_example(const QString& title) {
  go_to(ui::Step::start);
  click(title);
}

QString Driver::text_of(const QString& label) { return find<QLabel>(label).text(); }

void Driver::wait_until(const std::function<bool()>& condition) {
  if (!QTest::qWaitFor(condition, 120'000)) throw std::runtime_error("it never happened");
}

void Driver::wait_for_results() {
  wait_until([this] { return !window_.fitter().busy() && !document().is_analysing(); });
  settle();
}

void Driver::tour(const std::function<void(const QString&)>& visit) {
  for (int number = 0; number <= static_cast<int>(ui::Step::lab); ++number) {
    const auto step = static_cast<ui::Step>(number);
    go_to(step);
    const QString name = find<QListWidget>("Steps").item(number)->text();
    const auto* tabs = window_.page(step).findChild<QTabWidget*>();
    if (tabs == nullptr || !tabs->isVisible()) {
      visit(name);
      continue;
    }
    for (int tab = tabs->count(); tab-- > 0;) {
      if (!tabs->isTabVisible(tab)) continue;
      show_tab(tabs->tabText(tab));
      visit(name + " " + tabs->tabText(tab));
    }
  }
}

}  // namespace rookery::testing
