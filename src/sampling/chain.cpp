#include "sampling/chain.hpp"

namespace rookery {
namespace {

/// Reading the clock costs a tenth of a cheap iteration, so cheap ones read it seldom.
bool gives_up(const Kernel& kernel, std::size_t iteration, const Deadline& deadline) {
  return (!kernel.plain_walk || iteration % 32 == 0) && deadline.passed();
}

}  // namespace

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
  for (Matrix* matrix : {&positions, &parameters, &states})
    *matrix = matrix->thinned(kept, matrix->columns());
  for (std::size_t i = 0; i < kept; ++i) log_densities[i] = log_densities[i * log_densities.size() / kept];
  log_densities.resize(kept);
}

Kernel hamiltonian_kernel(Ellipsoid metric, Coordinates coordinates, double target_acceptance,
                          std::size_t doublings) {
  return {.proposal = Mixture({{1, Ellipsoid()}}),
          .metric = std::move(metric),
          .hamiltonian = true,
          .held = coordinates.discrete,
          .target_acceptance = target_acceptance,
          .doublings = doublings};
}

MarkovChain::MarkovChain(const Target& target, Walker start, Random random, double step_size)
    : mover_(target, random),
      nuts_(mover_),
      walker_(std::move(start)),
      step_size_(step_size),
      trace_(target),
      parameters_(target.parameter_count()),
      states_(target.state_count()) {}

double MarkovChain::iterate(const Kernel& kernel, double step_size) {
  if (kernel.plain_walk) return mover_.walk(walker_, kernel.metric, step_size) ? 1 : 0;
  // Parameters and states take turns twice, since each limits how far the other can move.
  for (const int turn : {1, 0}) {
    if (kernel.jumps + turn > 1) mover_.jump(walker_, kernel.proposal, (kernel.jumps + turn) / 2);
    for (int i = 0; i < (kernel.redraws + turn) / 2; ++i) mover_.redraw_latents(walker_);
  }
  for (int i = 0; i < kernel.refreshes; ++i) mover_.refresh_latents(walker_);
  if (!kernel.hamiltonian || kernel.held > mover_.coordinates().discrete)
    mover_.walk_locally(walker_, kernel.proposal);
  mover_.nudge_discrete(walker_);
  mover_.move_between_modes(walker_);
  if (!kernel.hamiltonian) return 1;
  const Transition transition =
      nuts_.transition(walker_, kernel.metric, kernel.held, step_size, kernel.doublings);
  divergences_ += transition.divergent ? 1 : 0;
  return transition.acceptance;
}

Matrix MarkovChain::warm_up(const Kernel& kernel, std::size_t iterations, const Deadline& deadline) {
  const std::size_t dimension = walker_.position.size();
  if (std::isnan(step_size_))
    step_size_ = kernel.plain_walk ? walk_scale(dimension) : std::pow(static_cast<double>(dimension), -0.25);
  StepSizeTuner step(step_size_, kernel.target_acceptance);
  ScaleTuner scale(step_size_);
  Matrix visited(0, dimension);
  const std::size_t spacing = iterations / 2000 + 1;
  for (std::size_t i = 0; i < iterations && !gives_up(kernel, i, deadline); ++i) {
    const double acceptance = iterate(kernel, kernel.plain_walk ? scale.scale() : step.current());
    if (kernel.hamiltonian) step.record(acceptance);
    if (kernel.plain_walk && i < 10'000) scale.record(acceptance > 0);
    if (i % spacing == 0) visited.add_row(walker_.position);
  }
  step_size_ = kernel.plain_walk ? scale.scale() : step.settled();
  divergences_ = 0;
  return visited;
}

void MarkovChain::sample(const Kernel& kernel, std::size_t draws, std::size_t thin,
                         const Deadline& deadline) {
  while (trace_.size() < draws) {
    for (std::size_t i = 0; i < thin; ++i, ++iterations_) {
      if (gives_up(kernel, iterations_, deadline)) return;
      iterate(kernel, step_size_);
    }
    keep_position();
  }
}

void MarkovChain::keep_position() {
  mover_.evaluator().outputs(walker_.position, parameters_, states_);
  trace_.positions.add_row(walker_.position);
  trace_.parameters.add_row(parameters_);
  trace_.states.add_row(states_);
  trace_.log_densities.push_back(walker_.density.total);
}

}  // namespace rookery
