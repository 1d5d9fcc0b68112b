#include "sampling/trace.hpp"

namespace rookery {

Trace::Trace(const Target& target)
    : positions(0, target.coordinates().dimension()),
      parameters(0, target.parameter_count()),
      states(0, target.state_count()) {}

void Trace::append(const Trace& other, std::size_t count) {
  positions.add_rows(other.positions, count);
  parameters.add_rows(other.parameters, count);
  states.add_rows(other.states, count);
  log_densities.insert(log_densities.end(), other.log_densities.begin(),
                       other.log_densities.begin() + static_cast<std::ptrdiff_t>(count));
}

void Trace::reserve(std::size_t draws) {
  for (Matrix* matrix : {&positions, &parameters, &states}) matrix->reserve(draws);
}

void Trace::halve() {
  const std::size_t kept = size() / 2;
  for (Matrix* matrix : {&positions, &parameters, &states}) matrix->thin_to(kept);
  for (std::size_t i = 0; i < kept; ++i) log_densities[i] = log_densities[i * log_densities.size() / kept];
  log_densities.resize(kept);
}

}  // namespace rookery
