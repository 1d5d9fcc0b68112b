#include "analysis/fit.hpp"

#include "base/parallel.hpp"
#include "model/family.hpp"

namespace rookery {
namespace {

/// Bands and checks use at most this many draws, since more would change no digit that is shown.
constexpr std::size_t most_draws_examined = 20'000;

std::vector<Band> bands_of(const Matrix& draws, unsigned threads) {
  std::vector<Band> bands(draws.columns());
  parallel_for(bands.size(), threads, [&](std::size_t t) { bands[t] = band_of(draws.column(t)); });
  return bands;
}

}  // namespace

FitInputs inputs_for(const Project& project, const ModelSpec& spec, const Model& model) {
  const auto* abundance = std::get_if<AbundanceSpec>(&spec.options);
  return {reduced(project.data, abundance == nullptr ? Cells{} : abundance->covariates),
          {"", spec.options, model.parameters().resolved()},
          project.sampler};
}

std::shared_ptr<const Model> model_for(const FitInputs& inputs) {
  Problems problems;
  const Dataset data(inputs.data, problems);
  throw_on_error(problems);
  const BuiltModel built = build_model(inputs.model, data);
  throw_on_error(built.problems);
  return built.model;
}

Fit fit_model(FitInputs inputs, std::shared_ptr<const Model> model, Depth depth, const Control& control) {
  const Deadline clock({}, infinity);
  Sample sample = sample_posterior(*model, inputs.sampler, control, depth == Depth::trial ? 2 : most_stages);
  Criteria criteria;
  if (depth == Depth::full && !control.stop.stop_requested()) {
    control.tell({"Weighing the evidence", 1, no_value});
    criteria = criteria_of(*model, sample, inputs.sampler.seed, control);
  }
  if (control.stop.stop_requested()) sample.report.ending = Ending::stopped;
  Fit fit{std::move(inputs),
          std::move(model),
          {std::move(sample.trace.parameters), std::move(sample.trace.states), sample.report},
          criteria};
  derive_results(fit, depth, control);
  fit.seconds = clock.elapsed();
  return fit;
}

void derive_results(Fit& fit, Depth depth, const Control& control) {
  const Model& model = *fit.model;
  const Draws& draws = fit.draws;
  const std::size_t chains = draws.report.chains;
  fit.summary.resize(model.parameter_count() + 1);
  parallel_for(fit.summary.size(), control.threads, [&](std::size_t j) {
    if (j == model.parameter_count()) {
      const std::vector<double> last = draws.states.column(model.state_count() - 1);
      const bool known = std::ranges::adjacent_find(last, std::not_equal_to{}) == last.end();
      fit.summary[j] =
          summarise("N", "The last size", known, known ? std::vector<double>(last.size()) : last, chains);
      return;
    }
    const ParameterInfo& info = model.parameters().reported_info(j);
    fit.summary[j] = summarise(info.name, info.label, model.parameters().reported()[j].prior.discrete(),
                               draws.parameters.column(j), chains);
  });
  fit.verdict = verdict_on(fit.summary, draws.report, fit.inputs.sampler);
  fit.summary.pop_back();
  if (depth != Depth::full) return;

  const Matrix parameters = draws.parameters.thinned(most_draws_examined, draws.parameters.columns());
  const Matrix states = draws.states.thinned(most_draws_examined, draws.states.columns());
  Matrix counts = states;
  for (std::size_t i = 0; i < states.rows(); ++i)
    model.expected_counts({parameters.row(i), states.row(i)}, counts.row(i));
  fit.states = bands_of(states, control.threads);
  fit.expected_counts = counts == states ? fit.states : bands_of(counts, control.threads);
  if (states.rows() >= 100 && draws.report.ending != Ending::stopped) {
    fit.checks = check_fit(model, parameters, states, fit.inputs.sampler.seed, control.threads);
  }
}

}  // namespace rookery
