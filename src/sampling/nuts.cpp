#include "sampling/nuts.hpp"

#include <Eigen/Core>
#include <bit>

namespace rookery {
namespace {

Eigen::Map<const Eigen::VectorXd> as_vector(Values values) { return {values.data(), std::ssize(values)}; }

/// Whether both ends' momenta point along the sum a + b.
bool moves_outwards(Values first, Values last, Values a, Values b) {
  const auto both = as_vector(a) + as_vector(b);
  return as_vector(first).dot(both) > 0 && as_vector(last).dot(both) > 0;
}

}  // namespace

Nuts::Nuts(Walker& walker, Random& random) : walker_(walker), random_(random), pending_(most_doublings + 1) {
  for (End& one : ends_) one.momentum = one.gradient = walker.position;
}

double Nuts::energy(const End& end) {
  return 0.5 * as_vector(end.momentum).squaredNorm() - end.at.density.total;
}

void Nuts::begin(const Gaussian& mass_matrix, std::size_t held, double step_size, std::size_t doublings) {
  mass_matrix_ = &mass_matrix;
  held_ = held;
  step_size_ = step_size;
  doublings_ = doublings;
  phase_ = Phase::starting;
  forwards_ = true;
  end().at = walker_;
  if (sample_.at.position != walker_.position) return;
  static_cast<Point&>(end()) = sample_;
  begin_trajectory();
}

void Nuts::begin_trajectory() {
  End& start = end();
  std::fill_n(start.momentum.begin(), held_, 0);
  random_.fill_normal(std::span(start.momentum).subspan(held_));
  ends_.front() = start;
  sample_ = start;
  start_energy_ = energy(start);
  whole_.first_momentum = whole_.last_momentum = whole_.momentum_sum = start.momentum;
  whole_.log_weight = steps_ = accepted_ = 0;
  divergent_ = false;
  depth_ = 0;
  phase_ = Phase::integrating;
  begin_doubling();
}

void Nuts::begin_doubling() {
  const bool forwards = random_.uniform() < 0.5;
  if (std::exchange(forwards_, forwards) != forwards) std::swap(whole_.first_momentum, whole_.last_momentum);
  leapfrog_steps_ = 0;
  begin_leapfrog();
}

void Nuts::begin_leapfrog() {
  add_scaled(end().momentum, step() / 2, end().gradient);
  mass_matrix_->add_step(end().momentum, step(), end().at.position);
}

bool Nuts::end_leapfrog() {
  ++steps_;
  // Leaving the possible (G ≤ 0) is a plain rejection; it says nothing about curvature.
  if (end().at.density.total == impossible) return false;
  add_scaled(end().momentum, step() / 2, end().gradient);
  auto top = static_cast<std::size_t>(std::popcount(leapfrog_steps_++));
  Subtree& leaf = pending_[top];
  leaf.log_weight = start_energy_ - energy(end());
  divergent_ = !(leaf.log_weight > -tuning.nuts.delta_max);
  if (divergent_) return false;
  accepted_ += exp(std::min(0.0, leaf.log_weight));
  leaf.sample = end();
  leaf.first_momentum = leaf.last_momentum = leaf.momentum_sum = end().momentum;
  for (int joins = std::countr_zero(leapfrog_steps_); joins > 0; --joins, --top) {
    Subtree& earlier = pending_[top - 1];
    if (!append(earlier, pending_[top])) return false;
    if (random_.accepts(pending_[top].log_weight - earlier.log_weight))
      std::swap(earlier.sample, pending_[top].sample);
  }
  return true;
}

void Nuts::supply_gradient(Density density, Values gradient) {
  end().at.density = density;
  mass_matrix_->pull_back(gradient, end().gradient);
  std::fill_n(end().gradient.begin(), held_, 0);
  if (phase_ == Phase::starting) return begin_trajectory();
  if (end_leapfrog()) {
    if (leapfrog_steps_ < std::size_t{1} << depth_) return begin_leapfrog();
    Subtree& added = pending_.front();
    if (random_.accepts(added.log_weight - whole_.log_weight)) std::swap(sample_, added.sample);
    if (append(whole_, added) && ++depth_ < doublings_) return begin_doubling();
  }
  if (sample_.at.position != walker_.position) walker_ = sample_.at;
  phase_ = Phase::over;
}

bool Nuts::append(Subtree& subtree, const Subtree& later) {
  // The last two tests catch turns that fall on the joint, which near-normal targets otherwise slip through.
  const bool outwards =
      moves_outwards(subtree.first_momentum, later.last_momentum, subtree.momentum_sum, later.momentum_sum) &&
      moves_outwards(subtree.first_momentum, later.first_momentum, subtree.momentum_sum,
                     later.first_momentum) &&
      moves_outwards(subtree.last_momentum, later.last_momentum, subtree.last_momentum, later.momentum_sum);
  add_scaled(subtree.momentum_sum, 1, later.momentum_sum);
  subtree.last_momentum = later.last_momentum;
  subtree.log_weight = log_add(subtree.log_weight, later.log_weight);
  return outwards;
}

void StepSizeTuner::record(double acceptance) {
  ++count_;
  constexpr Interval log_step_sizes{-20, 1};
  h_bar_ += (delta_ - acceptance - h_bar_) / (count_ + tuning.nuts.t0);
  current_ =
      std::clamp(mu_ - sqrt(count_) / tuning.nuts.gamma * h_bar_, log_step_sizes.lower, log_step_sizes.upper);
  average_ = std::lerp(average_, current_, std::pow(count_, -tuning.nuts.kappa));
}

}  // namespace rookery
