#include "inference/corrections.hpp"

#include "model/family.hpp"
#include "sampling/mode_search.hpp"

#include <fmt/format.h>

namespace rookery {
namespace {

void supersede(Fit& fit, std::string_view fault) {
  fit.superseded = true;
  fit.verdict = {false, fmt::format("It was fitted by Rookery {}, which {}.", fit.made_by, fault),
                 "Fit it again."};
}

/// Whether a search finds several modes, or one that lies outside the draws.
bool may_have_missed_a_mode(const Fit& fit) {
  const Model& model = *fit.model;
  const Deadline never({}, infinity);
  ModeSearch search(model, fit.inputs.sampler.seed, 0, never);
  search.search();
  search.search();
  const Modes modes = search.modes();
  if (modes.count() != 1) return modes.count() > 1;
  Matrix parameters(1, model.parameter_count());
  Matrix states(1, model.state_count());
  model.evaluator()->outputs_of_rows(Matrix::of_row(modes.whole.modes.front().shape.centre()), 1, parameters,
                                     states);
  for (std::size_t j = 0; j < parameters.columns(); ++j) {
    const auto [least, most] = std::ranges::minmax(fit.draws.parameters.column(j));
    if (!Interval{least, most}.contains(parameters(0, j))) return true;
  }
  return false;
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
  if (fit.made_by == release && (fit.draws.report.modes || !fit.model->has_data())) return;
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
  if (!fault.empty()) return supersede(fit, fault);
  if (fit.verdict.trusted && !fit.draws.report.modes && fit.model->has_data() && may_have_missed_a_mode(fit))
    supersede(fit, "could miss one of several explanations of the same data");
}

}  // namespace rookery
