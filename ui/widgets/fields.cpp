#include "widgets/fields.hpp"

#include <QKeyEvent>
#include <QRegularExpression>
#include <unordered_set>
#include <utility>

#include "base/text.hpp"
#include "table/numbers.hpp"
#include "widgets/basics.hpp"

namespace rookery::ui {

std::optional<double> typed_number(const QString& text) {
  const std::string typed = text.trimmed().remove('%').toStdString();
  const std::optional<std::string> by_point = plain_number(typed, DecimalMark::point);
  const std::optional<std::string> by_comma = plain_number(typed, DecimalMark::comma);
  if (by_point && by_comma && text.contains(',')) return std::nullopt;
  return parse_number(by_point.value_or(by_comma.value_or("")));
}

std::optional<std::vector<double>> typed_numbers(const QString& text) {
  static const QRegularExpression gaps(R"(,?[;\s]+|,$)");
  std::vector<double> numbers;
  for (const QString& part : text.split(gaps, Qt::SkipEmptyParts)) {
    // "50,100" could be one number or two.
    const std::optional<double> number = part.contains(',') ? std::nullopt : typed_number(part);
    if (!number) return std::nullopt;
    numbers.push_back(*number);
  }
  return numbers;
}

QString numbers_as_text(const std::vector<double>& numbers) {
  QStringList parts;
  for (const double number : numbers) parts << qt(exact_text(number));
  return parts.join(", ");
}

TextField::TextField(const std::function<bool(const QString&)>& accept) {
  setMinimumWidth(44);
  connect(this, &QLineEdit::textEdited, this, [this, accept](const QString& text) {
    if (!std::exchange(typed_, true)) before_typing_ = value_;
    refused_ = !accept(text);
    restyle(this, "faulty", refused_);
  });
  connect(this, &QLineEdit::editingFinished, this, [this, accept] {
    if (!std::exchange(typed_, false) || value_.isNull()) return;
    // What was accepted on the way, such as the 1,50 of 1,500, is not what was meant.
    if (refused_ && accept(before_typing_)) value_ = before_typing_;
    show_value(value_);
  });
}

void TextField::show_value(const QString& text) {
  const QString typed = this->text();
  const bool means_the_same = typed.trimmed() == text ||
                              (typed_numbers(typed) && typed_numbers(typed) == typed_numbers(text)) ||
                              (typed_number(typed) && typed_number(typed) == typed_number(text));
  const bool leave = typed_ && (text == value_ || means_the_same);
  value_ = text.isNull() ? QString("") : text;
  if (leave) return;
  typed_ = false;
  restyle(this, "faulty", false);
  if (typed == text) return;
  setText(text);
  if (!hasFocus()) setCursorPosition(0);
}

bool TextField::event(QEvent* event) {
  const auto* key = dynamic_cast<QKeyEvent*>(event);
  const bool undoes =
      key != nullptr && (key->matches(QKeySequence::Undo) || key->matches(QKeySequence::Redo));
  return !undoes && QLineEdit::event(event);
}

Options options_from(const std::vector<std::string>& names) {
  Options options;
  for (const std::string& name : names) options.push_back({name, name});
  return options;
}

Options with_blank(std::string label, Options options) {
  options.insert(options.begin(), {"", std::move(label)});
  return options;
}

ChoiceField::ChoiceField(const std::function<void(const std::string&)>& choose) {
  setSizeAdjustPolicy(AdjustToMinimumContentsLengthWithIcon);
  setMinimumContentsLength(6);
  setMaxVisibleItems(20);
  setFocusPolicy(Qt::StrongFocus);
  connect(this, &QComboBox::currentIndexChanged, this, [this, choose](int index) {
    if (index >= 0) choose(std::string(options_[static_cast<std::size_t>(index)].key));
  });
}

void ChoiceField::show_value(Options options, const std::string& key) {
  const QSignalBlocker quiet(this);
  if (std::ranges::count(options, key, &Option::key) == 0) options.push_back({key, key});
  if (options != options_) {
    options_ = std::move(options);
    clear();
    for (const Option& option : options_) {
      addItem(qt(option.label));
      setItemData(count() - 1, as_tip(option.help), Qt::ToolTipRole);
    }
    view()->setMinimumWidth(std::min(500, view()->sizeHintForColumn(0) + 30));
  }
  setCurrentIndex(static_cast<int>(std::ranges::find(options_, key, &Option::key) - options_.begin()));
}

void ChoiceField::wheelEvent(QWheelEvent* event) { event->ignore(); }

TickList::TickList(const std::function<void(const std::vector<std::string>&)>& choose) {
  setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  setUniformItemSizes(true);
  connect(this, &QListWidget::itemChanged, this, [this, choose] {
    std::vector<std::string> ticked;
    for (int row = 0; row < count(); ++row) {
      if (item(row)->checkState() == Qt::Checked)
        ticked.push_back(options_[static_cast<std::size_t>(row)].key);
    }
    choose(ticked);
  });
}

void TickList::show_value(Options options, const std::vector<std::string>& ticked) {
  const QSignalBlocker quiet(this);
  std::unordered_set<std::string> offered;
  for (const Option& option : options) offered.insert(option.key);
  for (const std::string& key : ticked) {
    if (!offered.contains(key)) options.push_back({key, key});
  }
  if (options != options_) {
    options_ = std::move(options);
    clear();
    for (const Option& option : options_) addItem(qt(option.label));
  }
  const std::unordered_set<std::string> chosen(ticked.begin(), ticked.end());
  for (int row = 0; row < count(); ++row)
    item(row)->setCheckState(chosen.contains(options_[static_cast<std::size_t>(row)].key) ? Qt::Checked
                                                                                          : Qt::Unchecked);
  setFixedHeight(std::clamp(count(), 1, 5) * std::max(22, sizeHintForRow(0)) + 4);
}

}  // namespace rookery::ui
