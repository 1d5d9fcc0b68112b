#pragma once

#include "widgets/form.hpp"

namespace rookery::ui {

/// The fields of one limit, shown while `is_offered` holds: what it is on, and its bounds once it is on
/// something. `blank` is the choice that stands for no limit.
void add_limit_fields(Form& form, const QString& title, const QString& key, const QString& blank,
                      const Form::Condition& is_offered, const Binding<std::optional<Limit>>& limit);

}  // namespace rookery::ui
