#include "inference/fit.hpp"

#include "base/parallel.hpp"
#include "model/family.hpp"
#include "sampling/budgeted_target.hpp"
#include "sampling/timed_stop.hpp"

namespace rookery {
namespace {

/// Bands and checks use at most this many draws, since more would change no digit that is shown.
constexpr std::size_t most_draws_examined = 20'000;
/// A large model's are fewer still, down to 2,000.
constexpr std::size_t most_values_examined = 4'000'000;

/// The parameters, what is derived from them, and the last size of each population.
std::vector<ParameterSummary> monitored_summaries(const Fit& fit, unsigned threads) {
  const Model& model = *fit.model;
  const std::size_t chains = fit.draws.report.chains;
  const std::vector<Derived> derived = model.derived();
  const std::vector<std::size_t> last_states = model.last_states();
  std::vector<ParameterSummary> summaries(model.parameter_count() + derived.size() + last_states.size());
  const auto of_values = [&](std::string name, std::string label, const std::vector<double>& values) {
    const bool known = std::ranges::adjacent_find(values, std::not_equal_to{}) == values.end();
    ParameterSummary summary = summarise(std::move(name), std::move(label), known, values, chains);
    if (known) summary.sd = 0;
    return summary;
  };
  parallel_for(summaries.size(), threads, [&](std::size_t j) {
    if (j < model.parameter_count()) {
      const ParameterInfo& info = model.parameters().reported_info(j);
      summaries[j] = summarise(info.name, info.label, model.parameters().reported()[j].prior.discrete(),
                               fit.draws.parameters.column(j), chains);
      summaries[j].sense = info.sense;
    } else if (const std::size_t k = j - model.parameter_count(); k < derived.size()) {
      summaries[j] = of_values(derived[k].name, derived[k].label, fit.derived.column(k));
      summaries[j].sense = derived[k].sense;
    } else {
      const std::string& name = model.populations()[k - derived.size()].name;
      summaries[j] = of_values(name.empty() ? "N" : "N[" + name + "]", "The last size",
                               fit.draws.states.column(last_states[k - derived.size()]));
    }
  });
  return summaries;
}

/// A step's loss is weighted by the chance that the step had one.
std::vector<Catastrophe> mean_catastrophes(const Model& model, const Matrix& parameters,
                                           const Matrix& states) {
  std::vector<Catastrophe> means(model.catastrophes({parameters.row(0), states.row(0)}).size(), {0, 0});
  for (std::size_t i = 0; i < states.rows() && !means.empty(); ++i) {
    const std::vector<Catastrophe> own = model.catastrophes({parameters.row(i), states.row(i)});
    for (std::size_t j = 0; j < own.size(); ++j) {
      const double weight = own[j].probability + 1e-12;
      means[j] = {means[j].probability + weight, means[j].loss + weight * own[j].loss};
    }
  }
  for (Catastrophe& step : means)
    step = {std::min(step.probability / static_cast<double>(states.rows()), 1.0),
            step.loss / step.probability};
  return means;
}

}  // namespace

std::vector<ParameterSummary> Fit::whole_summary() const {
  std::vector<ParameterSummary> all = summary;
  all.insert(all.end(), derived_summary.begin(), derived_summary.end());
  return all;
}

std::optional<std::size_t> Fit::column_of(std::string_view name) const {
  if (const ParameterSummary* found = find_named(summary, name))
    return static_cast<std::size_t>(found - summary.data());
  if (const ParameterSummary* found = find_named(derived_summary, name))
    return summary.size() + static_cast<std::size_t>(found - derived_summary.data());
  return std::nullopt;
}

FitInputs inputs_for(const Project& project, const Model& model) {
  const Entries& entries = model.parameters().resolved();
  FamilySpec options = model.options();
  const References references = family_of(options).references(options);
  Cells columns = references.reads_any_column ? names_in(project.data.table.columns) : Cells{};
  for (const NamedEntry& named : entries) columns.push_back(named.entry.by);
  for (const std::string* column : references.columns) columns.push_back(*column);
  return {reduced(data_or_stand_in(project), columns, references.tables),
          {"", model.options(), entries},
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

namespace {

Fit fit_from(Sample sample, FitInputs inputs, std::shared_ptr<const Model> model, Depth depth,
             const Control& control, const Deadline& clock) {
  Criteria criteria;
  const TimedStop limit(control.stop, inputs.sampler.time_limit.value_or(infinity) - clock.elapsed());
  const Control limited = limit.over(control);
  if (depth >= Depth::weighed && !limited.stop.stop_requested()) {
    control.tell({"Weighing the evidence", 1, no_value});
    // Weighing draws that ran out of time would take longer than they did.
    if (sample.report.ending != Ending::time_limit)
      criteria = criteria_of(*model, sample, inputs.sampler.seed, limited);
  }
  if (limited.stop.stop_requested() && depth >= Depth::weighed) sample.report.ending = Ending::time_limit;
  if (control.stop.stop_requested()) sample.report.ending = Ending::stopped;
  sample.trace.positions = {};
  Fit fit{std::move(inputs),
          std::move(model),
          {std::move(sample.trace.parameters), std::move(sample.trace.states), sample.report},
          criteria};
  derive_results(fit, depth, limited);
  fit.seconds = clock.elapsed();
  return fit;
}

/// With no data the posterior is the prior, and the evidence is 1. There is a draw for each projected path.
Fit fit_from_priors(FitInputs inputs, std::shared_ptr<const Model> model, Depth depth,
                    const Control& control) {
  constexpr std::size_t count = 8000;
  const Deadline clock({}, infinity);
  Draws draws{
      Matrix(count, model->parameter_count()),
      Matrix(count, model->state_count()),
      {.proposals = "none", .reason = "There are no data, so each draw comes straight from the priors."}};
  parallel_for(count, control.threads, [&](std::size_t i) {
    Random random;
    random.restart(stream_key(inputs.sampler.seed, Stream::priors, i));
    model->parameters().draw_reported(random, draws.parameters.row(i));
    model->simulate_states(draws.parameters.row(i), random, draws.states.row(i));
  });
  Fit fit{std::move(inputs), std::move(model), std::move(draws)};
  fit.criteria.evidence = {0, 0};
  derive_results(fit, depth, control);
  fit.seconds = clock.elapsed();
  return fit;
}

}  // namespace

Fit fit_model(FitInputs inputs, std::shared_ptr<const Model> model, Depth depth, const Control& control) {
  if (!model->has_data()) return fit_from_priors(std::move(inputs), std::move(model), depth, control);
  const Deadline clock({}, infinity);
  Sample sample =
      sample_posterior(*model, inputs.sampler, control, depth == Depth::trial ? Effort::trial : Effort::full);
  return fit_from(std::move(sample), std::move(inputs), std::move(model), depth, control, clock);
}

Fit fit_among_many(FitInputs inputs, const std::shared_ptr<const Model>& model, Depth depth,
                   const std::stop_token& stop) {
  // Some twenty times what a usual fit spends on an effective draw.
  constexpr double evaluations_for_a_draw = 3000;
  const double most_evaluations = inputs.sampler.draws || inputs.sampler.time_limit
                                      ? infinity
                                      : evaluations_for_a_draw * inputs.sampler.target_ess;
  const Deadline clock({}, infinity);
  std::stop_source halt;
  const std::stop_callback follow(stop, [&] { halt.request_stop(); });
  const BudgetedTarget budgeted(*model, most_evaluations, halt);
  SamplerSettings settings = inputs.sampler;
  settings.time_limit = settings.time_limit.value_or(infinity);
  Sample sample = sample_posterior(budgeted, settings, {1, halt.get_token()});
  if (sample.report.ending == Ending::stopped) sample.report.ending = Ending::effort_limit;
  return fit_from(std::move(sample), std::move(inputs), model, depth, {1, stop}, clock);
}

void derive_results(Fit& fit, Depth depth, const Control& control) {
  const Model& model = *fit.model;
  const Draws& draws = fit.draws;
  fit.derived = Matrix(draws.size(), model.derived_count());
  parallel_for(fit.derived.columns() > 0 ? draws.size() : 0, control.threads,
               [&](std::size_t i) { model.derive(draws[i], fit.derived.row(i)); });
  fit.summary = monitored_summaries(fit, control.threads);
  fit.verdict = model.has_data()
                    ? verdict_on(fit.summary, draws.report, fit.inputs.sampler, model.parameter_count())
                    : Verdict{true, draws.report.reason};
  const auto first_derived = fit.summary.begin() + static_cast<std::ptrdiff_t>(model.parameter_count());
  fit.derived_summary.assign(first_derived,
                             first_derived + static_cast<std::ptrdiff_t>(fit.derived.columns()));
  fit.summary.resize(model.parameter_count());
  for (ParameterSummary& parameter : fit.summary) {
    if (fit.criteria.maximum.contains(parameter.name))
      parameter.mle = fit.criteria.maximum.at(parameter.name);
  }
  if (depth == Depth::trial) return;

  const std::size_t most = std::clamp<std::size_t>(
      most_values_examined / std::max(model.state_count(), model.observations().size()), 2000,
      most_draws_examined);
  const Matrix parameters = draws.parameters.thinned(most, draws.parameters.columns());
  const Matrix states = draws.states.thinned(most, draws.states.columns());
  fit.catastrophes = mean_catastrophes(model, parameters, states);
  if (depth != Depth::full) return;
  const auto lengths = mapped(model.parts(), [&](Part part) { return model.timeline(part).times.size(); });
  fit.populations = summarise_trajectories(
      states.rows(),
      [&](std::size_t i) {
        return ModelDraw{model, {parameters.row(i), states.row(i)}};
      },
      lengths, control.threads);
  fit.states = std::move(fit.populations.back().states);
  fit.expected_counts = std::move(fit.populations.back().expected_counts);
  fit.populations.pop_back();
  family_of(model.options()).complete_fit(fit);
  if (model.has_data() && states.rows() >= 100 && draws.report.ending != Ending::stopped &&
      !control.stop.stop_requested())
    fit.checks = check_fit(model, parameters, states, fit.inputs.sampler.seed, control.threads);
}

}  // namespace rookery
