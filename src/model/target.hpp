#pragma once

#include <memory>

#include "math/matrix.hpp"
#include "math/random.hpp"
#include "math/statistics.hpp"

namespace rookery {

/// The layout of a point on the unconstrained scale: discrete parameters, continuous parameters, then latent
/// coordinates, which a family makes as nearly standard normal as it can.
struct Coordinates {
  /// The density is flat in steps along these, so gradients leave them alone.
  std::size_t discrete = 0;
  /// The discrete ones included.
  std::size_t parameters = 0;
  std::size_t latents = 0;
  /// False if gradients are no guide at all, as with whole-number states.
  bool smooth = true;

  [[nodiscard]] std::size_t dimension() const { return parameters + latents; }
};

/// Log densities with every constant and Jacobian; `impossible`, never NaN, where there is none.
struct Density {
  /// The parameters' prior, times a standard normal for each latent coordinate.
  double base = impossible;
  /// Prior times likelihood. It integrates to the evidence.
  double total = impossible;
};

/// One thread's workspace for a target. Once warm it allocates nothing.
class Evaluator {
 public:
  Evaluator() = default;
  Evaluator(const Evaluator&) = delete;
  Evaluator& operator=(const Evaluator&) = delete;
  virtual ~Evaluator() = default;

  virtual Density density(Values point) = 0;
  virtual Density gradient(Values point, std::span<double> derivatives) = 0;
  /// The reported parameters and the states at a possible point.
  virtual void outputs(Values point, std::span<double> parameters, std::span<double> states) = 0;
};

/// All that samplers know of a model.
class Target {
 public:
  Target() = default;
  Target(const Target&) = delete;
  Target& operator=(const Target&) = delete;
  virtual ~Target() = default;

  [[nodiscard]] virtual Coordinates coordinates() const = 0;
  [[nodiscard]] virtual std::size_t parameter_count() const = 0;
  [[nodiscard]] virtual std::size_t state_count() const = 0;
  /// The target must outlive it.
  [[nodiscard]] virtual std::unique_ptr<Evaluator> evaluator() const = 0;
  /// A draw from `Density::base`.
  virtual void draw_from_base(Random& random, std::span<double> point) const = 0;
  /// At least one possible point, near the data where that can be had.
  [[nodiscard]] virtual const Matrix& starting_points() const = 0;
};

}  // namespace rookery
