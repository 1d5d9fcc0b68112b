#pragma once

#include "math/warp.hpp"
#include "sampling/mixture.hpp"

namespace rookery {

/// A density over a point's parameters that is easy to draw from: a mixture over their normal scores. The
/// scores take up each parameter's own skew and long tails, and leave the mixture its ridges and modes. It
/// serves for independence proposals and as the bridge to the evidence.
class Proposal {
 public:
  /// Over no parameters.
  Proposal() : Proposal(Gaussian()) {}
  explicit Proposal(const Gaussian& shape);
  /// It has wide components too, so that the target's tails are not starved where no point has yet been.
  Proposal(const Matrix& points, std::size_t most_components, Random& random);

  /// Each of `shapes` at `weight`.
  void add(const std::vector<Gaussian>& shapes, double weight);
  /// A component shaped like all the points, about each row of `centres`.
  void add_about(const Matrix& centres, double weight);

  [[nodiscard]] std::size_t dimension() const { return warps_.size(); }
  /// These read or write only the first `dimension()` coordinates. `work` is workspace of that length.
  [[nodiscard]] double log_density(Values point, std::span<double> work) const;
  [[nodiscard]] std::vector<double> log_densities(const Matrix& points) const;
  void draw(Random& random, std::span<double> work, std::span<double> point) const;
  [[nodiscard]] Matrix draws(Random& random, std::size_t count) const;

 private:
  /// Returns the log Jacobian from the scores to the values.
  double to_scores(Values point, std::span<double> scores) const;

  std::vector<Warp> warps_;
  /// Like the mixture, it is over the scores.
  Gaussian overall_;
  Mixture mixture_;
};

}  // namespace rookery
