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
/// that `metric` makes standard, and leaves the first `held` of them as they are.
class Nuts {
 public:
  explicit Nuts(Mover& mover);

  Transition transition(Walker& walker, const Ellipsoid& metric, std::size_t held, double step_size,
                        std::size_t doublings = most_doublings);

 private:
  using Vector = std::vector<double>;

  struct Phase {
    Walker at;
    Vector momentum;
    Vector force;
  };

  /// A stretch of trajectory, in the order in which it was integrated.
  struct Stretch {
    Walker sample;
    Vector first_momentum, last_momentum, momentum_sum;
    double log_weight = 0;
  };

  void evaluate(Phase& phase);
  bool leapfrog(Phase& end, double step, Stretch& result);
  /// False if the stretch turned back or failed, and must be discarded.
  bool extend(Phase& end, double step, std::size_t depth, Stretch& result);
  /// Appends `later` to `stretch`, all but the sample, and says whether the whole still moves outwards.
  static bool append(Stretch& stretch, const Stretch& later);
  [[nodiscard]] static double energy(const Phase& phase);

  Mover& mover_;
  const Ellipsoid* metric_ = nullptr;
  std::size_t held_ = 0;
  Phase forward_, backward_;
  Stretch whole_, added_;
  /// One for each depth, so that nothing is allocated along a trajectory.
  std::vector<Stretch> second_halves_;
  Vector gradient_;
  double start_energy_ = 0;
  double steps_ = 0;
  Transition transition_;
};

/// Dual averaging (Hoffman and Gelman 2014).
class StepSizeTuner {
 public:
  StepSizeTuner(double step_size, double target_acceptance)
      : target_(target_acceptance),
        centre_(log(2 * step_size)),
        current_(log(step_size)),
        average_(current_) {}

  void record(double acceptance);
  [[nodiscard]] double current() const { return exp(current_); }
  [[nodiscard]] double settled() const { return exp(average_); }

 private:
  double target_, centre_, current_, average_;
  double shortfall_ = 0;
  double count_ = 0;
};

}  // namespace rookery
