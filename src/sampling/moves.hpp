#pragma once

#include "model/target.hpp"
#include "sampling/control.hpp"
#include "sampling/proposal.hpp"

namespace rookery {

struct Walker {
  std::vector<double> position;
  Density density;
};

/// A random stream, with independence proposals that were drawn from it ahead of need.
struct Supply {
  Random random;
  Matrix offers{};
  std::vector<double> log_offers{};
  /// Where the parameters are the whole point, their densities are known in advance too.
  std::vector<Density> densities{};
  std::size_t used = 0;

  /// For when the proposal changes.
  void discard_offers() { used = offers.rows(); }
};

struct Member {
  Walker* walker;
  Supply* supply;
};

/// Walkers that move at the same time, so that their densities can be worked out side by side. One with a
/// supply of its own goes the same way in any party.
using Party = std::span<const Member>;

/// The Metropolis-Hastings moves that need no gradient, with one thread's workspace. Each leaves
/// base × (total / base)^heat as it is, and returns how many of its proposals were accepted.
class Mover {
 public:
  explicit Mover(const Target& target);

  [[nodiscard]] Evaluator& evaluator() { return *evaluator_; }
  [[nodiscard]] Coordinates coordinates() const { return coordinates_; }
  [[nodiscard]] Walker walker_at(Values position);
  [[nodiscard]] std::vector<Walker> walkers_at(const Matrix& positions);
  void set_heat(double heat) { heat_ = heat; }

  /// Proposes all parameters afresh, `tries` times. The latent coordinates stay, so the states follow the
  /// parameters.
  int jump(Party party, const Proposal& proposal, int tries);
  /// A random-walk step in the coordinates that `shape` covers, on a scale within `variety` of `scale`.
  int walk(Party party, const Ellipsoid& shape, double scale, double variety = 0);
  /// A step along one of the proposal's components, on a scale picked at random.
  int walk_locally(Party party, const Proposal& shapes);
  /// A step in each discrete parameter.
  int nudge_discrete(Party party);
  /// Moves a run of latent coordinates part of the way to a new standard normal draw (Crank-Nicolson).
  int refresh_latents(Party party);
  /// Proposes all latent coordinates afresh, `tries` times.
  int redraw_latents(Party party, int tries);
  /// Tries the target's own proposals.
  int move_between_modes(Party party);

 private:
  /// `propose(random, candidate)` changes a copy of a walker's position, and returns ln q(back) − ln
  /// q(forth).
  int attempt(Party party, const auto& propose);
  /// For proposals that do not depend on what they replace, and so can all be made before any is decided.
  /// `offer(supply, row)` fills that candidate; `log_offer(position)` is the log density of offering it.
  int attempt_in_turn(Party party, int tries, bool are_evaluated, const auto& offer, const auto& log_offer);
  void make_room(std::size_t candidates);
  bool decide(Member member, std::size_t row, double log_correction);
  void restock(Supply& supply, const Proposal& proposal);

  Coordinates coordinates_;
  std::unique_ptr<Evaluator> evaluator_;
  double heat_ = 1;
  Matrix candidates_;
  std::vector<Density> densities_;
  std::vector<double> log_terms_;
  std::vector<Member> proposers_;
  std::vector<double> noise_;
};

/// Calls `move` with one set of lanes after another of walkers that share a supply, until the deadline
/// passes.
void in_parties(std::span<Walker> walkers, Supply& supply, const Deadline& deadline,
                const std::function<void(Party)>& move);

/// The best random-walk scale for a normal target of that dimension (Roberts, Gelman and Gilks 1997).
double walk_scale(std::size_t dimension);

/// Steers a random walk's scale towards an acceptance rate of 0.3.
class ScaleTuner {
 public:
  explicit ScaleTuner(double scale) : scale_(scale) {}

  [[nodiscard]] double scale() const { return scale_; }
  void record(int accepted, std::size_t tries = 1) {
    steps_ += static_cast<double>(tries);
    scale_ *= exp((accepted - 0.3 * static_cast<double>(tries)) /
                  std::max(sqrt(steps_), static_cast<double>(tries) / 3));
  }

 private:
  double scale_;
  double steps_ = 4;
};

}  // namespace rookery
