#include "inference/criteria.hpp"

#include <fmt/format.h>

#include <numeric>

#include "base/parallel.hpp"
#include "math/autodiff/replay.hpp"
#include "sampling/optimiser.hpp"

namespace rookery {
namespace {

std::vector<double> column_means(const Matrix& matrix) {
  std::vector<double> means(matrix.columns());
  for (std::size_t j = 0; j < means.size(); ++j) means[j] = mean(matrix.column(j));
  return means;
}

Program recorded_prior(const ParameterTable& table) {
  const Recording recording(table.coordinates());
  std::vector<Traced> values(table.infos().size());
  return Program::for_derivatives(recording, {table.constrain<Traced>(recording.inputs(), values)});
}

/// From the best draws. It gets past discrete parameters by starting from their different values.
Optimum maximum_likelihood(const Model& model, const Sample& sample, Values deviances,
                           const Control& control) {
  const Trace& trace = sample.trace;
  const Matrix positions = sample.own_positions();
  const std::unique_ptr<Evaluator> evaluator = model.evaluator();
  const auto log_likelihood = [&](Values point) {
    const Density density = control.stop.stop_requested() ? Density{} : evaluator->density(point);
    return density.total == impossible ? impossible : density.total - density.base;
  };
  // Without latent states, the base density is the parameters' prior.
  const Program log_prior = recorded_prior(model.parameters());
  Replay prior(log_prior);
  Matrix of_prior(1, positions.columns());
  Matrix unused(1, 1);
  const auto with_gradient = [&](Values point, std::span<double> gradient) {
    const Density density = control.stop.stop_requested() ? Density{} : evaluator->gradient(point, gradient);
    if (density.total == impossible) return impossible;
    prior.differentiate_rows(Matrix::of_row(point), 1, unused, of_prior);
    std::ranges::transform(gradient, of_prior.row(0), gradient.begin(), std::minus{});
    return density.total - density.base;
  };
  const bool is_large = positions.columns() > 10;
  std::vector<std::size_t> order(trace.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t row) { return deviances[row]; });

  const std::vector<ParameterTable::Estimated>& reported = model.parameters().reported();
  const Gaussian shape = Gaussian::fit_as_supported(positions, positions.columns()).scaled(0.3);
  std::map<std::vector<double>, int> tries;
  Optimum best;
  int searches = 0;
  for (auto row = order.begin(); row != order.end() && searches < 16; ++row) {
    std::vector<double> discrete_values;
    for (std::size_t j = 0; j < reported.size(); ++j) {
      if (reported[j].prior.discrete()) discrete_values.push_back(trace.parameters(*row, j));
    }
    if (++tries[discrete_values] > (discrete_values.empty() ? 4 : 2)) continue;
    ++searches;
    if (Optimum optimum = is_large ? maximise_by_gradient(with_gradient, positions.row(*row), shape, 1e-7)
                                   : maximise(log_likelihood, positions.row(*row), shape, 1e-7);
        optimum.value > best.value)
      best = std::move(optimum);
  }
  return best;
}

bool touches_a_bound(const Model& model, Values values) {
  for (std::size_t j = 0; j < values.size(); ++j) {
    const Prior& prior = model.parameters().reported()[j].prior;
    const auto is_at = [&](double bound) {
      return std::isfinite(bound) && abs(values[j] - bound) < 1e-4 * abs(bound);
    };
    const bool at_zero = prior.support().lower == 0 && values[j] < 1e-4 * prior.quantile(0.01);
    if (!prior.discrete() && (is_at(prior.support().lower) || is_at(prior.support().upper) || at_zero))
      return true;
  }
  return false;
}

}  // namespace

std::vector<double> set_deviance(Criteria& criteria, const Model& model, const Matrix& parameters,
                                 const Matrix& states, unsigned threads) {
  const auto deviance_at = [&](const Draw& draw) {
    std::vector<double> pointwise(model.observations().size());
    model.log_likelihoods(draw, pointwise);
    return -2 * sum(pointwise);
  };
  std::vector<double> deviances(states.rows());
  parallel_for(states.rows(), threads, [&](std::size_t i) {
    deviances[i] = deviance_at({parameters.row(i), states.row(i)});
  });
  criteria.mean_deviance = mean(deviances);
  criteria.p_v = variance(deviances) / 2;
  // A change point a little after a year would act as the next year.
  std::vector<double> means = column_means(parameters);
  for (std::size_t j = 0; j < means.size(); ++j) {
    if (model.parameters().reported_info(j).ordered_time) means[j] = std::round(means[j]);
  }
  const double at_means = deviance_at({means, column_means(states)});
  criteria.p_d = std::isfinite(at_means) ? criteria.mean_deviance - at_means : no_value;
  criteria.dic = criteria.mean_deviance + criteria.p_d;
  return deviances;
}

Criteria criteria_of(const Model& model, const Sample& sample, std::uint64_t seed, const Control& control) {
  const Trace& trace = sample.trace;
  Criteria criteria;
  const std::vector<double> deviances =
      set_deviance(criteria, model, trace.parameters, trace.states, control.threads);
  if (trace.size() < std::max<std::size_t>(40, 16 * sample.report.chains)) return criteria;

  const Target& target = sample.sampled ? *sample.sampled : model;
  criteria.evidence = bridge_evidence(target, sample, seed, control);
  // Among hundreds of parameters and states no normal comes near enough for this estimate to mean anything.
  if (sample.pilot != Pilot::nuts_warm_up || target.coordinates().dimension() <= 100)
    criteria.gelfand_dey = gelfand_dey_evidence(target, sample);
  if (model.has_latent_states() || model.parameters().has_random_effects()) return criteria;
  const Optimum maximum = maximum_likelihood(model, sample, deviances, control);
  if (control.stop.stop_requested()) return criteria;
  const auto n = static_cast<double>(model.observations().size());
  const auto k = static_cast<double>(model.parameter_count());
  criteria.max_log_likelihood = maximum.value;
  Matrix parameters(1, model.parameter_count());
  Matrix states(1, model.state_count());
  model.evaluator()->outputs_of_rows(Matrix::of_row(maximum.position), 1, parameters, states);
  const Values values = parameters.row(0);
  criteria.maximum_on_bound = touches_a_bound(model, values);
  for (std::size_t j = 0; j < values.size(); ++j)
    criteria.maximum[model.parameters().reported_info(j).name] = values[j];
  criteria.bic = -2 * maximum.value + k * log(n);
  if (n > k + 1) criteria.aicc = -2 * maximum.value + 2 * k * n / (n - k - 1);
  return criteria;
}

CriteriaRemarks remarks_on(const Criteria& criteria, const Model& model) {
  CriteriaRemarks remarks;
  if (model.has_latent_states()) {
    remarks.notes.emplace_back(
        "It has latent states, so AICc and BIC do not apply and DIC is conditional on the states.");
  } else if (model.parameters().has_random_effects()) {
    remarks.notes.emplace_back("It has random effects, so AICc and BIC do not apply.");
  } else if (std::isnan(criteria.aicc) && !std::isnan(criteria.bic)) {
    remarks.notes.emplace_back("It has too few counts for its parameters to have an AICc.");
  }
  if (criteria.maximum_on_bound)
    remarks.notes.emplace_back(
        "Its likelihood is greatest on a prior's bound, on which AICc and BIC therefore depend.");
  if (criteria.p_d < 0)
    remarks.warnings.push_back(
        fmt::format("Its DIC is unreliable (pD is negative, {:.1f}), so it gets no DIC weight. DIC with pV "
                    "can stand in. Model probabilities use neither.",
                    criteria.p_d));
  if (std::isnan(criteria.p_d) && !std::isnan(criteria.mean_deviance)) {
    remarks.warnings.emplace_back("The counts are impossible at the posterior means, so there is no DIC.");
  }
  const double gap = abs(criteria.evidence.value - criteria.gelfand_dey.value);
  if (gap >
      std::max(1.0, 3 * std::hypot(criteria.evidence.standard_error, criteria.gelfand_dey.standard_error))) {
    remarks.warnings.push_back(
        fmt::format("The two estimates of the log evidence differ by {:.1f}. Gelfand-Dey fails on curved "
                    "posteriors; model probabilities use bridge sampling.",
                    gap));
  }
  if (criteria.evidence.standard_error > 0.3) {
    remarks.warnings.push_back(
        fmt::format("The log evidence is uncertain by {:.1f}; run longer before comparing.",
                    criteria.evidence.standard_error));
  }
  return remarks;
}

}  // namespace rookery
