#include "pages/limit_fields.hpp"

#include "base/text.hpp"

namespace rookery::ui {

void add_limit_fields(Form& form, const QString& title, const QString& key, const QString& blank,
                      const Form::Condition& is_offered, const Binding<std::optional<Limit>>& limit) {
  constexpr double usual_risk = 0.05;
  form.only_if(is_offered);
  form.add_enum<Performance>(
      {title, key, "What an option must keep within bounds.", blank},
      {[limit] { return limit.get() ? std::optional(limit.get().value().of) : std::nullopt; },
       [limit](const std::optional<Performance>& of) {
         if (!of) return limit.set(std::nullopt);
         limit.set(usual_direction(*of) == Direction::greatest ? Limit{*of, std::nullopt, 0}
                                                               : Limit{*of, is_chance(*of) ? usual_risk : 0});
       }});
  for (const auto& [words, bound] :
       {std::pair("at most", &Limit::at_most), std::pair("at least", &Limit::at_least)}) {
    const auto member = bound;
    // A chance is seldom wanted to be great, so it has no lower bound unless the project gives it one.
    form.only_if([=] {
      return is_offered() && limit.get() &&
             (member == &Limit::at_most || !is_chance(limit.get().value().of) ||
              limit.get().value().at_least);
    });
    const auto factor = [limit] {
      return is_chance(limit.get().value().of) || limit.get().value().of == Performance::yield_variation
                 ? 100.0
                 : 1.0;
    };
    TextField* field = form.add_number(
        {QString("    ") + words, key + "." + QString(words).replace(' ', '_'),
         "A chance or a variation is in percent. A yield or a cost is for a year.", "No bound"},
        {[=]() -> std::optional<double> {
           const std::optional<double> value = limit.get().value().*member;
           return value ? std::optional(*value * factor()) : std::nullopt;
         },
         [=](const std::optional<double>& value) {
           Limit changed = limit.get().value();
           changed.*member = value ? std::optional(rounded(*value / factor(), 15)) : std::nullopt;
           limit.set(changed);
         }});
    field->setAccessibleName(title + " " + words);
  }
}

}  // namespace rookery::ui
