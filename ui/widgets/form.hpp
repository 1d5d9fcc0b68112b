#pragma once

#include <QCheckBox>
#include <QGridLayout>

#include "document/document.hpp"
#include "widgets/basics.hpp"
#include "widgets/fields.hpp"

namespace rookery::ui {

struct FieldInfo {
  QString label;
  /// Its key in the project, such as "sampler.seed"; problems jump to it. Indices are left out: "models.lag".
  QString key;
  std::string help;
  /// What an empty field means.
  QString placeholder{};
};

/// How a field reads and changes its value. Getters run only while the field is shown.
template <class Value>
struct Binding {
  std::function<Value()> get;
  std::function<void(const Value&)> set;
};

/// Labelled fields that stay in step with whatever they are bound to.
class Form : public QWidget {
 public:
  using Condition = std::function<bool()>;

  Form();

  /// The rows added from now on are shown only while `condition` holds.
  void only_if(Condition condition) { condition_ = std::move(condition); }
  void always() { condition_ = {}; }

  void add_heading(const QString& text);
  /// Hidden while it is empty.
  void add_note(const std::function<std::string()>& text, Look look = Look::hint);
  void add_wide(QWidget* widget, std::function<void()> refresh = {});
  void add_wide(QLayout* layout);

  TextField* add_text(const FieldInfo& info, Binding<std::string> value);
  /// Empty is allowed if the field has a placeholder. `factor` is 100 for a fraction that is shown as a
  /// percentage.
  TextField* add_number(const FieldInfo& info, Binding<std::optional<double>> value, double factor = 1);
  /// From 0 up.
  TextField* add_whole(const FieldInfo& info, Binding<std::optional<std::uint64_t>> value);
  TextField* add_numbers(const FieldInfo& info, Binding<std::vector<double>> value);
  ChoiceField* add_choice(const FieldInfo& info, const std::function<Options()>& options,
                          Binding<std::string> value);
  TickList* add_ticks(const FieldInfo& info, const std::function<Options()>& options,
                      Binding<std::vector<std::string>> value);
  QCheckBox* add_check(const FieldInfo& info, Binding<bool> value);
  /// Any other control under a label.
  void add_field(const FieldInfo& info, QWidget* field, std::function<void()> refresh);

  /// With a first option for "not set" if the field has a placeholder.
  template <NamedEnum Enum>
  ChoiceField* add_enum(const FieldInfo& info, Binding<std::optional<Enum>> value) {
    const Options named = options_in(names_of(Enum{}));
    return add_choice(
        info,
        [all = info.placeholder.isEmpty() ? named : with_blank(info.placeholder.toStdString(), named)] {
          return all;
        },
        {[get = value.get] {
           const std::optional<Enum> now = get();
           return now ? name_of(*now) : "";
         },
         [set = value.set](const std::string& name) { set(from_name<Enum>(name)); }});
  }

  void relabel(QWidget* field, const QString& label);
  void set_label_width(int pixels) { layout_->setColumnMinimumWidth(0, pixels); }
  void refresh();
  /// No row is shown.
  [[nodiscard]] bool is_blank() const {
    return std::ranges::all_of(rows_, [](const Row& row) { return row.field->isHidden(); });
  }

 private:
  struct Row {
    QLabel* label;
    QWidget* field;
    Condition condition;
    std::function<void()> refresh;
    std::vector<TextField*> entries{};
  };

  /// Each row has a line of the layout below it, for the reasons of what it refuses.
  [[nodiscard]] int next_line() const { return 2 * static_cast<int>(rows_.size()); }

  TextField* add_line(const FieldInfo& info, std::function<QString()> text, const TextField::Accept& accept);

  // Not a QFormLayout, which in Qt 6.4 writes out of bounds when rows are hidden.
  QGridLayout* layout_;
  std::vector<Row> rows_;
  Condition condition_;
};

/// Converts between a field's value and the project's, which may be narrower or not optional.
template <class To, class From>
To converted(const From& from) {
  if constexpr (std::is_same_v<To, From>) {
    return from;
  } else if constexpr (requires { from.has_value(); }) {
    return from ? converted<To>(*from) : To{};
  } else if constexpr (requires(To to) { to.has_value(); }) {
    return converted<typename To::value_type>(from);
  } else if constexpr (std::is_same_v<To, int>) {
    return static_cast<int>(std::min<From>(from, 1'000'000'000));
  } else {
    return static_cast<To>(from);
  }
}

/// Binds a field to the member of the project that `member` picks out. Changes become edits that can be
/// undone.
template <class Member>
struct ProjectBinding {
  Document& document;
  QString description;
  Member member;

  template <class Value>
  operator Binding<Value>() const {
    return {[self = *this] { return converted<Value>(self.member(self.document.project())); },
            [self = *this](const Value& value) {
              const auto change = [&](Project& project) {
                auto& target = self.member(project);
                target = converted<std::remove_reference_t<decltype(target)>>(value);
              };
              self.document.edit(self.description, change, self.description);
            }};
  }
};

template <class Member>
ProjectBinding<Member> bound(Document& document, const QString& description, Member member) {
  return {document, description, std::move(member)};
}

}  // namespace rookery::ui
