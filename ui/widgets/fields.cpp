#include "widgets/fields.hpp"

#include <QKeyEvent>
#include <QRegularExpression>
#include <unordered_set>
#include <utility>

#include "base/text.hpp"
#include "table/numbers.hpp"
#include "widgets/basics.hpp"

namespace rookery::ui {
namespace {

QStringList list_entries(const QString& text) {
  static const QRegularExpression gaps(R"(,?[;\s]+|,$)");
  return text.split(gaps, Qt::SkipEmptyParts);
}

/// As "-" and "1e" are on the way to a number, which is too soon to complain.
bool is_unfinished(const QString& text) {
  static const QRegularExpression start(R"((^|[;\s])[-+−]?[.,]?$|\d[eE][-+]?$)");
  return start.match(text).hasMatch();
}

}  // namespace

std::optional<double> typed_number(const QString& text) {
  const std::string typed = text.trimmed().remove('%').toStdString();
  const std::optional<std::string> by_point = plain_number(typed, DecimalMark::point);
  const std::optional<std::string> by_comma = plain_number(typed, DecimalMark::comma);
  if (by_point && by_comma && text.contains(',')) return std::nullopt;
  return parse_number(by_point.value_or(by_comma.value_or("")));
}

std::optional<std::vector<double>> typed_numbers(const QString& text) {
  std::vector<double> numbers;
  for (const QString& part : list_entries(text)) {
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

QString number_refusal(const QString& text) {
  if (typed_number(text)) return {};
  const std::string typed = text.trimmed().toStdString();
  if (typed.empty()) return "A number is needed here.";
  const std::string digits = text.trimmed().remove('%').toStdString();
  const std::optional<double> grouped = parse_number(plain_number(digits, DecimalMark::point).value_or(""));
  const std::optional<double> decimal = parse_number(plain_number(digits, DecimalMark::comma).value_or(""));
  if (!grouped || !decimal) return qt(in_quotes(typed) + " is not a number.");
  return qt(in_quotes(typed) + " could mean " + exact_text(*grouped) + " or " + exact_text(*decimal) +
            ". Type one of those.");
}

QString numbers_refusal(const QString& text) {
  for (const QString& part : list_entries(text)) {
    if (part.contains(','))
      return qt(
          in_quotes(part.toStdString()) +
          " could be one number or several. Put a space between numbers, and write each as in 1500 or 1.5.");
    if (!typed_number(part)) return number_refusal(part);
  }
  return {};
}

TextField::TextField(Accept accept) : accept_(std::move(accept)) {
  setMinimumWidth(44);
  connect(this, &QLineEdit::textEdited, this, &TextField::take);
  connect(this, &QLineEdit::editingFinished, this, [this] {
    if (!std::exchange(typed_, false)) return;
    if (!refusal_.isEmpty()) {
      explain_refusal();
    } else if (!value_.isNull()) {
      show_value(value_);
    }
  });
}

void TextField::take(const QString& text) {
  if (!std::exchange(typed_, true)) {
    before_typing_ = value_;
    changed_ = false;
  }
  refusal_ = accept_(text);
  if (refusal_.isEmpty()) {
    changed_ = true;
    clear_refusal();
    return;
  }
  restyle(this, "faulty", true);
  if (!is_unfinished(text)) {
    explain_refusal();
  } else if (reason_ != nullptr) {
    reason_->hide();
  }
}

void TextField::explain_refusal() {
  // What was accepted on the way, such as the 1,50 of 1,500, is not what was meant.
  if (std::exchange(changed_, false) && !value_.isNull() && accept_(before_typing_).isEmpty())
    value_ = before_typing_;
  if (reason_ == nullptr || refusal_.isEmpty()) return;
  const QString model_weight = value_.isEmpty() ? placeholderText() : value_;
  reason_->setText(value_.isNull() || model_weight.isEmpty()
                       ? refusal_
                       : refusal_ + " Still in use: " + model_weight + ".");
  reason_->show();
}

void TextField::clear_refusal() {
  refusal_.clear();
  restyle(this, "faulty", false);
  if (reason_ != nullptr) reason_->hide();
}

QLabel* TextField::make_reason_label() {
  reason_ = new Banner("refusal");
  restyle(reason_, "tone", static_cast<int>(Tone::bad));
  return reason_;
}

void TextField::drop_refused() {
  if (refusal_.isEmpty()) return;
  clear_refusal();
  typed_ = false;
  setText(value_);
}

void TextField::show_value(const QString& text) {
  const QString typed = this->text();
  const bool means_the_same = typed.trimmed() == text ||
                              (typed_numbers(typed) && typed_numbers(typed) == typed_numbers(text)) ||
                              (typed_number(typed) && typed_number(typed) == typed_number(text));
  const bool refused = !refusal_.isEmpty();
  const bool leave = ((typed_ || refused) && text == value_) || (typed_ && means_the_same) ||
                     (refused && text == before_typing_);
  value_ = text.isNull() ? QString("") : text;
  if (leave) return;
  typed_ = false;
  clear_refusal();
  if (typed == text) return;
  setText(text);
  if (!hasFocus()) setCursorPosition(0);
}

bool TextField::event(QEvent* event) {
  const auto* key = dynamic_cast<QKeyEvent*>(event);
  if (key == nullptr) return QLineEdit::event(event);
  if (key->key() == Qt::Key_Escape && !refusal_.isEmpty()) {
    if (event->type() == QEvent::KeyPress) {
      explain_refusal();
      drop_refused();
    }
    event->accept();
    return true;
  }
  return !key->matches(QKeySequence::Undo) && !key->matches(QKeySequence::Redo) && QLineEdit::event(event);
}

void drop_refused_entries(const QWidget& part_of_window) {
  for (QLineEdit* line : part_of_window.window()->findChildren<QLineEdit*>()) {
    if (auto* field = dynamic_cast<TextField*>(line)) field->drop_refused();
  }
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
