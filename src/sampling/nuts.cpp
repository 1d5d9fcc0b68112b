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
  begin_step();
}

void Nuts::begin_step() {
  ++steps_;
  origin_ = end();
  origin_energy_ = energy(origin_);
  parts_ = 1;
  parts_done_ = 0;
  begin_leapfrog();
}

void Nuts::begin_pass(std::size_t parts) {
  end() = origin_;
  parts_ = parts;
  parts_done_ = 0;
  begin_leapfrog();
}

void Nuts::begin_leapfrog() {
  add_scaled(end().momentum, step() / 2, end().gradient);
  mass_matrix_->add_step(end().momentum, step(), end().at.position);
}

Nuts::StepState Nuts::end_leapfrog() {
  constexpr double tolerated_error = tuning.nuts.tolerated_energy_error;
  // A smooth path out of the possible (G ≤ 0) is a plain rejection, which shorter parts would not mend.
  const bool has_left = end().at.density.total == impossible;
  if (has_left && parts_done_ > 1 && energy_error_ <= tolerated_error) return StepState::failed;
  add_scaled(end().momentum, step() / 2, end().gradient);
  const double now = has_left ? infinity : energy(end());
  energy_error_ = abs(now - origin_energy_);
  if (++parts_done_ < parts_ && energy_error_ < tuning.nuts.delta_max) {
    begin_leapfrog();
    return StepState::under_way;
  }
  const bool is_kept = energy_error_ <= tolerated_error;
  if (phase_ == Phase::checking) {
    // The way back would take fewer parts, and so would not lead to where the step began.
    if (is_kept) return StepState::failed;
    if (2 * parts_ < parts_taken_) {
      begin_pass(2 * parts_);
      return StepState::under_way;
    }
    end() = origin_;
    phase_ = Phase::integrating;
    return StepState::taken;
  }
  if (!is_kept) {
    divergent_ = parts_ >= tuning.nuts.most_parts && !has_left;
    if (parts_ >= tuning.nuts.most_parts) return StepState::failed;
    begin_pass(2 * parts_);
    return StepState::under_way;
  }
  parts_taken_ = parts_;
  if (parts_ == 1) return StepState::taken;
  origin_ = end();
  origin_energy_ = now;
  phase_ = Phase::checking;
  begin_pass(1);
  return StepState::under_way;
}

bool Nuts::end_step() {
  auto top = static_cast<std::size_t>(std::popcount(leapfrog_steps_++));
  Subtree& leaf = pending_[top];
  leaf.log_weight = start_energy_ - energy(end());
  // A step that had to be split counts against the step size.
  if (parts_taken_ == 1) accepted_ += exp(std::min(0.0, leaf.log_weight));
  leaf.sample = end();
  leaf.first_momentum = leaf.last_momentum = leaf.momentum_sum = end().momentum;
  for (std::size_t depth = 1; leapfrog_steps_ % (std::size_t{1} << depth) == 0; ++depth, --top) {
    Subtree& earlier = pending_[top - 1];
    if (!append(earlier, pending_[top], depth == 1)) return false;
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
  const StepState state = end_leapfrog();
  if (state == StepState::under_way) return;
  if (state == StepState::taken && end_step()) {
    if (leapfrog_steps_ < std::size_t{1} << depth_) return begin_step();
    Subtree& added = pending_.front();
    if (random_.accepts(added.log_weight - whole_.log_weight)) std::swap(sample_, added.sample);
    if (append(whole_, added, depth_ == 0) && ++depth_ < doublings_) return begin_doubling();
  }
  if (sample_.at.position != walker_.position) walker_ = sample_.at;
  phase_ = Phase::over;
}

bool Nuts::append(Subtree& subtree, const Subtree& later, bool are_single_points) {
  // The last two tests catch turns that fall on the joint, which near-normal targets otherwise slip through.
  const bool outwards =
      moves_outwards(subtree.first_momentum, later.last_momentum, subtree.momentum_sum, later.momentum_sum) &&
      (are_single_points || (moves_outwards(subtree.first_momentum, later.first_momentum,
                                            subtree.momentum_sum, later.first_momentum) &&
                             moves_outwards(subtree.last_momentum, later.last_momentum, subtree.last_momentum,
                                            later.momentum_sum)));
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
