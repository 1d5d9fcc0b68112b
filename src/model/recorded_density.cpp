#include "model/recorded_density.hpp"

namespace rookery {

RecordedPass::RecordedPass(const Recording& recording, const Traced& total, const Traced& base,
                           const std::vector<Traced>& outputs)
    : for_densities(recording, {{total + recording.requirements(), base}}),
      for_gradients(Program::for_derivatives(recording, {total + recording.requirements(), base})),
      for_outputs(recording, {outputs}) {}

PassReplay::PassReplay(const RecordedPass& pass)
    : for_densities_(pass.for_densities),
      for_gradients_(pass.for_gradients),
      for_outputs_(pass.for_outputs),
      outputs_(0, pass.for_outputs.section(0).results.size()) {}

void PassReplay::read_densities(std::span<Density> results) const {
  for (std::size_t i = 0; i < results.size(); ++i)
    results[i] = std::isfinite(densities_(i, 0)) ? Density{densities_(i, 1), densities_(i, 0)} : Density{};
}

void PassReplay::densities(const Matrix& points, std::span<Density> results) {
  densities_.make_room(results.size());
  for_densities_.run_rows(points, results.size(), densities_);
  read_densities(results);
}

void PassReplay::gradients(const Matrix& points, Matrix& derivatives, std::span<Density> results) {
  densities_.make_room(results.size());
  for_gradients_.differentiate_rows(points, results.size(), densities_, derivatives);
  read_densities(results);
}

void PassReplay::outputs(const Matrix& points, std::size_t count, Matrix& parameters, Matrix& states) {
  outputs_.make_room(count);
  for_outputs_.run_rows(points, count, outputs_);
  for (std::size_t i = 0; i < count; ++i) {
    std::ranges::copy(outputs_.row(i).first(parameters.columns()), parameters.row(i).begin());
    std::ranges::copy(outputs_.row(i).last(states.columns()), states.row(i).begin());
  }
}

}  // namespace rookery
