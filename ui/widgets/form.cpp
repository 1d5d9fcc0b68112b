#include "widgets/form.hpp"

#include "base/text.hpp"

namespace rookery::ui {

Form::Form() : layout_(new QGridLayout(this)) {
  layout_->setContentsMargins({});
  layout_->setHorizontalSpacing(8);
  layout_->setVerticalSpacing(5);
  layout_->setColumnStretch(1, 1);
}

void Form::refresh() {
  for (const Row& row : rows_) {
    const bool shown = !row.condition || row.condition();
    if (shown && row.refresh) row.refresh();
    row.field->setVisible(shown);
    if (!shown) std::ranges::for_each(row.entries, &TextField::drop_refused);
    if (row.label != nullptr) row.label->setVisible(shown);
  }
}

void Form::add_wide(QWidget* widget, std::function<void()> refresh) {
  layout_->addWidget(widget, next_line(), 0, 1, 2);
  rows_.push_back({nullptr, widget, condition_, std::move(refresh)});
}

void Form::add_wide(QLayout* layout) {
  auto* holder = new QWidget;
  holder->setLayout(layout);
  add_wide(holder);
}

void Form::add_heading(const QString& text) { add_wide(make_label(text, Look::heading)); }

void Form::add_note(const std::function<std::string()>& text, Look look) {
  auto* label = new WrappedLabel;
  set_look(label, look);
  add_wide(label, [label, text] { label->show_text(qt(text())); });
  rows_.back().condition = [outer = condition_, text] { return (!outer || outer()) && !text().empty(); };
}

void Form::add_field(const FieldInfo& info, QWidget* field, std::function<void()> refresh) {
  field->setObjectName(info.key);
  describe(field, info.label, info.help);
  QLabel* label = make_label(info.label);
  label->setBuddy(field);
  label->setToolTip(field->toolTip());
  layout_->addWidget(label, next_line(), 0);
  layout_->addWidget(field, next_line(), 1);
  Row row{label, field, condition_, std::move(refresh)};
  auto* reasons = new QVBoxLayout;
  layout_->addLayout(reasons, next_line() + 1, 0, 1, 2);
  QList<QWidget*> parts = field->findChildren<QWidget*>();
  parts << field;
  for (QWidget* part : parts) {
    auto* entry = dynamic_cast<TextField*>(part);
    if (entry == nullptr) continue;
    reasons->addWidget(entry->make_reason_label());
    row.entries.push_back(entry);
  }
  rows_.push_back(std::move(row));
}

void Form::relabel(QWidget* field, const QString& label) {
  field->setAccessibleName(label);
  std::ranges::find(rows_, field, &Row::field)->label->setText(label);
}

TextField* Form::add_line(const FieldInfo& info, std::function<QString()> text,
                          const TextField::Accept& accept) {
  auto* field = new TextField(accept);
  field->setPlaceholderText(info.placeholder);
  add_field(info, field, [field, text = std::move(text)] { field->show_value(text()); });
  return field;
}

TextField* Form::add_text(const FieldInfo& info, Binding<std::string> value) {
  return add_line(
      info, [get = std::move(value.get)] { return qt(get()); },
      [set = std::move(value.set)](const QString& text) {
        set(text.trimmed().toStdString());
        return QString();
      });
}

TextField* Form::add_number(const FieldInfo& info, Binding<std::optional<double>> value, double factor) {
  const auto text = [get = std::move(value.get), factor] {
    const std::optional<double> number = get();
    return number ? qt(exact_text(rounded(*number * factor, 15))) : QString();
  };
  return add_line(
      info, text,
      [set = std::move(value.set), factor, optional = !info.placeholder.isEmpty()](const QString& typed) {
        const std::optional<double> number = typed_number(typed);
        const bool usable = number || (optional && typed.trimmed().isEmpty());
        if (usable) set(number ? std::optional(rounded(*number / factor, 15)) : std::nullopt);
        return usable ? QString() : number_refusal(typed);
      });
}

TextField* Form::add_whole(const FieldInfo& info, Binding<std::optional<std::uint64_t>> value) {
  const auto text = [get = std::move(value.get)] {
    const std::optional<std::uint64_t> number = get();
    return number ? QString::number(*number) : QString();
  };
  return add_line(
      info, text, [set = std::move(value.set), optional = !info.placeholder.isEmpty()](const QString& typed) {
        bool whole = false;
        const std::uint64_t number = typed.trimmed().toULongLong(&whole);
        const bool usable = whole || (optional && typed.trimmed().isEmpty());
        if (usable) set(whole ? std::optional(number) : std::nullopt);
        return usable ? QString()
                      : QString("A whole number from 0 up is needed, in digits alone, as in 1500.");
      });
}

TextField* Form::add_numbers(const FieldInfo& info, Binding<std::vector<double>> value) {
  return add_line(
      info, [get = std::move(value.get)] { return numbers_as_text(get()); },
      [set = std::move(value.set)](const QString& typed) {
        const std::optional<std::vector<double>> numbers = typed_numbers(typed);
        if (numbers) set(*numbers);
        return numbers_refusal(typed);
      });
}

ChoiceField* Form::add_choice(const FieldInfo& info, const std::function<Options()>& options,
                              Binding<std::string> value) {
  auto* field = new ChoiceField(value.set);
  add_field(info, field,
            [field, options, get = std::move(value.get)] { field->show_value(options(), get()); });
  return field;
}

TickList* Form::add_ticks(const FieldInfo& info, const std::function<Options()>& options,
                          Binding<std::vector<std::string>> value) {
  auto* field = new TickList(value.set);
  add_field(info, field,
            [field, options, get = std::move(value.get)] { field->show_value(options(), get()); });
  return field;
}

QCheckBox* Form::add_check(const FieldInfo& info, Binding<bool> value) {
  auto* box = new QCheckBox(info.label);
  box->setObjectName(info.key);
  describe(box, info.label, info.help);
  connect(box, &QCheckBox::clicked, box, [set = std::move(value.set)](bool ticked) { set(ticked); });
  add_wide(box, [box, get = std::move(value.get)] { box->setChecked(get()); });
  return box;
}

}  // namespace rookery::ui
