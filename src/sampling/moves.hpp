#pragma once

#include "model/target.hpp"
#include "sampling/control.hpp"
#include "sampling/proposal.hpp"
#include "sampling/tuning.hpp"

namespace rookery {

struct Walker {
  std::vector<double> position;
  Density density;
};

/// A random stream, with independence proposals that were drawn from it ahead of need.
struct ProposalBuffer {
  Random random;
  Matrix proposals{};
  std::vector<double> log_proposals{};
  /// Where the parameters are the whole point, their densities are known in advance too.
  std::vector<Density> densities{};
  std::size_t used = 0;

  /// For when the proposal changes.
  void discard() { used = proposals.rows(); }
};

struct BatchMember {
  Walker* walker;
  ProposalBuffer* buffer;
};

/// Walkers that move at the same time, so that their densities can be worked out side by side. One with a
/// buffer of its own goes the same way in any batch.
using LaneBatch = std::span<const BatchMember>;

/// Proposals that carry a point from one mode to another.
struct Jumps {
  int tries = 0;
  /// Returns ln q(back) − ln q(forth). Several threads may call it at once.
  std::function<double(Random&, std::span<double>)> propose{};
};

/// The Metropolis-Hastings moves that need no gradient, with one thread's workspace. Each leaves
/// base × (total / base)^inverse_temperature as it is, and returns how many of its proposals were accepted.
class MetropolisMoves {
 public:
  explicit MetropolisMoves(const Target& target);

  [[nodiscard]] Evaluator& evaluator() { return *evaluator_; }
  [[nodiscard]] Coordinates coordinates() const { return coordinates_; }
  [[nodiscard]] Walker walker_at(Values position);
  [[nodiscard]] std::vector<Walker> walkers_at(const Matrix& positions);
  void set_inverse_temperature(double inverse_temperature) { inverse_temperature_ = inverse_temperature; }

  /// Proposes all parameters afresh, `tries` times (Tierney 1994). The latent coordinates stay, so the states
  /// follow the parameters.
  int independence_step(LaneBatch batch, const Proposal& proposal, int tries);
  /// A random-walk step in the coordinates that `shape` covers, on a scale within `variety` of `scale`.
  int walk(LaneBatch batch, const Gaussian& shape, double scale, double variety = 0);
  /// A step in each discrete parameter.
  int step_discrete(LaneBatch batch);
  /// Moves a run of latent coordinates part of the way to a new standard normal draw (preconditioned
  /// Crank-Nicolson: Cotter, Roberts, Stuart and White 2013).
  int refresh_latents(LaneBatch batch);
  /// Proposes all latent coordinates afresh, `tries` times.
  int redraw_latents(LaneBatch batch, int tries);
  /// Tries the target's own proposals, and those jumps.
  int move_between_modes(LaneBatch batch, const Jumps& jumps);

 private:
  /// `propose(random, candidate)` changes a copy of a walker's position, and returns ln q(back) − ln
  /// q(forth).
  int try_once(LaneBatch batch, const auto& propose);
  /// For proposals that do not depend on what they replace, and so can all be made before any is decided.
  /// `propose(buffer, row)` fills that candidate; `log_proposal(position)` is the log density of offering it.
  int try_in_turn(LaneBatch batch, int tries, bool are_evaluated, const auto& propose,
                  const auto& log_proposal);
  void make_room(std::size_t candidates);
  bool decide(BatchMember member, std::size_t row, double log_correction);
  void refill(ProposalBuffer& buffer, const Proposal& proposal);

  Coordinates coordinates_;
  std::unique_ptr<Evaluator> evaluator_;
  double inverse_temperature_ = 1;
  Matrix candidates_;
  std::vector<Density> densities_;
  std::vector<double> log_terms_;
  std::vector<BatchMember> proposers_;
  std::vector<double> noise_;
};

/// Calls `move` with one set of lanes after another of walkers that share a buffer, until the deadline
/// passes.
void in_lane_batches(std::span<Walker> walkers, ProposalBuffer& buffer, const Deadline& deadline,
                     const std::function<void(LaneBatch)>& move);

/// The best random-walk scale for a normal target of that dimension (Roberts, Gelman and Gilks 1997).
double walk_scale(std::size_t dimension);

/// Steers a random walk's scale towards a set acceptance rate, by Robbins-Monro steps.
class ScaleTuner {
 public:
  explicit ScaleTuner(double scale) : scale_(scale) {}

  [[nodiscard]] double scale() const { return scale_; }
  void record(int accepted, std::size_t tries = 1) {
    steps_ += static_cast<double>(tries);
    scale_ *= exp((accepted - tuning.metropolis.walk_acceptance * static_cast<double>(tries)) /
                  std::max(sqrt(steps_), static_cast<double>(tries) / 3));
  }

 private:
  double scale_;
  double steps_ = 4;
};

}  // namespace rookery
