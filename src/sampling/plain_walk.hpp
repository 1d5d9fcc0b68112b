#pragma once

#include "sampling/moves.hpp"

namespace rookery {

/// Random-walk Metropolis with its steps drawn ahead. Most are rejected, so the next few can all be tried
/// from where the walker stands; those after the first success are tried again from there. The chain is the
/// same however many are tried at once.
class PlainWalk {
 public:
  /// The references must outlive it.
  PlainWalk(Walker& walker, Random& random)
      : walker_(walker), random_(random), steps_(block, walker.position.size()) {}

  /// For when the shape changes.
  void discard_steps() { next_ = block; }

  /// Fills at most `most` rows of `candidates`, from `first` on, and returns how many.
  std::size_t propose(const Gaussian& shape, double scale, std::size_t most, Matrix& candidates,
                      std::size_t first) {
    if (next_ == block) draw_steps(shape);
    const std::size_t count = std::min(most, block - next_);
    for (std::size_t k = 0; k < count; ++k) {
      for (std::size_t i = 0; i < steps_.columns(); ++i)
        candidates(first + k, i) = walker_.position[i] + scale * steps_(next_ + k, i);
    }
    return count;
  }

  /// For each candidate in turn, until one is accepted.
  bool decide(Values candidate, Density density) {
    if (!(density.total - walker_.density.total > thresholds_[next_++])) return false;
    std::ranges::copy(candidate, walker_.position.begin());
    walker_.density = density;
    return true;
  }

 private:
  static constexpr std::size_t block = 64;

  void draw_steps(const Gaussian& shape) {
    std::ranges::fill(steps_.values(), 0);
    noise_.resize(shape.dimension());
    for (std::size_t k = 0; k < block; ++k) {
      random_.fill_normal(noise_);
      shape.add_step(noise_, 1, steps_.row(k));
      thresholds_[k] = -random_.exponential();
    }
    next_ = 0;
  }

  Walker& walker_;
  Random& random_;
  Matrix steps_;
  std::vector<double> noise_;
  std::array<double, block> thresholds_{};
  std::size_t next_ = block;
};

}  // namespace rookery
