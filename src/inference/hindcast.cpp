#include "inference/hindcast.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "model/family.hpp"
#include "model/populations.hpp"
#include "sampling/timed_stop.hpp"

namespace rookery {
namespace {

/// Medians need fewer draws than the tails that the main fit reports.
constexpr double peel_ess = 400;
constexpr std::ptrdiff_t fewest_counts = 4;

/// Leaves in `inputs` the rows up to the step after `last_time`, with the counts after `last_time` emptied.
/// The model's family says how.
HoldOut peel_off(const Fit& fit, double last_time, FitInputs& inputs) {
  const double step = fit.model->timeline().step;
  inputs.sampler = {
      .seed = inputs.sampler.seed,
      .target_ess = std::min(inputs.sampler.target_ess, peel_ess),
      .time_limit = std::max(inputs.sampler.time_limit.value_or(default_time_limit) / 10, 2 * fit.seconds)};
  const HoldOut way = family_of(inputs.model.options).hold_out(inputs.model.options, last_time);
  if (way == HoldOut::by_options) return way;
  const bool keeps_all = way == HoldOut::empty_counts;
  Problems ignored;
  const Dataset data(inputs.data, ignored);
  Table& table = inputs.data.table;
  Cells times(table.rows());
  Cells counts = *find_named(table.columns, data.column_name(Role::count))->cells;
  const std::vector<PopulationRows> populations = populations_in(data);
  for (const PopulationRows& population : populations) {
    const bool is_fitted =
        populations.size() == 1 || find_named(fit.model->populations(), population.label) != nullptr;
    Interval counted{infinity, -infinity};
    for (const std::size_t i : population.rows) {
      const double time = data.number(Role::time, i);
      if (time < last_time + step / 2 && !std::isnan(data.number(Role::count, i)))
        counted = {std::min(counted.lower, time), time};
    }
    for (const std::size_t i : population.rows) {
      const double time = data.number(Role::time, i);
      const std::size_t row = data.table_row(i);
      times[row] = exact_text(time > last_time + 1.5 * step ? last_time + step : time);
      if (time > last_time + step / 2) counts[row].clear();
      if (!is_fitted || (!keeps_all && (time > last_time + 1.5 * step || counted.lower >= counted.upper)))
        inputs.data.exclude.push_back(row + 1);
    }
  }
  find_named(table.columns, data.column_name(Role::count))->cells = std::move(counts);
  // As plain numbers, so that fewer dates cannot lead to another guess at their unit.
  table.columns.push_back({"hindcast time", std::move(times)});
  inputs.data.columns[Role::time] = table.columns.back().name;
  inputs.data.time = {step};
  if (data.has(Role::effort)) inputs.data.reference_effort = data.reference_effort();
  return way;
}

/// A peel's draws, laid out as the full model has them.
class PeelDraws {
 public:
  PeelDraws(const Model& full, const Fit& peel, HoldOut way)
      : full_(full),
        peel_(peel),
        way_(way),
        parameters_(full.parameter_count()),
        states_(full.state_count(), 1) {
    for (const std::string& name : full.parameters().reported_names())
      columns_.push_back(peel.column_of(name));
    const std::vector<Population>& kept = peel.model->populations();
    for (const Population& population : full.populations())
      sources_.push_back(full.has_several_populations() ? find_named(kept, population.name) : kept.data());
  }

  /// Null if the peel lacks that population of the full model.
  [[nodiscard]] const Population* source(std::size_t population) const { return sources_[population]; }

  Draw draw(std::size_t i, Random& random) {
    for (std::size_t j = 0; j < parameters_.size(); ++j) {
      // A parameter that only the dropped counts needed is known by its prior alone.
      const std::optional<std::size_t>& column = columns_[j];
      parameters_[j] = column ? peel_.value(i, *column)
                              : full_.parameters().reported()[j].prior.quantile(random.uniform());
    }
    if (way_ == HoldOut::by_options) return {parameters_, peel_.draws.states.row(i)};
    for (std::size_t p = 0; p < sources_.size(); ++p) {
      if (sources_[p] == nullptr) continue;
      const Values from = sources_[p]->among(peel_.draws.states.row(i));
      const std::span<double> to = full_.populations()[p].among<double>(states_);
      for (std::size_t t = 0; t < to.size(); ++t) to[t] = from[std::min(t, from.size() - 1)];
    }
    return {parameters_, states_};
  }

 private:
  const Model& full_;
  const Fit& peel_;
  HoldOut way_;
  std::vector<std::optional<std::size_t>> columns_;
  std::vector<const Population*> sources_;
  std::vector<double> parameters_;
  std::vector<double> states_;
};

/// What the full model makes of the peel's draws: new counts at `time`, through its own errors and q.
std::vector<Peel::Forecast> forecasts_at(double time, const Fit& full, const Fit& peel, HoldOut way) {
  const Model& model = *full.model;
  const std::vector<Observation>& observations = model.observations();
  PeelDraws peel_draws(model, peel, way);
  std::vector<Peel::Forecast> forecasts;
  std::vector<std::size_t> targets;
  for (std::size_t j = 0; j < observations.size(); ++j) {
    const Observation& own = observations[j];
    if (abs(model.time_of(own) - time) > model.timeline().step / 2 || !own.is_count ||
        peel_draws.source(own.population) == nullptr)
      continue;
    const auto earlier = std::find_if(
        observations.rend() - static_cast<std::ptrdiff_t>(j), observations.rend(), [&](const Observation& o) {
          return o.population != own.population ||
                 (o.step < own.step && o.survey == own.survey && o.source == own.source);
        });
    if (earlier == observations.rend() || earlier->population != own.population) continue;
    forecasts.push_back({.time = time,
                         .observed = own.value,
                         .naive = earlier->value,
                         .population = model.populations()[own.population].name});
    targets.push_back(j);
  }
  if (targets.empty()) return {};
  Random random(full.inputs.sampler.seed, Stream::simulation, observations[targets.front()].step);
  std::vector<Prediction> predictions(observations.size());
  Matrix replicates(peel.draws.size(), targets.size());
  for (std::size_t i = 0; i < peel.draws.size(); ++i) {
    model.predict(peel_draws.draw(i, random), random, predictions);
    for (std::size_t k = 0; k < targets.size(); ++k) replicates(i, k) = predictions[targets[k]].replicate;
  }
  for (std::size_t k = 0; k < targets.size(); ++k) {
    const Band band = band_of(replicates.column(k));
    forecasts[k].median = band.q50;
    forecasts[k].lower = band.q2_5;
    forecasts[k].upper = band.q97_5;
  }
  return forecasts;
}

void record_states(Peel& peel, const Model& full, const Fit& refit, double last_time) {
  const Model& model = *refit.model;
  for (const Part part : model.parts()) {
    if (!part && model.populations().size() < full.populations().size()) continue;
    const std::vector<double>& times = model.timeline(part).times;
    Matrix sizes(refit.draws.size(), times.size());
    for (std::size_t i = 0; i < sizes.rows(); ++i)
      model.history(refit.draws.states.row(i), part, sizes.row(i));
    std::vector<double>& medians = part ? peel.populations[model.name_of(part)] : peel.states;
    for (std::size_t t = 0; t < times.size() && times[t] < last_time + model.timeline().step / 2; ++t)
      medians.push_back(median(sizes.column(t)));
  }
}

ForecastScore forecast_score(const Fit& fit, const Control& control) {
  const Model& model = *fit.model;
  std::vector<double> times;
  for (const Observation& own : model.observations()) {
    if (own.is_count) times.push_back(model.time_of(own));
  }
  std::ranges::sort(times);
  times.erase(std::unique(times.begin(), times.end()), times.end());
  if (std::ssize(times) < 2 * fewest_counts) return {};
  FitInputs inputs = fit.inputs;
  peel_off(fit, times[times.size() / 2 - 1], inputs);
  try {
    const Fit half = fit_model(inputs, model_for(inputs), Depth::weighed, {control.threads, control.stop});
    if (!half.verdict.trusted) return {};
    return {fit.criteria.evidence.value - half.criteria.evidence.value,
            model.observations().size() - half.model->observations().size()};
  } catch (const InputError&) {
    return {};  // the earlier half does not suit the model, as when it is all zeros
  }
}

}  // namespace

HindcastRequest hindcast_request(const Project& project) {
  if (project.is_without_data()) return {};
  return {project.checks.hindcast_years,
          project.advice.weights == AdviceWeights::forecast && project.models.size() > 1};
}

Values Peel::states_of(const std::string& population) const {
  if (population.empty() || population == total_name) return states;
  const auto found = populations.find(population);
  return found == populations.end() ? Values() : found->second;
}

std::optional<Hindcast> hindcast(const Fit& fit, const HindcastRequest& request, const Control& control) {
  const int years = request.years;
  const Model& model = *fit.model;
  const double step = model.timeline().step;
  const double year = step * std::max(1.0, std::round(1 / step));
  Hindcast result{years, {}};
  // The refits share what the fit left of its time limit.
  const TimedStop limit(control.stop, fit.inputs.sampler.time_limit.value_or(infinity) - fit.seconds);
  const Control limited = limit.over({control.threads});
  if (request.wants_score) {
    control.tell({"Forecasting the later half", 0, no_value});
    result.score = forecast_score(fit, limited);
    if (control.stop.stop_requested()) return std::nullopt;
  }
  for (int dropped = 1; dropped <= years; ++dropped) {
    control.tell({fmt::format("Hindcast {} of {}", dropped, years), (dropped - 1.0) / years, no_value});
    const double last_time = rounded(model.timeline().times.back() - dropped * year, 13);
    const auto is_kept = [&](const Observation& count) {
      return count.is_count && model.time_of(count) < last_time + step / 2;
    };
    if (std::ranges::count_if(model.observations(), is_kept) < fewest_counts) break;
    FitInputs inputs = fit.inputs;
    const HoldOut way = peel_off(fit, last_time, inputs);
    Peel& peel = result.peels.emplace_back(Peel{dropped, false, {}, {}});
    try {
      if (limited.stop.stop_requested() && !control.stop.stop_requested()) continue;
      const Fit refit = fit_model(inputs, model_for(inputs), Depth::trial, limited);
      peel.converged = refit.verdict.trusted;
      record_states(peel, model, refit, last_time);
      peel.forecasts = forecasts_at(rounded(last_time + step, 13), fit, refit, way);
    } catch (const InputError&) {
      peel.converged = false;  // what is left of the data no longer suits the model, as when it is all zeros
    }
    if (control.stop.stop_requested()) return std::nullopt;
  }
  return result;
}

HindcastSkill skill_of(const Hindcast& hindcast, const std::vector<Band>& full_states,
                       const std::string& population) {
  HindcastSkill skill;
  std::vector<double> differences;
  double error = 0;
  double naive_error = 0;
  for (const Peel& peel : hindcast.peels) {
    if (!peel.converged) continue;
    if (const Values states = peel.states_of(population);
        !states.empty() && states.size() <= full_states.size())
      differences.push_back(states.back() / full_states[states.size() - 1].q50 - 1);
    for (const Peel::Forecast& forecast : peel.forecasts) {
      if (!forecast.belongs_to(population)) continue;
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
