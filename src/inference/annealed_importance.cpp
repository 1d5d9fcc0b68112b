#include "inference/annealed_importance.hpp"

#include <numeric>

#include "base/parallel.hpp"
#include "sampling/nuts.hpp"

namespace rookery {
namespace {

/// Hamiltonian moves under normal^(1 − b) × posterior^b, where b is the inverse temperature, in the
/// coordinates that make the normal standard.
class AnnealedChain {
 public:
  AnnealedChain(const Target& target, const Gaussian& normal, Random random)
      : normal_(normal),
        evaluator_(target.evaluator()),
        random_(random),
        point_(normal.dimension()),
        gradient_(point_),
        momentum_(point_),
        here_{point_, point_} {}

  void start_at(Values point) {
    normal_.whiten(point, here_.white);
    evaluate(here_);
  }

  void start_from_normal() {
    for (double& y : here_.white) y = random_.normal();
    evaluate(here_);
  }

  /// ln(posterior / normal) where it stands.
  [[nodiscard]] double log_ratio() const { return here_.log_ratio; }

  /// Returns the chance with which it was accepted.
  double move(double inverse_temperature, double step_size) {
    for (double& p : momentum_) p = random_.normal();
    const double before = energy(here_, inverse_temperature);
    there_ = here_;
    const double step = step_size * (0.6 + 0.4 * random_.uniform());
    const auto kick = [&] {
      for (std::size_t i = 0; i < momentum_.size(); ++i)
        momentum_[i] +=
            step / 2 *
            (inverse_temperature * there_.gradient[i] - (1 - inverse_temperature) * there_.white[i]);
    };
    // A quarter of a turn makes a standard normal independent of its start.
    const auto leapfrog_steps = static_cast<int>(std::min(24.0, std::ceil(1.6 / step_size)));
    for (int taken = 0; taken < leapfrog_steps && there_.log_ratio != impossible; ++taken) {
      kick();
      for (std::size_t i = 0; i < momentum_.size(); ++i) there_.white[i] += step * momentum_[i];
      evaluate(there_);
      kick();
    }
    const double gain = std::fmax(impossible, before - energy(there_, inverse_temperature));
    if (random_.accepts(gain)) std::swap(here_, there_);
    return exp(std::min(0.0, gain));
  }

 private:
  struct Position {
    std::vector<double> white;
    std::vector<double> gradient;
    double log_ratio = 0;
  };

  static double half_squares(Values values) {
    return std::inner_product(values.begin(), values.end(), values.begin(), 0.0) / 2;
  }

  [[nodiscard]] double energy(const Position& at, double inverse_temperature) const {
    return half_squares(momentum_) + half_squares(at.white) - inverse_temperature * at.log_ratio;
  }

  void evaluate(Position& at) {
    normal_.colour(at.white, point_);
    at.log_ratio = evaluator_->gradient(point_, gradient_).total + half_squares(at.white) + log_constant_;
    normal_.pull_back(gradient_, at.gradient);
  }

  const Gaussian& normal_;
  double log_constant_ = normal_.log_volume() + static_cast<double>(normal_.dimension()) * log_sqrt_two_pi;
  std::unique_ptr<Evaluator> evaluator_;
  Random random_;
  std::vector<double> point_;
  std::vector<double> gradient_;
  std::vector<double> momentum_;
  Position here_;
  Position there_;
};

}  // namespace

AnnealedPaths annealed_paths(const Target& target, const Gaussian& normal, const Matrix& draws,
                             std::size_t steps, std::uint64_t seed, const Control& control) {
  const auto stream = [&](std::size_t index) {
    return Random(seed, Stream::annealing, steps * 10'000 + index);
  };
  AnnealedChain pilot(target, normal, stream(0));
  StepSizeTuner tuner(0.1, 0.75);
  for (std::size_t i = 0; i < 80 && !control.stop.stop_requested(); ++i) {
    pilot.start_at(draws.row(i % draws.rows()));
    tuner.record(pilot.move(1, tuner.current()));
  }
  // The normal's tails may hold values that the posterior all but forbids, so the first steps are the
  // smallest.
  const auto inverse_temperature = [&](std::size_t step) {
    return std::pow(static_cast<double>(step) / static_cast<double>(steps), 1.7);
  };
  AnnealedPaths paths{std::vector<double>(draws.rows()), std::vector<double>(draws.rows())};
  parallel_for(2 * draws.rows(), control.threads, [&](std::size_t path) {
    const bool upwards = path % 2 == 0;
    AnnealedChain chain(target, normal, stream(1 + path));
    upwards ? chain.start_from_normal() : chain.start_at(draws.row(path / 2));
    double& total = (upwards ? paths.from_normal : paths.from_posterior)[path / 2];
    for (std::size_t done = 0; done < steps && total != impossible && !control.stop.stop_requested();
         ++done) {
      const std::size_t step = upwards ? done : steps - 1 - done;
      total += (inverse_temperature(step + 1) - inverse_temperature(step)) * chain.log_ratio();
      if (done + 1 < steps) chain.move(inverse_temperature(upwards ? step + 1 : step), tuner.settled());
    }
  });
  return paths;
}

}  // namespace rookery
