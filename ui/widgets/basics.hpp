#pragma once

#include <QBoxLayout>
#include <QLabel>
#include <QPushButton>
#include <functional>

#include "document/qt_text.hpp"
#include "widgets/theme.hpp"

namespace rookery::ui {

/// How resources/style.qss dresses a label or a button.
enum class Look { ordinary, title, hero, heading, hint, empty, formula, banner, primary, quiet, card };

void set_look(QWidget* widget, Look look);
/// Sets a property that the style sheet selects on.
void restyle(QWidget* widget, const char* property, const QVariant& value);

/// Gives a control its name for screen readers and tests, and its help as a tool tip and for What's This.
void describe(QWidget* widget, const QString& name, std::string_view help);

/// Always plain text, so that a name such as "<b>" shows as it is.
QLabel* make_label(const QString& text, Look look = Look::ordinary);
QPushButton* make_button(const QString& text, std::string_view help, const std::function<void()>& on_click,
                         Look look = Look::ordinary);

/// A null widget is a stretch.
QHBoxLayout* row_of(std::initializer_list<QWidget*> widgets);
/// Widgets one above another, each with its share of the spare height.
QWidget* column_of(std::initializer_list<std::pair<QWidget*, int>> widgets);
/// Scrolls up and down only.
QWidget* scrolling(QWidget* content, int width);

/// Plain text that keeps the height of all its lines, which nested layouts do not always give it.
class WrappedLabel : public QLabel {
 public:
  WrappedLabel();
  void show_text(const QString& text);

 protected:
  void resizeEvent(QResizeEvent* event) override;
  void showEvent(QShowEvent* /*event*/) override { claim_height(); }

 private:
  void claim_height();
};

/// A sentence on a tinted strip, hidden while it has none.
class Banner : public QLabel {
 public:
  explicit Banner(const QString& name);
  void say(std::string_view sentence, Tone tone = Tone::plain);
};

}  // namespace rookery::ui
