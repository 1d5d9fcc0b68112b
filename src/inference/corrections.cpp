#include "inference/corrections.hpp"

#include "model/family.hpp"

#include <fmt/format.h>

namespace rookery {
namespace {

void supersede(Fit& fit, std::string_view fault) {
  fit.superseded = true;
  fit.verdict = {false, fmt::format("It was fitted by Rookery {}, which {}.", fit.made_by, fault),
                 "Fit it again."};
}

}  // namespace

FitInputs inputs_as_accepted(FitInputs inputs, std::string_view made_by) {
  try {
    if (made_by == first_release) model_for(inputs);
  } catch (const InputError&) {
    inputs.data.believes_codes = true;
  }
  return inputs;
}

void apply_corrections(Fit& fit) {
  if (fit.made_by == release) return;
  if (fit.inputs.data.believes_codes)
    return supersede(fit, "took a code for a missing value, such as −999, as a number");
  if (!std::isnan(fit.criteria.mean_deviance)) {
    Criteria anew = fit.criteria;
    set_deviance(anew, *fit.model, fit.draws.parameters, fit.draws.states, 0);
    // Any change in how the table is read or scored shows in the deviance of the same draws.
    if (!(abs(anew.mean_deviance - fit.criteria.mean_deviance) <
          1e-6 * (1 + abs(fit.criteria.mean_deviance))))
      return supersede(fit, "read or scored these data differently");
    fit.criteria = anew;
  }
  const std::string_view fault = family_of(fit.model->options()).earlier_fault(fit);
  if (!fault.empty()) supersede(fit, fault);
}

}  // namespace rookery
