#include "inference/corrections.hpp"

#include <fmt/format.h>

namespace rookery {
namespace {

/// The first release drew its smoother through such counts, even where the law would collapse there.
bool may_have_missed_small_capacities(const Fit& fit) {
  const auto* spec = std::get_if<AbundanceSpec>(&fit.inputs.model.options);
  if (fit.made_by != first_release || spec == nullptr || !spec->observation || !spec->process ||
      find_named(fit.inputs.model.parameters, "K") == nullptr || !fit.checks)
    return false;
  const std::vector<Observation>& counts = fit.model->observations();
  for (std::size_t j = 0; j < counts.size(); ++j) {
    if (counts[j].value > 2 * fit.checks->predictive.counts[j].expected) return true;
  }
  return false;
}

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
  if (may_have_missed_small_capacities(fit))
    supersede(fit, "could miss small values of K where counts are this noisy");
}

}  // namespace rookery
