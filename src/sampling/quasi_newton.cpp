#include "sampling/quasi_newton.hpp"

#include <Eigen/Core>
#include <deque>
#include <list>

#include "base/parallel.hpp"
#include "math/autodiff/replay.hpp"

namespace rookery {
namespace {

/// One ascent, which asks for one gradient at a time.
class Lbfgs {
 public:
  Lbfgs(Ascent& ascent, std::size_t discrete, AscentLimits limits)
      : ascent_(ascent),
        discrete_(discrete),
        limits_(limits),
        trial_(position()),
        diagonal_(Vector::Ones(trial_.size())) {}

  [[nodiscard]] Values next_position() const { return {trial_.data(), ascent_.walker.position.size()}; }
  [[nodiscard]] bool is_over() const { return is_over_; }

  void supply(Density density, std::span<double> gradient) {
    std::fill_n(gradient.begin(), discrete_, 0);
    for (const std::size_t i : ascent_.held) gradient[i] = 0;
    const Eigen::Map<const Vector> found(gradient.data(), trial_.size());
    const bool is_usable = density.total != impossible && std::isfinite(found.squaredNorm());
    const double gain = density.total - ascent_.walker.density.total;
    constexpr double armijo_share = 1e-4;
    if (is_usable && (gradient_.size() == 0 || gain >= armijo_share * step_ * slope_)) {
      if (gradient_.size() > 0) remember(trial_ - position(), gradient_ - found);
      position() = trial_;
      ascent_.walker.density = density;
      gradient_ = found;
      choose_direction(gain);
    } else {
      shorten_step(is_usable ? gain : impossible);
    }
    is_over_ = is_over_ || --limits_.gradients == 0;
    if (!is_over_) trial_ = position() + step_ * direction_;
  }

 private:
  using Vector = Eigen::VectorXd;
  struct Pair {
    Vector step, change;
    double curvature;
    double weight = 0;
  };

  [[nodiscard]] Eigen::Map<Vector> position() const {
    return {ascent_.walker.position.data(), std::ssize(ascent_.walker.position)};
  }

  /// The diagonal follows Gilbert and Lemaréchal (1989), which matters most where coordinates are many.
  void remember(Vector step, Vector change) {
    const double curvature = step.dot(change);
    const bool is_concave = curvature > 1e-10 * step.norm() * change.norm();
    boldness_ = is_concave ? 1 : 3 * step_;
    if (!is_concave) return;
    const double a = (diagonal_.array() * change.array().square()).sum();
    const double c = (step.array().square() / diagonal_.array()).sum();
    const Vector updated = curvature / (a / diagonal_.array() + change.array().square() -
                                        a / c * (step.array() / diagonal_.array()).square());
    if (updated.allFinite() && updated.minCoeff() > 0) diagonal_ = updated;
    const std::size_t remembered = step.size() > 200 ? 6 : 16;
    if (pairs_.size() == remembered) pairs_.pop_back();
    pairs_.push_front({std::move(step), std::move(change), curvature});
  }

  void choose_direction(double gain) {
    direction_ = gradient_;
    for (Pair& pair : pairs_)
      direction_ -= (pair.weight = pair.step.dot(direction_) / pair.curvature) * pair.change;
    direction_.array() *= diagonal_.array();
    for (std::size_t k = pairs_.size(); k-- > 0;) {
      const Pair& pair = pairs_[k];
      direction_ += (pair.weight - pair.change.dot(direction_) / pair.curvature) * pair.step;
    }
    slope_ = direction_.dot(gradient_);
    // A longer step would leap over the nearest mode.
    const double longest = pairs_.empty() ? 0.3 : 1;
    step_ = std::min(boldness_, longest / direction_.lpNorm<Eigen::Infinity>());
    constexpr int idle_steps_allowed = 3;
    idle_steps_ =
        gain < limits_.negligible_gain && slope_ < 2 * limits_.negligible_gain ? idle_steps_ + 1 : 0;
    is_over_ = !(slope_ > 1e-12) || idle_steps_ > idle_steps_allowed;
    failures_ = 0;
  }

  /// To the top of the parabola through what is known, within safe limits.
  void shorten_step(double gain) {
    constexpr int most_failures = 10;
    is_over_ = gradient_.size() == 0 || ++failures_ > most_failures;
    if (!is_over_)
      step_ *= std::clamp(0.5 / (1 - gain / (step_ * slope_)), gain == impossible ? 0.25 : 0.1, 0.5);
  }

  Ascent& ascent_;
  std::size_t discrete_;
  /// With the gradients that are left.
  AscentLimits limits_;
  Vector trial_, diagonal_, gradient_, direction_;
  /// The latest first.
  std::deque<Pair> pairs_;
  double step_ = 1;
  double slope_ = 0;
  /// The next step's length, which grows where the density curves upwards.
  double boldness_ = 1;
  int failures_ = 0;
  int idle_steps_ = 0;
  bool is_over_ = false;
};

}  // namespace

void ascend(const Target& target, std::span<Ascent> ascents, AscentLimits limits, unsigned threads,
            const Deadline& deadline) {
  constexpr std::size_t lanes = Replay::derivative_lanes;
  const Coordinates coordinates = target.coordinates();
  const std::size_t workers =
      std::min<std::size_t>(thread_count(threads), (ascents.size() + lanes - 1) / lanes);
  parallel_for(workers, threads, [&](std::size_t next) {
    const std::unique_ptr<Evaluator> evaluator = target.evaluator();
    Matrix points(lanes, coordinates.dimension());
    Matrix gradients = points;
    std::array<Density, lanes> densities;
    for (std::list<Lbfgs> running; !deadline.passed(); running.remove_if(std::mem_fn(&Lbfgs::is_over))) {
      for (; running.size() < lanes && next < ascents.size(); next += workers)
        running.emplace_back(ascents[next], coordinates.discrete, limits);
      if (running.empty()) return;
      std::size_t row = 0;
      for (const Lbfgs& one : running) std::ranges::copy(one.next_position(), points.row(row++).begin());
      evaluator->gradients(points, gradients, std::span(densities).first(row));
      row = 0;
      for (Lbfgs& one : running) {
        one.supply(densities.at(row), gradients.row(row));
        ++row;
      }
    }
  });
}

}  // namespace rookery
