#pragma once

#include "pages/classes/class_options.hpp"
#include "pages/dynamics_form.hpp"

namespace rookery::ui {

/// Fields of a stage or an age model.
class ClassForm : public DynamicsForm<StructuredSpec> {
 public:
  using DynamicsForm::DynamicsForm;

 protected:
  [[nodiscard]] const FamilySpec& family() const { return document().focused_model()->options; }
  /// None while they are faulty.
  [[nodiscard]] structured::Classes classes() const {
    return structured::classes_in(family()).value_or(structured::Classes{});
  }

  template <class Member>
  void add_classes(const FieldInfo& info, Member member, const std::function<bool()>& young_allowed = {}) {
    add_ticks(
        info, [=, this] { return class_options(classes().choices(young_allowed && young_allowed())); },
        option<ClassNames>("Change the classes", member));
  }

  void add_switch(const FieldInfo& info, bool StructuredSpec::*member) {
    add_check(info, option<bool>(
                        "Change: " + info.label, [member](auto& s) -> auto& { return s.*member; }));
  }
};

/// The classes, the rates and the first numbers.
Form* life_cycle_form(Document& document);
/// What changes the rates through time.
Form* influence_form(Document& document);
/// The counts and the further tables.
Form* source_form(Document& document);
/// Process error and harvest.
Form* loss_form(Document& document);

}  // namespace rookery::ui
