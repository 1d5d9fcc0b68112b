#pragma once

#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <functional>
#include <optional>

#include "base/names.hpp"

namespace rookery::ui {

/// A number as people type it: with a point, or with a comma that cannot be a thousands mark.
std::optional<double> typed_number(const QString& text);
/// Separated by semicolons or spaces, or by a comma and a space.
std::optional<std::vector<double>> typed_numbers(const QString& text);
QString numbers_as_text(const std::vector<double>& numbers);

/// Why `typed_number` refuses the text; empty if it does not.
QString number_refusal(const QString& text);
/// The same for `typed_numbers`.
QString numbers_refusal(const QString& text);

/// Takes effect as it is typed in, and leaves undo to the document. Text that is refused stays in the box,
/// with the reason, while the value from before the typing stands.
class TextField : public QLineEdit {
 public:
  /// Takes the text and returns nothing, or else returns why it cannot.
  using Accept = std::function<QString(const QString&)>;

  explicit TextField(Accept accept);

  /// Shows the value, without disturbing what is being typed for it.
  void show_value(const QString& text);
  /// A label for the caller to lay out near the field. It shows only while there is a refusal to explain.
  [[nodiscard]] QLabel* make_reason_label();
  /// Shows the value again, or nothing if there is none, in place of text that was refused.
  void drop_refused();

 protected:
  bool event(QEvent* event) override;

 private:
  void take(const QString& text);
  void explain_refusal();
  void clear_refusal();

  Accept accept_;
  QLabel* reason_ = nullptr;
  /// Null for a field that is bound to nothing.
  QString value_;
  QString before_typing_;
  QString refusal_;
  bool typed_ = false;
  /// Some of what was typed has been accepted.
  bool changed_ = false;
};

/// For when the fields of that window are about to show something else, such as another model's values.
void drop_refused_entries(const QWidget& part_of_window);

struct Option {
  std::string key;
  std::string label;
  std::string help{};

  bool operator==(const Option&) const = default;
};

using Options = std::vector<Option>;

Options options_from(const std::vector<std::string>& names);

/// From a catalogue, or from an enum's names.
template <class Catalogue>
Options options_in(const Catalogue& catalogue) {
  Options options;
  for (const auto& entry : catalogue) {
    options.push_back({std::string(entry.name), std::string(entry.label)});
    if constexpr (requires { entry.help; }) options.back().help = entry.help;
  }
  return options;
}

/// With a first option whose key is empty.
Options with_blank(std::string label, Options options);

class ChoiceField : public QComboBox {
 public:
  explicit ChoiceField(const std::function<void(const std::string&)>& choose);
  /// A key that is not among the options is added, so that a faulty project shows as it is.
  void show_value(Options options, const std::string& key);

 protected:
  /// Scrolling a form past a choice must not change it.
  void wheelEvent(QWheelEvent* event) override;

 private:
  Options options_;
};

/// Any number out of a list.
class TickList : public QListWidget {
 public:
  explicit TickList(const std::function<void(const std::vector<std::string>&)>& choose);
  void show_value(Options options, const std::vector<std::string>& ticked);

 private:
  Options options_;
};

}  // namespace rookery::ui
