#pragma once

#include "math/statistics.hpp"

namespace rookery {

/// A rising map from scores to values that is straight between knots, and beyond them. Fitted to a sample, it
/// makes that nearly standard normal however skewed it is.
class Warp {
 public:
  /// A value or a score, and how fast the value rises with the score there.
  struct Image {
    double at;
    double slope;
  };

  /// The identity.
  Warp() = default;
  /// With a knot at each of those ascending scores that enough of the sample lies beyond.
  Warp(Values sample, Values scores);

  [[nodiscard]] Image value_of(double score) const {
    const std::size_t k = piece(scores_, score);
    return {values_[k] + slopes_[k] * (score - scores_[k]), slopes_[k]};
  }
  [[nodiscard]] Image score_of(double value) const {
    const std::size_t k = piece(values_, value);
    return {scores_[k] + (value - values_[k]) / slopes_[k], slopes_[k]};
  }

  /// Another map, with the corners rounded off for the sake of gradients. It sets the slope's own slope.
  [[nodiscard]] Image rounded_value_of(double score, double& bend) const;
  [[nodiscard]] double rounded_score_of(double value) const;

 private:
  [[nodiscard]] static std::size_t piece(Values knots, double x) {
    std::size_t k = 0;
    for (std::size_t i = 1; i + 1 < knots.size(); ++i) k += x >= knots[i] ? 1U : 0U;
    return k;
  }

  std::vector<double> scores_{0, 1};
  std::vector<double> values_{0, 1};
  /// From each knot but the last to the next.
  std::vector<double> slopes_{1};
};

}  // namespace rookery
