#pragma once

#include "document/edits.hpp"
#include "widgets/form.hpp"

namespace rookery::ui {

/// The width that keeps the labels of forms above one another in line.
constexpr int option_label_width = 106;

/// Fields for the options of the model in focus, shown only while it is of that family.
template <class Spec>
class OptionsForm : public Form {
 public:
  explicit OptionsForm(Document& document) : document_(document) {
    set_label_width(option_label_width);
    show_if({});
  }

 protected:
  [[nodiscard]] Document& document() const { return document_; }
  [[nodiscard]] const Spec& spec() const { return *own_spec(); }
  [[nodiscard]] const BuiltModel& built() const {
    return document_.validation().models[document_.focus().model];
  }
  [[nodiscard]] const Dataset& counts() const { return document_.validation().data; }

  void edit(const QString& description, const std::function<void(Spec&)>& change,
            const QString& merge_key = {}) {
    if (own_spec() != nullptr)
      document_.edit(
          description, [&](Project& project) { apply(change, project); }, merge_key);
  }

  /// For a size that is typed: 30 passes through 3, which must not cost the priors of the older ages.
  void amend(const QString& description, const std::function<void(Spec&)>& change) {
    const QString key = description + QString::number(document_.focus().model);
    if (own_spec() != nullptr)
      document_.amend(
          description, [&](Project& project) { apply(change, project); }, key);
  }

  /// Binds a field to the option that `member` picks out.
  template <class Value, class Member>
  Binding<Value> option(const QString& description, Member member) {
    return {
        [this, member] { return converted<Value>(member(spec())); },
        [this, description, member](const Value& value) {
          edit(
              description,
              [&](Spec& s) { member(s) = converted<std::remove_reference_t<decltype(member(s))>>(value); },
              description);
        }};
  }

  void show_if(const std::function<bool(const Spec&)>& condition) {
    only_if([this, condition] { return own_spec() != nullptr && (!condition || condition(spec())); });
  }

  /// The columns that have no role.
  [[nodiscard]] Options spare_columns() const {
    Cells names = names_in(document_.project().data.table.columns);
    for (const auto& [role, name] : document_.project().data.columns) std::erase(names, name);
    return options_from(names);
  }

 private:
  void apply(const std::function<void(Spec&)>& change, Project& project) const {
    change(*options_as<Spec>(project.models[document_.focus().model].options));
    drop_lost_parameters(project, document_.focus().model);
  }

  [[nodiscard]] const Spec* own_spec() const {
    const ModelSpec* model = document_.focused_model();
    return model == nullptr ? nullptr : options_as<Spec>(model->options);
  }

  Document& document_;
};

}  // namespace rookery::ui
