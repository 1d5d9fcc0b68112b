#pragma once

#include "model/target.hpp"
#include "sampling/mixture.hpp"

namespace rookery {

struct Walker {
  std::vector<double> position;
  Density density;
};

/// The Metropolis-Hastings moves that need no gradient, with one thread's workspace and random stream. Each
/// leaves base × (total / base)^heat as it is.
class Mover {
 public:
  Mover(const Target& target, Random random);

  [[nodiscard]] Evaluator& evaluator() { return *evaluator_; }
  [[nodiscard]] Random& random() { return random_; }
  [[nodiscard]] Coordinates coordinates() const { return coordinates_; }
  [[nodiscard]] Walker walker_at(Values position);
  void set_heat(double heat) { heat_ = heat; }

  /// Proposes all parameters afresh, `tries` times, and returns how often that was accepted. The latent
  /// coordinates stay, so the states follow the parameters.
  int jump(Walker& walker, const Mixture& proposal, int tries);
  /// A random-walk step in the coordinates that `shape` covers.
  bool walk(Walker& walker, const Ellipsoid& shape, double scale);
  /// A step along one of the mixture's components, on a scale picked at random.
  void walk_locally(Walker& walker, const Mixture& shapes);
  /// A step in each discrete parameter.
  void nudge_discrete(Walker& walker);
  /// Moves a run of latent coordinates part of the way to a new standard normal draw (Crank-Nicolson).
  void refresh_latents(Walker& walker);
  /// Proposes all latent coordinates afresh.
  bool redraw_latents(Walker& walker);

  /// Tries the target's own proposals.
  void move_between_modes(Walker& walker);

 private:
  /// Accepts or rejects `candidate_`; `log_correction` is ln q(back) − ln q(forth).
  bool decide(Walker& walker, double log_correction);
  bool move_latents(Walker& walker, std::size_t first, std::size_t end, double boldness);

  Coordinates coordinates_;
  std::unique_ptr<Evaluator> evaluator_;
  Random random_;
  double heat_ = 1;
  std::vector<double> candidate_;
  std::vector<double> noise_;
};

/// The best random-walk scale for a normal target of that dimension (Roberts, Gelman and Gilks 1997).
double walk_scale(std::size_t dimension);

/// Steers a random walk's scale towards an acceptance rate of 0.3.
class ScaleTuner {
 public:
  explicit ScaleTuner(double scale) : scale_(scale) {}

  [[nodiscard]] double scale() const { return scale_; }
  void record(bool accepted) { scale_ *= exp(((accepted ? 1 : 0) - 0.3) / sqrt(++steps_)); }

 private:
  double scale_;
  double steps_ = 4;
};

}  // namespace rookery
