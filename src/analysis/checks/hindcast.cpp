#include "analysis/checks/hindcast.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "project/dataset.hpp"

namespace rookery {
namespace {

/// Medians need fewer draws than the tails that the main fit reports.
constexpr double peel_ess = 400;

/// The rows up to the step after `last_time`, with the counts after `last_time` emptied.
FitInputs peeled(FitInputs inputs, double last_time, double step) {
  Problems ignored;
  const Dataset data(inputs.data, ignored);
  Table& table = inputs.data.table;
  Cells times;
  Cells counts;
  std::vector<std::size_t> rows;
  for (std::size_t i = 0; i < data.size(); ++i) {
    const double time = data.number(Role::time, i);
    if (time > last_time + 1.5 * step) break;
    rows.push_back(data.table_row(i));
    times.push_back(exact_text(time));
    counts.push_back(time > last_time + step / 2
                         ? ""
                         : table.cell(rows.back(), *table.index_of(data.column_name(Role::count))));
  }
  table = table.with_rows(rows);
  find_named(table.columns, data.column_name(Role::count))->cells = std::move(counts);
  // As plain numbers, so that fewer dates cannot lead to another guess at their unit.
  table.columns.push_back({"hindcast time", std::move(times)});
  inputs.data.columns[Role::time] = table.columns.back().name;
  inputs.data.time = {step};
  inputs.sampler = {.seed = inputs.sampler.seed,
                    .target_ess = std::min(inputs.sampler.target_ess, peel_ess),
                    .time_limit = inputs.sampler.time_limit.value_or(default_time_limit) / 10};
  return inputs;
}

/// What the full model makes of the peel's draws: new counts at step `target`, through its own errors and q.
std::vector<Peel::Forecast> forecasts_at(std::size_t target, const Fit& full, const Fit& peel) {
  const std::vector<Observation>& observations = full.model->observations();
  const auto first = std::ranges::lower_bound(observations, target, {}, &Observation::step);
  if (first == observations.begin() || first == observations.end() || first->step != target) return {};

  const std::vector<std::string> names = full.model->parameters().reported_names();
  const std::vector<std::string> peel_names = peel.model->parameters().reported_names();
  Random random(full.inputs.sampler.seed, Stream::simulation, target);
  std::vector<double> parameters(names.size());
  std::vector<double> states(full.model->state_count());
  std::vector<Prediction> predictions(observations.size());
  Matrix replicates(peel.draws.size(),
                    static_cast<std::size_t>(std::ranges::count(observations, target, &Observation::step)));
  for (std::size_t i = 0; i < peel.draws.size(); ++i) {
    for (std::size_t j = 0; j < names.size(); ++j) {
      const auto own = static_cast<std::size_t>(std::ranges::find(peel_names, names[j]) - peel_names.begin());
      // A parameter that only the dropped counts needed is known by its prior alone.
      parameters[j] = own < peel_names.size()
                          ? peel.draws.parameters(i, own)
                          : full.model->parameters().reported()[j].prior.quantile(random.uniform());
    }
    for (std::size_t t = 0; t < states.size(); ++t)
      states[t] = peel.draws.states(i, std::min(t, peel.model->state_count() - 1));
    full.model->predict({parameters, states}, random, predictions);
    for (std::size_t k = 0; k < replicates.columns(); ++k)
      replicates(i, k) = predictions[static_cast<std::size_t>(first - observations.begin()) + k].replicate;
  }
  std::vector<Peel::Forecast> forecasts;
  for (std::size_t k = 0; k < replicates.columns(); ++k) {
    const Band band = band_of(replicates.column(k));
    forecasts.push_back({full.model->timeline().times[target], first[static_cast<std::ptrdiff_t>(k)].value,
                         first[-1].value, band.q50, band.q2_5, band.q97_5});
  }
  return forecasts;
}

}  // namespace

std::optional<Hindcast> hindcast(const Fit& fit, int years, const Control& control) {
  const Timeline& timeline = fit.model->timeline();
  const std::vector<Observation>& observations = fit.model->observations();
  const auto steps_a_year = static_cast<std::size_t>(std::max(1.0, std::round(1 / timeline.step)));
  Hindcast result{years, {}};
  for (int dropped = 1; dropped <= years; ++dropped) {
    control.tell({fmt::format("Hindcast {} of {}", dropped, years), (dropped - 1.0) / years, no_value});
    const std::size_t kept =
        timeline.times.size() -
        std::min(timeline.times.size(), static_cast<std::size_t>(dropped) * steps_a_year);
    constexpr std::ptrdiff_t fewest_counts = 4;
    if (std::ranges::count_if(observations, [&](const Observation& o) { return o.step < kept; }) <
        fewest_counts)
      break;

    const FitInputs inputs = peeled(fit.inputs, timeline.times[kept - 1], timeline.step);
    Peel& peel = result.peels.emplace_back(Peel{dropped, false, {}, {}});
    try {
      const Fit refit = fit_model(inputs, model_for(inputs), Depth::trial, {control.threads, control.stop});
      peel.converged = refit.verdict.trusted;
      for (std::size_t t = 0; t < std::min(kept, refit.model->state_count()); ++t)
        peel.states.push_back(median(refit.draws.states.column(t)));
      peel.forecasts = forecasts_at(kept, fit, refit);
    } catch (const InputError&) {
      peel.converged = false;  // what is left of the data no longer suits the model, as when it is all zeros
    }
    if (control.stop.stop_requested()) return std::nullopt;
  }
  return result;
}

HindcastSkill skill_of(const Hindcast& hindcast, const std::vector<Band>& full_states) {
  HindcastSkill skill;
  std::vector<double> differences;
  double error = 0;
  double naive_error = 0;
  for (const Peel& peel : hindcast.peels) {
    if (!peel.converged || peel.states.empty() || peel.states.size() > full_states.size()) continue;
    differences.push_back(peel.states.back() / full_states[peel.states.size() - 1].q50 - 1);
    for (const Peel::Forecast& forecast : peel.forecasts) {
      ++skill.forecasts;
      skill.covered += Interval{forecast.lower, forecast.upper}.contains(forecast.observed) ? 1U : 0U;
      if (std::min({forecast.observed, forecast.median, forecast.naive}) <= 0) continue;  // no logarithm
      error += abs(log(forecast.observed / forecast.median));
      naive_error += abs(log(forecast.observed / forecast.naive));
    }
  }
  skill.mohns_rho = mean(differences);
  if (naive_error > 0) skill.mase = error / naive_error;
  return skill;
}

}  // namespace rookery
