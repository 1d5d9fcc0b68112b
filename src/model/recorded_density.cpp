#include "model/recorded_density.hpp"

#include <numeric>

namespace rookery {

Density density_from(double log_prior, double total, Values latents) {
  if (!std::isfinite(total)) return {};
  const double squares = std::transform_reduce(latents.begin(), latents.end(), latents.begin(), 0.0);
  return {log_prior - 0.5 * squares - log_sqrt_two_pi * static_cast<double>(latents.size()), total};
}

ReplayEvaluator::ReplayEvaluator(const Model& model, const RecordedDensity& recorded)
    : model_(model),
      recorded_(recorded),
      for_densities_(recorded.for_densities),
      for_gradients_(recorded.for_gradients),
      outputs_(0, model.parameter_count() + model.state_count()) {
  if (recorded.for_outputs) for_outputs_.emplace(*recorded.for_outputs);
}

void ReplayEvaluator::read_densities(const Matrix& points, std::span<Density> results) const {
  for (std::size_t i = 0; i < results.size(); ++i)
    results[i] =
        density_from(densities_(i, 1), densities_(i, 0), points.row(i).last(model_.coordinates().latents));
}

void ReplayEvaluator::densities(const Matrix& points, std::span<Density> results) {
  densities_.make_room(results.size());
  for_densities_.run_rows(points, results.size(), densities_);
  read_densities(points, results);
}

void ReplayEvaluator::gradients(const Matrix& points, Matrix& derivatives, std::span<Density> results) {
  densities_.make_room(results.size());
  for_gradients_.differentiate_rows(points, results.size(), densities_, derivatives);
  read_densities(points, results);
}

void ReplayEvaluator::outputs_of_rows(const Matrix& points, std::size_t count, Matrix& parameters,
                                      Matrix& states) {
  if (!for_outputs_) {
    for (std::size_t i = 0; i < count; ++i) plain_outputs(points.row(i), parameters.row(i), states.row(i));
    return;
  }
  outputs_.make_room(count);
  for_outputs_->run_rows(points, count, outputs_);
  for (std::size_t i = 0; i < count; ++i) {
    std::ranges::copy(outputs_.row(i).first(parameters.columns()), parameters.row(i).begin());
    std::ranges::copy(outputs_.row(i).last(states.columns()), states.row(i).begin());
  }
}

}  // namespace rookery
