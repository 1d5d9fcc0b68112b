#include "sampling/nuts.hpp"

#include <utility>

namespace rookery {
namespace {

constexpr double divergent_energy_error = 1000;

/// Whether both ends' momenta point along the sum a + b.
bool moves_outwards(Values first, Values last, Values a, Values b) {
  double along_first = 0;
  double along_last = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    along_first += first[i] * (a[i] + b[i]);
    along_last += last[i] * (a[i] + b[i]);
  }
  return along_first > 0 && along_last > 0;
}

void add_scaled(std::span<double> to, double factor, Values values) {
  for (std::size_t i = 0; i < to.size(); ++i) to[i] += factor * values[i];
}

}  // namespace

Nuts::Nuts(Mover& mover)
    : mover_(mover), second_halves_(most_doublings), gradient_(mover.coordinates().dimension()) {
  forward_.momentum = forward_.force = gradient_;
}

double Nuts::energy(const Phase& phase) {
  double squares = 0;
  for (const double p : phase.momentum) squares += p * p;
  return 0.5 * squares - phase.at.density.total;
}

void Nuts::evaluate(Phase& phase) {
  phase.at.density = mover_.evaluator().gradient(phase.at.position, gradient_);
  metric_->pull_back(gradient_, phase.force);
  std::fill_n(phase.force.begin(), held_, 0);
}

bool Nuts::leapfrog(Phase& end, double step, Stretch& result) {
  add_scaled(end.momentum, step / 2, end.force);
  metric_->add_step(end.momentum, step, end.at.position);
  evaluate(end);
  ++steps_;
  // Leaving the possible (G ≤ 0) is a plain rejection; it says nothing about curvature.
  if (end.at.density.total == impossible) return false;
  add_scaled(end.momentum, step / 2, end.force);
  result.log_weight = start_energy_ - energy(end);
  if (!(result.log_weight > -divergent_energy_error)) {
    transition_.divergent = true;
    return false;
  }
  transition_.acceptance += exp(std::min(0.0, result.log_weight));
  result.sample = end.at;
  result.first_momentum = result.last_momentum = result.momentum_sum = end.momentum;
  return true;
}

bool Nuts::append(Stretch& stretch, const Stretch& later) {
  // The last two tests catch turns that fall on the joint, which near-normal targets otherwise slip through.
  const bool outwards =
      moves_outwards(stretch.first_momentum, later.last_momentum, stretch.momentum_sum, later.momentum_sum) &&
      moves_outwards(stretch.first_momentum, later.first_momentum, stretch.momentum_sum,
                     later.first_momentum) &&
      moves_outwards(stretch.last_momentum, later.last_momentum, stretch.last_momentum, later.momentum_sum);
  add_scaled(stretch.momentum_sum, 1, later.momentum_sum);
  stretch.last_momentum = later.last_momentum;
  stretch.log_weight = log_add(stretch.log_weight, later.log_weight);
  return outwards;
}

bool Nuts::extend(Phase& end, double step, std::size_t depth, Stretch& result) {
  if (depth == 0) return leapfrog(end, step, result);
  Stretch& second = second_halves_[depth];
  if (!extend(end, step, depth - 1, result) || !extend(end, step, depth - 1, second)) return false;
  const bool outwards = append(result, second);
  if (mover_.random().accepts(second.log_weight - result.log_weight)) std::swap(result.sample, second.sample);
  return outwards;
}

Transition Nuts::transition(Walker& walker, const Ellipsoid& metric, std::size_t held, double step_size,
                            std::size_t doublings) {
  Random& random = mover_.random();
  metric_ = &metric;
  held_ = held;
  transition_ = {};
  steps_ = 0;
  forward_.at = walker;
  evaluate(forward_);
  for (std::size_t i = 0; i < gradient_.size(); ++i) forward_.momentum[i] = i < held_ ? 0 : random.normal();
  backward_ = forward_;
  start_energy_ = energy(forward_);
  whole_.first_momentum = whole_.last_momentum = whole_.momentum_sum = forward_.momentum;
  whole_.log_weight = 0;

  bool ends_forward = true;
  for (std::size_t depth = 0; depth < doublings; ++depth) {
    const bool forwards = random.uniform() < 0.5;
    if (std::exchange(ends_forward, forwards) != forwards)
      std::swap(whole_.first_momentum, whole_.last_momentum);
    if (!extend(forwards ? forward_ : backward_, forwards ? step_size : -step_size, depth, added_)) break;
    if (random.accepts(added_.log_weight - whole_.log_weight)) walker = added_.sample;
    if (!append(whole_, added_)) break;
  }
  transition_.acceptance /= steps_;
  return transition_;
}

void StepSizeTuner::record(double acceptance) {
  ++count_;
  shortfall_ += (target_ - acceptance - shortfall_) / (count_ + 10);
  current_ = std::clamp(centre_ - sqrt(count_) / 0.1 * shortfall_, -20.0, 1.0);
  average_ = std::lerp(average_, current_, std::pow(count_, -0.75));
}

}  // namespace rookery
