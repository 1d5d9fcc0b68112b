#pragma once

#include "sampling/moves.hpp"

namespace rookery {

constexpr std::size_t most_doublings = 9;

struct Transition {
  double acceptance = 0;
  /// The integrator lost the energy: the posterior curves more sharply here than the step can follow.
  bool divergent = false;
};

/// The multinomial No-U-Turn sampler (Hoffman and Gelman 2014; Betancourt 2017). It works in the coordinates
/// that `mass_matrix` makes standard, and leaves the first `held` of them as they are. It asks for one
/// gradient at a time, so that those of several chains can be worked out side by side.
///
/// A step that loses the energy is taken again in 2, 4, 8 or more parts, as in WALNUTS (Bou-Rabee, Carpenter,
/// Kleppe and Liu 2025). So one step size serves both a funnel's mouth and its neck.
class Nuts {
 public:
  /// The references must outlive it.
  Nuts(Walker& walker, Random& random);

  /// `mass_matrix` must not change until `forget_gradient` is called. A transition is under way afterwards.
  void begin(const Gaussian& mass_matrix, std::size_t held, double step_size, std::size_t doublings);
  void forget_gradient() { sample_.at.position.clear(); }
  [[nodiscard]] bool is_under_way() const { return phase_ != Phase::over; }
  /// The position whose gradient it needs next.
  [[nodiscard]] Values next_position() const { return end().at.position; }
  void supply_gradient(Density density, Values gradient);
  /// Of the transition that has just ended.
  [[nodiscard]] Transition transition() const { return {accepted_ / steps_, divergent_}; }

 private:
  using Vector = std::vector<double>;
  enum class Phase : std::uint8_t { over, starting, integrating, checking };
  enum class StepState : std::uint8_t { under_way, taken, failed };

  struct Point {
    Walker at;
    Vector gradient;
  };
  struct End : Point {
    Vector momentum;
  };
  /// A part of the trajectory, in the order in which it was integrated.
  struct Subtree {
    Point sample;
    Vector first_momentum, last_momentum, momentum_sum;
    double log_weight = 0;
  };

  [[nodiscard]] const End& end() const { return ends_.at(forwards_ ? 1 : 0); }
  End& end() { return ends_.at(forwards_ ? 1 : 0); }
  [[nodiscard]] double step() const {
    return (forwards_ == (phase_ == Phase::integrating) ? step_size_ : -step_size_) /
           static_cast<double>(parts_);
  }
  void begin_trajectory();
  void begin_doubling();
  void begin_step();
  /// Of the step in hand, in that many parts: from its start or, to check it, back from its end.
  void begin_pass(std::size_t parts);
  /// A leapfrog step is in two halves, on either side of the gradient that it needs.
  void begin_leapfrog();
  StepState end_leapfrog();
  /// False if the new subtree turned back, and must be discarded.
  bool end_step();
  /// Appends `later` to `subtree`, all but the sample, and says whether the whole still moves outwards.
  static bool append(Subtree& subtree, const Subtree& later, bool are_single_points);
  [[nodiscard]] static double energy(const End& end);

  Walker& walker_;
  Random& random_;
  const Gaussian* mass_matrix_ = nullptr;
  std::size_t held_ = 0;
  double step_size_ = 0;
  std::size_t doublings_ = 0;
  Phase phase_ = Phase::over;
  bool forwards_ = true;
  std::array<End, 2> ends_;
  /// The next transition starts here, unless another move comes between.
  Point sample_;
  /// Where the pass in hand began, and its energy there.
  End origin_;
  double origin_energy_ = 0;
  /// Since then, at the last part.
  double energy_error_ = 0;
  std::size_t parts_ = 1;
  std::size_t parts_done_ = 0;
  /// The parts that the step needed.
  std::size_t parts_taken_ = 1;
  Subtree whole_;
  /// The doubling under way, as subtrees of falling length, which are joined as the digits of a count carry.
  std::vector<Subtree> pending_;
  std::size_t depth_ = 0;
  std::size_t leapfrog_steps_ = 0;
  double start_energy_ = 0;
  double steps_ = 0;
  double accepted_ = 0;
  bool divergent_ = false;
};

/// Dual averaging of the log step size (Hoffman and Gelman 2014, algorithm 5), with their names.
class StepSizeTuner {
 public:
  StepSizeTuner(double step_size, double target_acceptance)
      : delta_(target_acceptance), mu_(log(2 * step_size)), current_(log(step_size)), average_(current_) {}

  void record(double acceptance);
  [[nodiscard]] double current() const { return exp(current_); }
  [[nodiscard]] double settled() const { return exp(average_); }

 private:
  double delta_, mu_, current_, average_;
  double h_bar_ = 0;
  double count_ = 0;
};

}  // namespace rookery
