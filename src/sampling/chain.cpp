#include "sampling/chain.hpp"

namespace rookery {

MarkovChain::MarkovChain(const Target& target, Walker start, Random random, double step_size)
    : moves_(target),
      walker_(std::move(start)),
      buffer_{random},
      nuts_(walker_, buffer_.random),
      plain_walk_(walker_, buffer_.random),
      step_size_(step_size),
      trace_(target),
      unreported_(Lanes::width, walker_.position.size()),
      parameters_(Lanes::width, target.parameter_count()),
      states_(Lanes::width, target.state_count()) {}

void MarkovChain::begin_warm_up(const Kernel& kernel, std::size_t iterations) {
  const std::size_t dimension = walker_.position.size();
  // The best leapfrog step falls as the fourth root of the dimension (Neal 2011).
  if (std::isnan(step_size_))
    step_size_ = kernel.plain_walk ? walk_scale(dimension) : std::pow(static_cast<double>(dimension), -0.25);
  warm_up_ = {iterations, StepSizeTuner(step_size_, kernel.target_acceptance), ScaleTuner(step_size_),
              Matrix(0, dimension)};
  // The kernel may be new.
  buffer_.discard();
  nuts_.forget_gradient();
  plain_walk_.discard_steps();
}

Matrix MarkovChain::end_warm_up(const Kernel& kernel) {
  WarmUp done = std::exchange(warm_up_, std::nullopt).value();
  if (kernel.hamiltonian) step_size_ = done.step.settled();
  return std::move(done.visited);
}

void MarkovChain::begin_sampling(std::size_t draws, std::size_t thin) {
  draws_ = draws;
  thin_ = thin;
}

void MarkovChain::end_iteration(const Kernel& kernel, Transition transition) {
  if (!warm_up_) {
    ++iterations_;
    divergences_ += transition.divergent ? 1 : 0;
    if (++since_kept_ >= thin_) keep_position();
    return;
  }
  if (kernel.hamiltonian) {
    warm_up_->step.record(transition.acceptance);
    step_size_ = warm_up_->step.current();
  } else if (kernel.plain_walk && is_tuning()) {
    warm_up_->scale.record(transition.acceptance > 0 ? 1 : 0);
    step_size_ = warm_up_->scale.scale();
  }
  constexpr std::size_t most_recorded = 2000;
  if (warm_up_->done++ % (warm_up_->iterations / most_recorded + 1) == 0)
    warm_up_->visited.add_row(walker_.position);
}

void MarkovChain::keep_position() {
  if (repeats_.empty() || !std::ranges::equal(unreported_.row(repeats_.size() - 1), walker_.position)) {
    if (repeats_.size() == unreported_.rows()) end_sampling();
    std::ranges::copy(walker_.position, unreported_.row(repeats_.size()).begin());
    repeats_.push_back(0);
  }
  ++repeats_.back();
  ++kept_;
  since_kept_ = 0;
  trace_.positions.add_row(walker_.position);
  trace_.log_densities.push_back(walker_.density.total);
}

void MarkovChain::end_sampling() {
  moves_.evaluator().outputs_of_rows(unreported_, repeats_.size(), parameters_, states_);
  for (std::size_t i = 0; i < repeats_.size(); ++i) {
    for (std::size_t repeat = 0; repeat < repeats_[i]; ++repeat) {
      trace_.parameters.add_row(parameters_.row(i));
      trace_.states.add_row(states_.row(i));
    }
  }
  repeats_.clear();
}

void MarkovChain::halve_trace() {
  trace_.halve();
  kept_ = trace_.size();
}

}  // namespace rookery
