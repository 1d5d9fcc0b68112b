#pragma once

#include "sampling/reparameterised.hpp"

namespace rookery {

/// Without process error, the counts fix a model's growth far more tightly than any one rate, so its
/// posterior is a thin, curved ridge. Here one coordinate is a standard score across the ridge, and the
/// others are a place on the plane that fits it best. The crest is found anew from every such place, so there
/// are no gradients.
class RidgeFollower final : public Reparameterised {
 public:
  /// From rough posterior draws of a target without latent coordinates.
  RidgeFollower(const Target& inner, const Matrix& draws);

  /// Whether the ridge is so much thinner than the draws' own spread across it that it must be curved.
  [[nodiscard]] bool is_curved() const {
    return first_reach_ > 2 * usual_width_ && first_reach_ < 1e6 * usual_width_;
  }

  double to_inner(std::span<double> point) const override;
  void from_inner(std::span<double> point) const override;
  [[nodiscard]] Coordinates coordinates() const override;
  [[nodiscard]] std::unique_ptr<Evaluator> evaluator() const override;

 private:
  class Workspace;

  /// Where the others put that coordinate on the plane.
  [[nodiscard]] double on_plane(Values point) const;
  /// Sets `result` to that far from the plane, along `across_`.
  void move_across(Values point, double distance, std::span<double> result) const;

  std::size_t placed_ = 0;
  /// Its regression on the others, with `first_reach_` as the error.
  std::vector<double> slopes_;
  double intercept_ = 0;
  double first_reach_ = 0;
  /// A direction that adds 1 to that regression's residual, which keeps volume.
  std::vector<double> across_;
  double usual_width_ = 1;
  /// Whether the far side along it is less often impossible than the near one.
  bool is_safer_beyond_ = true;
};

}  // namespace rookery
