#pragma once

#include <QAbstractButton>
#include <QTest>

#include "support/fixtures.hpp"
#include "window/main_window.hpp"

namespace rookery::testing {

/// Sets the application up with its settings and recovery copies in `folder`, away from the user's own.
void set_up_isolated(const Path& folder);

/// Works a real window as a user would: by what is visible, under the names that a screen reader gives.
class Driver {
 public:
  Driver();

  [[nodiscard]] ui::MainWindow& window() { return window_; }
  [[nodiscard]] ui::Document& document() { return window_.document(); }
  /// The dialog in front, or else the window.
  [[nodiscard]] QWidget& front();

  /// Throws if nothing visible of that type has that name.
  template <class Widget = QWidget>
  Widget& find(const QString& name) {
    QCoreApplication::processEvents();
    for (QWidget* widget : front().findChildren<QWidget*>()) {
      auto* typed = dynamic_cast<Widget*>(widget);
      if (typed != nullptr && widget->isVisible() && is_named(*widget, name)) return *typed;
    }
    throw std::runtime_error("nothing visible is named " + name.toStdString());
  }

  void click(const QString& button);
  void click_row(QListWidget& list, int row);
  void go_to(ui::Step step);
  void show_tab(const QString& title);
  void type(const QString& field, const QString& text);
  void choose(const QString& field, const QString& option);
  void press(const QKeySequence& keys);
  /// Answers the file dialog in front.
  void pick_file(const Path& path);
  void open_example(const QString& title);
  [[nodiscard]] QString text_of(const QString& label);

  /// Throws after two minutes, which only a hang takes.
  static void wait_until(const std::function<bool()>& condition);
  void wait_for_results();

  /// Shows every tab of every page in turn, and calls `visit` with a name for each.
  void tour(const std::function<void(const QString&)>& visit);

  [[nodiscard]] int clicks() const { return clicks_; }

 private:
  static bool is_named(const QWidget& widget, const QString& name);
  static void settle();

  ui::MainWindow window_;
  int clicks_ = 0;
};

}  // namespace rookery::testing
