#include "inference/checks/checks.hpp"

#include "base/parallel.hpp"

namespace rookery {
namespace {

/// That of a parameter with no upper bound is taken on the log scale. Otherwise even the widest lognormal
/// would seem to pull it down.
double whole_log_prior(const ParameterTable& table, Values parameters) {
  double total = 0;
  for (std::size_t j = 0; j < parameters.size(); ++j) {
    const auto& [index, prior, is_random_effect] = table.reported()[j];
    if (is_random_effect) continue;
    const bool is_scale =
        !prior.discrete() && prior.support().lower >= 0 && prior.support().upper == infinity;
    total += prior.log_density(parameters[j]) + (is_scale ? log(parameters[j]) : 0);
  }
  return total;
}

}  // namespace

Checks check_fit(const Model& model, const Matrix& parameters, const Matrix& states, std::uint64_t seed,
                 unsigned threads) {
  Matrix pointwise(states.rows(), model.observations().size());
  std::vector<double> totals(states.rows());
  std::vector<double> log_priors(states.rows());
  parallel_for(states.rows(), threads, [&](std::size_t i) {
    model.log_likelihoods({parameters.row(i), states.row(i)}, pointwise.row(i));
    totals[i] = sum(pointwise.row(i));
    log_priors[i] = whole_log_prior(model.parameters(), parameters.row(i));
  });
  Checks checks;
  checks.sensitivity.resize(parameters.columns());
  parallel_for(2 + parameters.columns(), threads, [&](std::size_t task) {
    if (task == 0) checks.predictive = check_predictions(model, parameters, states, seed);
    if (task == 1) checks.loo = psis_loo(pointwise);
    // A random effect has no prior of its own; its hyperparameters answer for it.
    if (task >= 2 && !model.parameters().reported()[task - 2].random_effect)
      checks.sensitivity[task - 2] = sensitivity_of(model.parameters().reported()[task - 2].prior,
                                                    parameters.column(task - 2), totals, log_priors);
  });
  return checks;
}

}  // namespace rookery
