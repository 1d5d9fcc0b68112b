#include "model/latent/kalman.hpp"

#include <numeric>

namespace rookery {
namespace {

/// state = transition × state.
void advance(const LinearStep<double>& step, std::vector<double>& state, std::vector<double>& work) {
  work.assign(state.size(), 0);
  for (const auto& [row, column, value] : step.transition) work[row] += value * state[column];
  state.swap(work);
}

}  // namespace

const Matrix& SimulationSmoother::draw(std::span<const LinearStep<double>> steps, Random& random) {
  const std::size_t size = steps.front().constants.size();
  if (states_.rows() != steps.size() || states_.columns() != size)
    weighted_ = states_ = Matrix(steps.size(), size);
  gains_.clear();
  variances_.clear();
  filter_.log_likelihood(steps, [&](double variance, std::span<const double> covariances) {
    variances_.push_back(variance);
    for (const double covariance : covariances) gains_.push_back(covariance / variance);
  });
  simulate(steps, random);
  weigh_innovations(steps);
  add_smoothed_means(steps);
  return states_;
}

/// The gains do not depend on the readings, so they serve to filter what the simulated ones miss.
void SimulationSmoother::simulate(std::span<const LinearStep<double>> steps, Random& random) {
  const std::size_t size = states_.columns();
  mean_.assign(size, 0);
  innovations_.clear();
  for (std::size_t t = 0; t < steps.size(); ++t) {
    const LinearStep<double>& step = steps[t];
    const std::span<double> state = states_.row(t);
    std::ranges::copy(step.constants, state.begin());
    for (const auto& [row, column, value] : step.transition) state[row] += value * states_(t - 1, column);
    double score = 0;
    for (std::size_t a = 0; a < step.shocks.size(); ++a) {
      if (a == 0 || step.shocks[a].column != step.shocks[a - 1].column) score = random.normal();
      state[step.shocks[a].row] += step.shocks[a].value * score;
    }
    advance(step, mean_, work_);
    for (const auto& [element, value, variance] : step.readings) {
      const double innovation = value - state[element] - sqrt(variance) * random.normal() - mean_[element];
      for (std::size_t i = 0; i < size; ++i) mean_[i] += gains_[innovations_.size() * size + i] * innovation;
      innovations_.push_back(innovation);
    }
  }
}

void SimulationSmoother::weigh_innovations(std::span<const LinearStep<double>> steps) {
  const std::size_t size = states_.columns();
  std::size_t k = innovations_.size();
  for (std::size_t t = steps.size(); t-- > 0;) {
    const std::span<double> sum = weighted_.row(t);
    std::ranges::fill(sum, 0);
    if (t + 1 < steps.size()) {
      for (const auto& [row, column, value] : steps[t + 1].transition)
        sum[column] += value * weighted_(t + 1, row);
    }
    for (std::size_t i = steps[t].readings.size(); i-- > 0;) {
      --k;
      const double explained = std::inner_product(sum.begin(), sum.end(), &gains_[k * size], 0.0);
      sum[steps[t].readings[i].element] += innovations_[k] / variances_[k] - explained;
    }
  }
}

void SimulationSmoother::add_smoothed_means(std::span<const LinearStep<double>> steps) {
  std::ranges::fill(mean_, 0);
  for (std::size_t t = 0; t < steps.size(); ++t) {
    advance(steps[t], mean_, work_);
    const auto& shocks = steps[t].shocks;
    for (std::size_t first = 0, end = 0; first < shocks.size(); first = end) {
      double score = 0;
      for (; end < shocks.size() && shocks[end].column == shocks[first].column; ++end)
        score += shocks[end].value * weighted_(t, shocks[end].row);
      for (std::size_t a = first; a < end; ++a) mean_[shocks[a].row] += shocks[a].value * score;
    }
    for (std::size_t i = 0; i < mean_.size(); ++i) states_(t, i) += mean_[i];
  }
}

}  // namespace rookery
