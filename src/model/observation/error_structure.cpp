#include "model/observation/error_structure.hpp"

#include "base/text.hpp"

namespace rookery {
namespace {

ErrorChoice error_choice(const auto& spec, const std::string& place, Problems& faults) {
  const ErrorChoice choice{find_named(error_forms(), spec.error), spec.robust.value_or(0)};
  if (!choice)
    faults.error(place + ".error", "{} is not a known error.{}", in_quotes(spec.error),
                 suggestion(spec.error, names_in(error_forms())));
  if (choice.robust < 0 || choice.robust >= 1)
    faults.error(place + ".robust", "must be a share from 0 to below 1, such as 0.01.");
  if (choice && choice.robust > 0 && !choice.form->can_be_robust)
    faults.error(place + ".robust", "goes only with a normal or lognormal error.");
  return choice;
}

void check_standard_errors(const ErrorForm& form, const Dataset& data, const std::string& place) {
  if (!data.has(Role::se) && !data.has(Role::cv))
    throw InputError(place,
                     "no column has the role se or cv. Give one that role, or ignore standard errors.");
  if (form.scale == ScaleKind::none || form.scale == ScaleKind::overdispersion) {
    throw InputError(place,
                     "a {} error has no scale that a standard error could give. Choose another error, or "
                     "ignore standard errors.",
                     form.name);
  }
}

}  // namespace

ErrorStructure resolve_errors(const std::optional<ObservationSpec>& observation,
                              const std::optional<ProcessSpec>& process, const Dataset& data,
                              const std::string& path) {
  ErrorStructure errors;
  Problems faults;
  if (observation) errors.observation = error_choice(*observation, path + ".observation", faults);
  if (process) errors.process = error_choice(*process, path + ".process", faults);
  throw_on_error(faults);
  errors.catastrophes = process && process->catastrophes;
  if (observation) errors.se = observation->se;
  if (errors.se != SeMode::ignore)
    check_standard_errors(*errors.observation.form, data, path + ".observation.se");
  return errors;
}

}  // namespace rookery
